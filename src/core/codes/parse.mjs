// The grammar of a code: turns its text into a DepId, or says where it is malformed.
import { LinkError, overLimit } from '../base/errors.mjs';
import { isString } from '../base/values.mjs';

/** @import { DepId } from '../../../types.js' */

const MAX_LENGTH = 1024;

// Each expression can match a given text in one way only, which keeps parsing linear.
const PLATFORM = /(?:node|npm)[:_]/y;
const NAME = /[a-z][a-z\d]*(?:_[a-z\d]+)*/iy;
const MODULE = /[a-z][a-z\d]*(?:(?:_|(?:-|\.(?!\.))+)[a-z\d]+)*/iy;
const PACKAGE = /(?:@(?=[^/]+\/))?[a-z\d](?:[a-z\d~-]|[./](?=[\w~-])|_(?!_))*/iy;
const EXPORT_MARK = /__/y;
const MARKER = /\${1,3}/y;
const WRAPPER = /_[a-z][a-z\d]*/iy;

/**
 * Refuses what is no code in any grammar.
 * @param {unknown} code
 */
export function checkText(code) {
  if (!isString(code)) throw new LinkError('E_SYNTAX', `A code must be a string, not ${typeof code}`);
  if (code.length > MAX_LENGTH) throw overLimit(MAX_LENGTH, `characters in '${code.slice(0, 40)}…'`);
}

/**
 * @param {string} code
 * @param {string} expected
 * @param {number} position
 * @param {string} [hint]
 */
export const malformedCode = (code, expected, position, hint) =>
  new LinkError('E_SYNTAX', `Malformed code '${code}': expected ${expected} at position ${position}`, { hint });

/** @param {string} code `[platform]Module[__Export][$|$$|$$$][_wrapper…]` */
export const parse = (code) =>
  parseWith(code, (expected, position) => {
    const hint = code.includes('*') ? "A pattern works only after 'all:'" : undefined;
    throw malformedCode(code, expected, position, hint);
  });

/**
 * As `parse`, for a caller that words the error itself.
 * @param {string} code
 * @param {(expected: string, position: number) => never} fail
 * @returns {DepId}
 */
export function parseWith(code, fail) {
  checkText(code);

  let position = 0;
  /** @param {RegExp} pattern */
  const take = (pattern) => {
    pattern.lastIndex = position;
    return pattern.test(code) ? code.slice(position, (position = pattern.lastIndex)) : '';
  };
  /** @type {(expected: string) => never} */
  const refuse = (expected) => fail(expected, position);

  const platform = /** @type {DepId['platform']} */ (take(PLATFORM).slice(0, -1) || 'teq');
  const moduleName = take(platform === 'teq' ? MODULE : PACKAGE) || refuse('a module name');
  const exportName = take(EXPORT_MARK) ? take(NAME) || refuse('an export name') : null;
  const marker = take(MARKER);
  const wrappers = [];
  for (let wrapper; marker && (wrapper = take(WRAPPER));) wrappers.push(wrapper.slice(1));
  if (position < code.length) refuse(`${marker ? "'_wrapper'" : exportName ? "'$'" : "'__Export', '$'"} or the end`);

  return Object.freeze({
    moduleName,
    platform,
    // `npm:x$` may give the default export as it is, while `npm:x__default$` always builds it.
    exportName: exportName ?? (marker && platform === 'teq' ? 'default' : null),
    composition: marker ? 'F' : 'A',
    life: marker === '$' ? 'S' : marker === '$$' ? 'T' : null,
    wrappers: Object.freeze(wrappers),
    origin: code,
  });
}
