import { isString } from '../base/values.mjs';

/** @import { EdgeKind } from './types.js' */

const PREFIXES = /^((?:optional:)*)((?:lazy:){1,2}|~|inScope:|construct:|)(optional:)?(all:)?/;

/**
 * Parts a code from its prefixes, which say how and when its value is given.
 * @param {string} code Anything that is no string is left for the parser to refuse.
 */
export function splitPrefixes(code) {
  const [prefixes = '', before, deferring = '', after, all] = (isString(code) && PREFIXES.exec(code)) || [];
  const kind = deferring === '~' ? 'resolver' : deferring.split(':')[0] || 'eager';
  return {
    kind: /** @type {EdgeKind} */ (kind),
    optional: Boolean(before || after),
    collection: Boolean(all),
    bare: prefixes ? code.slice(prefixes.length) : code,
  };
}

/**
 * The prefix that gives an edge of this kind.
 * @param {EdgeKind} kind
 */
export const prefixOf = (kind) => (kind === 'eager' ? '' : kind === 'resolver' ? '~' : `${kind}:`);
