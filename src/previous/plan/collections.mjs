import { LinkError } from '../../container/errors.mjs';

/** @import { Contribution } from '../internal.js' */

/**
 * @typedef {object} Member
 * @property {Contribution} contribution
 * @property {Member[]} earlier All that must come before it.
 * @property {Member[]} pulled Those of them that asked to.
 */

/**
 * The codes of one collection, by `order` and then by call. `before` and `after` move the member that says so, and no other.
 * @param {Contribution[]} contributions
 * @param {(code: string) => string} identify
 */
export function orderCollection(contributions, identify) {
  /** @type {Member[]} */
  const members = contributions
    .sort((a, b) => Number(a.order) - Number(b.order))
    .map((contribution) => ({ contribution, earlier: [], pulled: [] }));
  /** @type {Map<string, Member[]>} */
  const byIdentity = new Map();
  for (const member of members) {
    const identity = identify(member.contribution.code);
    byIdentity.set(identity, [...(byIdentity.get(identity) ?? []), member]);
  }
  /** @param {string | readonly string[]} codes */
  const named = (codes = []) => [codes].flat().flatMap((code) => byIdentity.get(identify(code)) ?? []);
  for (const member of members) {
    member.earlier.push(...named(member.contribution.after));
    for (const other of named(member.contribution.before)) {
      other.earlier.push(member);
      other.pulled.push(member);
    }
  }

  /** @type {Set<Member>} */
  const waiting = new Set();
  for (const member of members) {
    const group = [member];
    for (const next of group) if (!waiting.has(next) && waiting.add(next)) group.push(...next.pulled);
  }
  /** @param {Member} member */
  const blockerOf = (member) => member.earlier.find((other) => waiting.has(other));
  return members.map(() => {
    for (const member of waiting) {
      if (!blockerOf(member) && waiting.delete(member)) return member.contribution.code;
    }
    /** @type {Member[]} */
    const walk = [];
    let [member] = waiting;
    for (; !walk.includes(member); member = /** @type {Member} */ (blockerOf(member))) walk.push(member);
    const loop = [...walk.slice(walk.indexOf(member)), member].map(({ contribution }) => contribution.code);
    throw new LinkError(
      'E_CYCLE',
      `The order of 'all:${member.contribution.collection}' is a loop: ${loop.join(' after ')}`,
    );
  });
}
