// What `all:` leads to: the target of a collection, and the codes of its members. They are either contributed under
// a name, or matched by a pattern.
import { format, moduleCodeOf } from '../codes/format.mjs';
import { applyAliases } from '../codes/hooks.mjs';
import { parse } from '../codes/parse.mjs';
import { matchesPattern, parsePattern } from '../codes/patterns.mjs';
import { splitPrefixes } from '../codes/prefixes.mjs';
import { modulesMatching } from '../modules/listing.mjs';
import { textTarget } from './nodes.mjs';
import { orderCollection } from './placement.mjs';

/** @import { Config, Contribution } from '../base/types.js' */
/** @import { Target } from './types.js' */

/**
 * The text by which `before` and `after` find a member: its code after aliases, without prefixes and wrappers.
 * @param {Config} config
 * @param {string} code
 */
export function memberIdentity(config, code) {
  const { collection, unprefixed } = splitPrefixes(code);
  return collection && unprefixed.includes('*')
    ? unprefixed
    : format(applyAliases(config, config.parser.parse(unprefixed)), []);
}

/**
 * @param {Config} config
 * @param {string} name
 * @param {Contribution[]} contributions Those made to this name.
 * @returns {Target}
 */
export function contributedTarget(config, name, contributions) {
  // A collection's name is spelled like a code.
  parse(name);
  const contributed = orderCollection(contributions, (code) => memberIdentity(config, code));
  return Object.freeze({ ...textTarget(`all:${name}`), contributed });
}

/**
 * A holder never matches its own pattern. So one whose name fits has a target of its own, and all others share one.
 * @param {string} text What follows `all:`.
 * @param {Target} [holder]
 * @returns {Target}
 */
export function patternTarget(text, holder) {
  const pattern = parsePattern(text);
  const shared = { ...textTarget(`all:${text}`), pattern };
  const excluded = holder?.id.platform === 'teq' && !isCollection(holder) && moduleCodeOf(holder.id);
  const holderFits = excluded && matchesPattern(pattern, excluded);
  return Object.freeze(holderFits ? { ...shared, key: `${shared.key} without ${excluded}`, excluded } : shared);
}

/** @param {Target} target */
export const isCollection = ({ contributed, pattern }) => Boolean(contributed ?? pattern);

/**
 * The codes of a collection's members, in order. For a pattern, each call lists the modules anew.
 * @param {Config} config
 * @param {Target} target
 */
export function memberCodes(config, { contributed = [], pattern, excluded }) {
  if (!pattern) return contributed;
  return modulesMatching(config, pattern).flatMap((name) => (name === excluded ? [] : name + pattern.suffix));
}
