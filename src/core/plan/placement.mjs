// Puts the contributions of one collection in order, as their `order`, `before` and `after` ask.
import { LinkError, abridge } from '../base/errors.mjs';

/** @import { Contribution } from '../base/types.js' */

/**
 * @typedef {object} Member
 * @property {Contribution} contribution
 * @property {Member[]} earlier The members that must come before it.
 * @property {Member[]} later The members that must come after it.
 * @property {Member[]} pulled The earlier members that named this one in `before`.
 * @property {number} blockers How many of the earlier members are not placed yet.
 * @property {number} rank Its place if nothing blocks it; -1 until it is ranked.
 */

/**
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => string} keyOf
 */
export function groupBy(items, keyOf) {
  /** @type {Map<string, Item[]>} */
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/**
 * The codes of one collection, in order. `before` and `after` move the member that says so, and no other.
 *
 * 1. Sort the members by `order`, and then by call.
 * 2. Turn each `before` and `after` into a pair of which one must come first.
 * 3. Rank the members. One that says `before` ranks right beside the member that it names, if that comes first.
 * 4. Place them, always taking the best-ranked member that waits for no other. Any that are left form a loop.
 * @param {Contribution[]} contributions
 * @param {(code: string) => string} identify Gives the same text for all spellings of one member.
 */
export function orderCollection(contributions, identify) {
  /** @type {Member[]} */
  const members = contributions
    .sort((a, b) => Number(a.order) - Number(b.order))
    .map((contribution) => ({ contribution, earlier: [], later: [], pulled: [], blockers: 0, rank: -1 }));
  constrain(members, identify);
  const ranked = rank(members);
  const placed = place(ranked);
  const stuck = ranked.find(({ blockers }) => blockers);
  if (stuck) throw loopFrom(stuck);
  return placed.map(({ contribution }) => contribution.code);
}

/**
 * @param {Member[]} members
 * @param {(code: string) => string} identify
 */
function constrain(members, identify) {
  const byIdentity = groupBy(members, ({ contribution }) => identify(contribution.code));
  /** @param {string | readonly string[]} codes */
  const named = (codes = []) => [codes].flat().flatMap((code) => byIdentity.get(identify(code)) ?? []);
  /** @type {(first: Member, second: Member) => void} */
  const putInOrder = (first, second) => {
    second.blockers = second.earlier.push(first);
    first.later.push(second);
  };
  for (const member of members) {
    for (const other of named(member.contribution.after)) putInOrder(other, member);
    for (const other of named(member.contribution.before)) {
      putInOrder(member, other);
      other.pulled.push(member);
    }
  }
}

/** @param {Member[]} members */
function rank(members) {
  /** @type {Member[]} */
  const ranked = [];
  for (const member of members) {
    const group = [member];
    for (const next of group) {
      if (next.rank >= 0) continue;
      next.rank = ranked.push(next) - 1;
      for (const pulled of next.pulled) group.push(pulled);
    }
  }
  return ranked;
}

/** @param {Member[]} ranked */
function place(ranked) {
  const placed = [];
  /** The members that wait for no other, with the best rank last. */
  const free = ranked.filter(({ blockers }) => !blockers).reverse();
  for (let member; (member = free.pop());) {
    placed.push(member);
    for (const freed of member.later.filter((next) => !--next.blockers).sort((a, b) => b.rank - a.rank)) {
      let [low, high] = [0, free.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (free[middle].rank > freed.rank) low = middle + 1;
        else high = middle;
      }
      free.splice(low, 0, freed);
    }
  }
  return placed;
}

/** @param {Member} member One that could not be placed. */
function loopFrom(member) {
  const walk = new Set();
  for (; !walk.has(member); member = /** @type {Member} */ (member.earlier.find(({ blockers }) => blockers))) {
    walk.add(member);
  }
  const loop = [...walk].slice([...walk].indexOf(member)).concat(member);
  const { collection } = member.contribution;
  const order = abridge(loop.map(({ contribution }) => contribution.code)).join(' after ');
  return new LinkError('E_CYCLE', `The order of 'all:${collection}' is a loop: ${order}`, { facts: { collection } });
}
