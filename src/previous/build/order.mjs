/** @import { Keeper } from '../internal.js' */
/** @import { ScopeState } from '../scope-state.mjs' */
/** @import { Instance } from './instance.mjs' */

/**
 * Moves dependencies before their dependants. Members of a cycle keep the order that they have, and so do unrelated ones.
 * This is the path-based search for strongly connected components, with a stack of its own since chains can be long.
 * @param {Instance[]} instances
 * @param {[Keeper, Instance | undefined][]} links Dependant and dependency. Those outside `instances` are passed over.
 */
function dependenciesFirst(instances, links) {
  /** @typedef {{ instance: Instance, rank: number, dependants: Entry[], place?: number }} Entry */
  /** @type {Map<Keeper | undefined, Entry>} */
  const entries = new Map(instances.map((instance, rank) => [instance, { instance, rank, dependants: [] }]));
  for (const [holder, target] of links) {
    const dependant = entries.get(holder);
    if (dependant) entries.get(target)?.dependants.push(dependant);
  }

  const order = [];
  /** @type {Entry[]} */
  const path = [];
  /** @type {number[]} Where in `path` each component that is still open begins. */
  const starts = [];
  /** @type {(Entry | number)[]} An entry to visit, or the place of one to leave. */
  const work = [...entries.values()];
  for (let next; (next = work.pop()) !== undefined;) {
    if (typeof next === 'number') {
      if (starts.at(-1) !== next) continue;
      for (const entry of path.splice(Number(starts.pop())).sort((a, b) => b.rank - a.rank)) {
        entry.place = Infinity;
        order.push(entry.instance);
      }
    } else if (next.place === undefined) {
      next.place = path.push(next) - 1;
      starts.push(next.place);
      work.push(next.place);
      for (const dependant of next.dependants) work.push(dependant);
    } else while (Number(starts.at(-1)) > next.place) starts.pop();
  }
  return order.reverse();
}

/**
 * What a scope owns, in an order to start it in. Its own list is in one, until a link is lazy.
 * @param {ScopeState} scope
 */
export function startOrder({ owned, lazyLinks, instances }) {
  if (!lazyLinks.length) return owned;
  /** @type {[Keeper, Instance | undefined][]} */
  const links = [];
  for (const holder of owned) for (const need of holder.needs ?? []) links.push([holder, need]);
  for (const { holder, targets } of lazyLinks) for (const target of targets) links.push([holder, target]);
  const byUse = dependenciesFirst(owned, links);
  // A link that was never called may yet be, by a disposer. In a cycle it gives way to those that were.
  for (const { holder, deferred } of lazyLinks) links.push([holder, instances.get(deferred.node.key)]);
  return dependenciesFirst(byUse, links);
}
