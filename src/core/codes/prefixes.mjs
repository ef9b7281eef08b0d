// The prefixes of a code, such as `lazy:` and `all:`, which say how and when its value is given.
import { isString } from '../base/values.mjs';

/** @import { EdgeKind } from './types.js' */

// The groups are: `optional:`; a prefix that injects a function; `optional:` in its other place; `all:`.
const PREFIXES = /^((?:optional:)*)((?:lazy:){1,2}|~|inScope:|construct:|)(optional:)?(all:)?/;

/**
 * Reads the prefixes of a code. `unprefixed` is the code without them, and `collection` says whether `all:` was one.
 * @param {string} code Anything that is no string is left for the parser to refuse.
 */
export function splitPrefixes(code) {
  const [prefixes = '', optionalFirst, deferring = '', optionalLast, all] =
    (isString(code) && PREFIXES.exec(code)) || [];
  const kind = deferring === '~' ? 'resolver' : deferring.split(':')[0] || 'eager';
  return {
    kind: /** @type {EdgeKind} */ (kind),
    optional: Boolean(optionalFirst || optionalLast),
    collection: Boolean(all),
    unprefixed: prefixes ? code.slice(prefixes.length) : code,
  };
}

/**
 * The prefix that gives an edge of this kind.
 * @param {EdgeKind} kind
 */
export const prefixOf = (kind) => (kind === 'eager' ? '' : kind === 'resolver' ? '~' : `${kind}:`);
