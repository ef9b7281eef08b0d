import { LinkError } from '../errors.mjs';

/** @import { Contribution } from '../internal.js' */

/**
 * The codes of one collection: `before` and `after` hold, and otherwise `order` decides, then the order of the calls.
 * @param {Contribution[]} contributions
 * @param {(code: string) => string} identify
 */
export function orderCollection(contributions, identify) {
  const members = contributions
    .map((contribution) => ({ contribution, identity: identify(contribution.code), earlier: new Set() }))
    .sort((a, b) => (a.contribution.order ?? 0) - (b.contribution.order ?? 0));
  /** @param {string | readonly string[]} codes */
  const named = (codes = []) => [codes].flat().map(identify).flatMap((identity) => members.filter((member) => member.identity === identity));
  for (const member of members) {
    for (const other of named(member.contribution.before)) other.earlier.add(member);
    for (const other of named(member.contribution.after)) member.earlier.add(other);
  }

  const waiting = new Set(members);
  /** @param {typeof members[0]} member */
  const blockerOf = (member) => [...member.earlier].find((other) => waiting.has(other));
  return members.map(() => {
    for (const member of waiting) {
      if (!blockerOf(member) && waiting.delete(member)) return member.contribution.code;
    }
    /** @type {typeof members} */
    const walk = [];
    let [member] = waiting;
    for (; !walk.includes(member); member = blockerOf(member)) walk.push(member);
    const loop = [...walk.slice(walk.indexOf(member)), member].map(({ contribution }) => contribution.code);
    throw new LinkError('E_CYCLE', `The order of 'all:${member.contribution.collection}' is a loop: ${loop.join(' after ')}`);
  });
}
