import { LinkError } from '../base/errors.mjs';

/** @import { Contribution } from '../base/types.js' */

/**
 * @typedef {object} Member
 * @property {Contribution} contribution
 * @property {Member[]} earlier All that must come before it.
 * @property {Member[]} later All that it must come before.
 * @property {Member[]} pulled Those of the earlier that asked to.
 * @property {number} blockers How many of the earlier are not placed yet.
 * @property {number} rank Its place if nothing blocks it.
 */

/**
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => string} keyOf
 */
function groupBy(items, keyOf) {
  /** @type {Map<string, Item[]>} */
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** @param {Contribution[]} contributions */
export const groupContributions = (contributions) => groupBy(contributions, ({ collection }) => collection);

/**
 * The codes of one collection, by `order` and then by call. `before` and `after` move the member that says so, and no
 * other.
 * @param {Contribution[]} contributions
 * @param {(code: string) => string} identify
 */
export function orderCollection(contributions, identify) {
  /** @type {Member[]} */
  const members = contributions
    .sort((a, b) => Number(a.order) - Number(b.order))
    .map((contribution) => ({ contribution, earlier: [], later: [], pulled: [], blockers: 0, rank: -1 }));
  const byIdentity = groupBy(members, ({ contribution }) => identify(contribution.code));
  /** @param {string | readonly string[]} codes */
  const named = (codes = []) => [codes].flat().flatMap((code) => byIdentity.get(identify(code)) ?? []);
  /** @type {(first: Member, second: Member) => void} */
  const constrain = (first, second) => {
    second.blockers = second.earlier.push(first);
    first.later.push(second);
  };
  for (const member of members) {
    for (const other of named(member.contribution.after)) constrain(other, member);
    for (const other of named(member.contribution.before)) {
      constrain(member, other);
      other.pulled.push(member);
    }
  }

  /** @type {Member[]} */
  const ranked = [];
  for (const member of members) {
    const group = [member];
    for (const next of group) {
      if (next.rank >= 0) continue;
      next.rank = ranked.push(next) - 1;
      for (const puller of next.pulled) group.push(puller);
    }
  }
  const placed = place(ranked);
  const stuck = ranked.find(({ blockers }) => blockers);
  if (stuck) throw loopFrom(stuck);
  return placed.map(({ contribution }) => contribution.code);
}

/**
 * Always takes the first member that nothing blocks.
 * @param {Member[]} ranked
 */
function place(ranked) {
  const placed = [];
  /** The last is the next. */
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
  const order = loop.map(({ contribution }) => contribution.code).join(' after ');
  return new LinkError('E_CYCLE', `The order of 'all:${collection}' is a loop: ${order}`, { facts: { collection } });
}
