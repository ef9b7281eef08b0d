// The codes of 1.x, and how they map to the current ones.
import { LinkError, checkText } from '../../core/seam/shared.mjs';

/** @import { DepId } from '../../../types.js' */
/** @import { DepId as LegacyId } from '../../../types/v1.js' */

// Every part is optional, so the match ends where the code goes wrong.
const CODE = /^(node:)?(@?[\w-]+(?:\/[\w-]+)*)?(?:[.#](\w*))?(\$\$?)?(?:\(([\w,]*)\))?/;

/**
 * @param {string} code `[node:]Module[.export][$|$$][(wrapper,…)]`
 * @returns {LegacyId}
 */
export function parseLegacy(code) {
  checkText(code);
  const [matched, platform = '', moduleName, exported, marker, wrappers] = /** @type {RegExpExecArray} */ (
    CODE.exec(code)
  );
  if (!moduleName || matched !== code) {
    const [expected, read] = moduleName
      ? ['[.export][$|$$][(wrapper)] or the end', matched]
      : ['a module name', platform];
    throw new LinkError('E_SYNTAX', `Malformed 1.x code '${code}': expected ${expected} at position ${read.length}`);
  }
  const isWholeModule = exported === undefined && !marker;
  return {
    exportName: isWholeModule ? undefined : exported || 'default',
    composition: isWholeModule ? undefined : marker ? 'F' : 'A',
    isNodeModule: Boolean(platform),
    life: isWholeModule ? undefined : marker === '$$' ? 'I' : 'S',
    moduleName,
    origin: code,
    wrappers: wrappers?.split(',').filter(Boolean) ?? [],
  };
}

/**
 * The same request as the linker spells it.
 * @param {LegacyId} id
 * @param {DepId['platform']} platform
 * @returns {DepId}
 */
export function toDepId({ moduleName, exportName, composition, life, wrappers, origin }, platform) {
  const built = Boolean(exportName) && composition === 'F';
  return Object.freeze({
    moduleName,
    platform,
    exportName: exportName || null,
    composition: built ? 'F' : 'A',
    life: !built ? null : life === 'S' ? 'S' : 'T',
    wrappers: Object.freeze([...wrappers]),
    origin,
  });
}

/**
 * Whether a module that no root covers is a built-in or a package. 1.x writes `node:` before both, and may omit it.
 * @param {Pick<LegacyId, 'moduleName' | 'isNodeModule'>} id
 */
export function outsidePlatformOf({ moduleName, isNodeModule }) {
  const isBuiltin = globalThis.process?.getBuiltinModule?.('node:module').isBuiltin;
  return isBuiltin?.(isNodeModule ? `node:${moduleName}` : moduleName) ? 'node' : 'npm';
}

/**
 * Whether a name is spelled like an application's module: with a capital or an underscore, and no `@`, `/` or `-`.
 * @param {string} moduleName
 */
export const looksNamespaced = (moduleName) => /^\w+$/.test(moduleName) && /[A-Z_]/.test(moduleName);
