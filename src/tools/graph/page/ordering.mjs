// Finds the cycles among a folder's items, and an order in which few arrows run backward.
/** @import { Arrow, Item } from './types.js' */

/** Improving the order within a cycle takes cubic time. */
const MOST_TO_SIFT = 120;

/**
 * Each item's arrows, by the end at which they touch it.
 * @param {Item[]} items
 * @param {Arrow[]} arrows
 * @param {'from' | 'to'} end
 * @returns {(item: Item) => Arrow[]}
 */
export function arrowsBy(items, arrows, end) {
  const lists = new Map(items.map((item) => [item, /** @type {Arrow[]} */ ([])]));
  for (const arrow of arrows) lists.get(arrow[end])?.push(arrow);
  return (item) => lists.get(item) ?? [];
}

/**
 * The strongly connected components, dependants first, by Kosaraju's two passes. No recursion, as chains may be long.
 * @param {Item[]} items
 * @param {Arrow[]} arrows
 */
export function componentsOf(items, arrows) {
  const [leaving, entering] = [arrowsBy(items, arrows, 'from'), arrowsBy(items, arrows, 'to')];
  const seen = new Set();
  /** @type {Item[]} */
  const finished = [];
  const stack = items.map((item) => ({ item, done: false }));
  for (let top; (top = stack.pop());) {
    if (top.done) finished.push(top.item);
    else if (!seen.has(top.item)) {
      seen.add(top.item);
      stack.push({ item: top.item, done: true });
      for (const { to } of leaving(top.item)) stack.push({ item: to, done: false });
    }
  }
  return finished.reverse().flatMap((first) => {
    if (!seen.delete(first)) return [];
    const component = [first];
    for (const item of component) for (const { from } of entering(item)) if (seen.delete(from)) component.push(from);
    return [component];
  });
}

/**
 * Orders the members of a cycle so that few links run backward: each in turn moves to its best place, until none gains.
 * @param {Item[]} members
 * @param {(from: Item, to: Item) => number} weight
 */
export function sifted(members, weight) {
  const order = [...members];
  for (let moved = members.length <= MOST_TO_SIFT; moved;) {
    moved = false;
    for (const item of members) {
      const present = order.indexOf(item);
      order.splice(present, 1);
      const costs = [0];
      for (const [index, passed] of order.entries())
        costs.push(costs[index] + weight(item, passed) - weight(passed, item));
      const least = Math.min(...costs);
      moved ||= least < costs[present];
      order.splice(least < costs[present] ? costs.indexOf(least) : present, 0, item);
    }
  }
  return order;
}
