import { Unknown } from './facts.mjs';

/** @import { Import, SourceModule } from '../types.js' */

// Node finds the names of a CommonJS module by patterns like these, without running it.
const ASSIGNED = /\bexports(?:\.([\w$]+)\s*=(?!=)|\s*,\s*['"]([\w$]+)['"])/g;
const LISTED = /\bmodule\.exports\s*=\s*\{([\w$\s,:]*)/g;
const RELAYED = /(?:\bmodule\.exports\s*=\s*|__export(?:Star)?\(\s*)require\(\s*['"](\.[^'"]*)['"]/g;

/**
 * Fills in the exports that a CommonJS module is seen to have. It stays open, as it may have more.
 * @param {SourceModule} module
 * @param {(specifier: string) => Pick<Import, 'path'>} locate
 */
export function readCommonJs(module, locate) {
  const { text } = module;
  const names = [
    ...[...text.matchAll(ASSIGNED)].map(([, assigned, defined]) => assigned ?? defined),
    ...[...text.matchAll(LISTED)].flatMap(([, list]) => list.split(',').map((entry) => entry.split(':')[0].trim())),
  ];
  module.open = true;
  for (const name of ['default', ...names]) if (name) module.exports.set(name, { value: new Unknown() });
  for (const { 1: specifier, index } of text.matchAll(RELAYED)) {
    module.stars.push({ specifier, at: { file: module, start: index, end: index }, names: [], ...locate(specifier) });
  }
}
