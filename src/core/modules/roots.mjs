import { LinkError, demand } from '../base/errors.mjs';
import { didYouMean, nearest, suggest } from '../base/suggestions.mjs';
import { isString } from '../base/values.mjs';

/** @import { RootOptions } from '../../../types.js' */
/** @import { Host, Root } from '../base/types.js' */

const PATH = /^(?:\.{0,2}[\\/]|\.\.?$|[a-z]:[\\/])/i;

/**
 * A scheme has two letters or more; one letter is a Windows drive.
 * @param {string} specifier
 */
export const isUrl = (specifier) => /^[a-z][\w+.-]+:/i.test(specifier);

/**
 * @param {Host} host
 * @param {string} prefix
 * @param {string | URL} target
 * @param {string} ext
 * @param {RootOptions} [options]
 * @returns {Root}
 */
export function createRoot(host, prefix, target, ext, options) {
  // Not `instanceof`: test runners bring a URL class of their own.
  const place = /** @type {URL} */ (target)?.href ?? target;
  const valid = isString(prefix) && isString(place) && place && isString(ext);
  demand(valid, `Root '${prefix}' needs a prefix, a path or URL, and an extension`);
  const hasBase = options && 'base' in options && !isUrl(place);
  const base = hasBase ? placeBeside(host, place, options.base) : PATH.test(place) ? host.pathToUrl(place) : place;
  return {
    prefix,
    base: base && base.replace(/\/?$/, '/'),
    ext: ext.replace(/^(?=[^.])/, '.'),
    dialect: options?.dialect,
  };
}

/**
 * A bundle may have no `import.meta.url`. The root is then nowhere, and only a manifest serves its modules.
 * @param {Host} host
 * @param {string} place
 * @param {RootOptions['base']} base
 */
function placeBeside(host, place, base) {
  try {
    return new URL(place, PATH.test(`${base}`) ? host.pathToUrl(`${base}`) : base).href;
  } catch {
    return '';
  }
}

/**
 * @template {Root} R
 * @param {R[]} roots Longest prefix first.
 * @param {string} moduleName
 */
export const rootFor = (roots, moduleName) => roots.find(({ prefix }) => moduleName.startsWith(prefix));

/**
 * @param {Root} root
 * @param {string} moduleName
 */
export const segmentsIn = (root, moduleName) => moduleName.slice(root.prefix.length).replace(/^_/, '').split('_');

/**
 * The module's URL or bare specifier.
 * @param {Root} root
 * @param {string} moduleName
 */
export function locateIn(root, moduleName) {
  const segments = segmentsIn(root, moduleName);
  // The grammar cannot spell these, but a hook or another parser can.
  if (segments.some((segment) => /^\.*$|[\\/]/.test(segment))) {
    throw new LinkError('E_SYNTAX', `'${moduleName}' names no file inside its root`);
  }
  return root.base + segments.map(encodeURIComponent).join('/') + root.ext;
}

/**
 * @param {{ roots: Root[], providers: Map<string, unknown> }} config
 * @param {string} moduleName
 * @param {string} [fix] What to say when no name is close.
 */
export function noRoot({ roots, providers }, moduleName, fix) {
  const prefixes = roots.map((root) => root.prefix);
  const typed = prefixes.map((prefix) => moduleName.slice(0, prefix.length)).find((start) => nearest(start, prefixes));
  const hint = didYouMean(nearest(moduleName, providers.keys())) ?? fix ?? suggest(typed ?? moduleName, prefixes);
  return new LinkError('E_NO_ROOT', `No namespace root covers '${moduleName}'`, { hint });
}
