// Lets a root of a current container hold 1.x modules, which name their dependencies by destructuring codes.
import { staticOf } from '../../core/seam/linker.mjs';
import { isFunction } from '../../core/seam/shared.mjs';
import { looksNamespaced, outsidePlatformOf, parseLegacy, toDepId } from './grammar.mjs';
import { destructuredKeys } from './signature.mjs';

/** @import { Dialect } from '../../../types.js' */

/**
 * How 1.x builds an export.
 * @param {any} exported
 */
export function describeLegacy(exported) {
  if (!isFunction(exported)) return { factory: () => ({ ...exported }), deps: {} };
  // Only a class, native or transpiled, is called with `new`: a plain function may return a primitive.
  const needsNew = Object.getOwnPropertyDescriptor(exported, 'prototype')?.writable === false;
  return {
    factory: needsNew ? exported : (/** @type {object} */ deps) => exported(deps),
    deps: Object.fromEntries(destructuredKeys(exported).map((code) => [code, code])),
  };
}

/** @type {Dialect} */
export const dialect = Object.freeze({
  /** @param {string} code */
  parse(code) {
    const id = parseLegacy(code);
    const outside = outsidePlatformOf(id);
    // A dialect does not know the roots, so the spelling tells an application module from a package.
    return toDepId(id, outside === 'npm' && !id.isNodeModule && looksNamespaced(id.moduleName) ? 'teq' : outside);
  },

  /** @type {Dialect['describe']} A package can move to `__deps__` one module at a time. */
  describe: (exported, namespace) =>
    Object.hasOwn(namespace, '__deps__') || staticOf(exported, '__deps__') ? undefined : describeLegacy(exported),
});
