import { isString } from '../modules/values.mjs';

/** @import { EdgeKind } from '../plan/types.js' */

const PREFIXES = /^((?:optional:)*)((?:lazy:){1,2}|~|inScope:|construct:|)(optional:)?(all:)?/;

/** @type {Record<string, EdgeKind>} */
const KINDS = { '': 'eager', '~': 'resolver', 'inScope:': 'inScope', 'construct:': 'construct' };

/**
 * Parts a code from its prefixes, which say how and when its value is given.
 * @param {string} code Anything that is no string is left for the parser to refuse.
 */
export function splitPrefixes(code) {
  const [prefixes = '', before, deferring = '', after, all] = (isString(code) && PREFIXES.exec(code)) || [];
  return {
    kind: KINDS[deferring] ?? 'lazy',
    optional: Boolean(before || after),
    collection: Boolean(all),
    bare: prefixes ? code.slice(prefixes.length) : code,
  };
}

/**
 * The prefix that gives an edge of this kind.
 * @param {EdgeKind} kind
 */
export const prefixOf = (kind) => Object.keys(KINDS).find((prefix) => KINDS[prefix] === kind) ?? 'lazy:';
