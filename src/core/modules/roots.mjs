// A root maps a prefix of module names to a folder. This file makes roots, and finds a module's address under one.
import { LinkError, demand } from '../base/errors.mjs';
import { didYouMean, nearest, suggest } from '../base/suggestions.mjs';
import { isString } from '../base/values.mjs';

/** @import { RootOptions } from '../../../types.js' */
/** @import { Host, Root } from '../base/types.js' */

const PATH = /^(?:\.{0,2}[\\/]|\.\.?$|[a-z]:[\\/])/i;

/**
 * Whether a path starts with a drive, or with the name of a server.
 * @param {string} path
 */
export const isWindowsPath = (path) => /^(?:[a-z]:[\\/]|\\\\)/i.test(path);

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
  const { base, from } = placeOf(host, place, options);
  return {
    prefix,
    base: base && base.replace(/\/?$/, '/'),
    from,
    ext: ext.replace(/^(?=[^.])/, '.'),
    dialect: options?.dialect,
  };
}

/**
 * Where a root is: at a URL, or at a bare specifier that is resolved for each of its modules.
 * @param {Host} host
 * @param {string} place
 * @param {RootOptions} [options]
 * @returns {Pick<Root, 'base' | 'from'>}
 */
function placeOf(host, place, options) {
  /** @param {string} text */
  const fromPath = (text) => (PATH.test(text) ? host.pathToUrl(text) : text);
  // A URL would take the drive of a Windows path for its scheme.
  if (!options || !('base' in options) || isUrl(place) || isWindowsPath(place)) return { base: fromPath(place) };
  try {
    const from = fromPath(`${options.base}`);
    // The absolute path of a file may hold `#`, `?` or `%`, which mean something else in a URL.
    if (place[0] === '/' && from.startsWith('file:')) return { base: fromPath(place) };
    const beside = new URL(place, from).href;
    return !PATH.test(place) && host.namesPackage?.(place, beside) ? { base: place, from } : { base: beside };
  } catch {
    // A bundle may have no `import.meta.url`. The root is then nowhere, and only a manifest serves its modules.
    return { base: '' };
  }
}

/**
 * @template {Root} R
 * @param {R[]} roots Longest prefix first.
 * @param {string} moduleName
 */
export const rootFor = (roots, moduleName) => roots.find(({ prefix }) => moduleName.startsWith(prefix));

/**
 * The folders and the file that a module's name stands for under its root.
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
 * The error for a module that no root covers.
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
