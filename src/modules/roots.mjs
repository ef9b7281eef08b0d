import { LinkError, demand } from '../container/errors.mjs';
import { didYouMean, nearest, suggest } from '../container/suggestions.mjs';
import { isString } from './values.mjs';

/** @import { Dialect } from '../../types.js' */
/** @import { Config, Host, Root } from '../previous/internal.js' */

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
 * @param {Dialect} [dialect]
 * @returns {Root}
 */
export function createRoot(host, prefix, target, ext, dialect) {
  const place = target instanceof URL ? target.href : target;
  demand(
    isString(prefix) && isString(place) && place && isString(ext),
    `Root '${prefix}' needs a prefix, a path or URL, and an extension`,
  );
  const base = PATH.test(place) ? host.pathToUrl(place) : place;
  return { prefix, base: base.replace(/\/?$/, '/'), ext: ext.replace(/^(?=[^.])/, '.'), dialect };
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
 * @param {Config} config
 * @param {string} moduleName
 */
export function noRoot({ roots, providers }, moduleName) {
  const prefixes = roots.map((root) => root.prefix);
  const typed = prefixes.map((prefix) => moduleName.slice(0, prefix.length)).find((start) => nearest(start, prefixes));
  const hint = didYouMean(nearest(moduleName, providers.keys())) ?? suggest(typed ?? moduleName, prefixes);
  return new LinkError('E_NO_ROOT', `No namespace root covers '${moduleName}'`, { hint });
}
