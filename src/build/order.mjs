/** @import { Keeper } from '../internal.js' */
/** @import { ScopeState } from '../scope-state.mjs' */
/** @import { Instance } from './instance.mjs' */

/**
 * Makes `holder` depend on `target`, unless that closes a cycle: there the eager edges decide.
 * @param {Keeper} holder
 * @param {Instance} target
 */
function addLazyNeed(holder, target) {
  /** @type {Set<Keeper>} */
  const reached = new Set([target]);
  for (const { needs } of reached) for (const need of needs) reached.add(need);
  if (!reached.has(holder)) holder.needs.push(target);
}

/**
 * What a scope owns, dependants before their dependencies, and otherwise the newest first.
 * @param {ScopeState} scope
 */
export function dependantsFirst({ owned, lazyLinks, instances }) {
  const newestFirst = [...owned].reverse();
  if (!lazyLinks.length) return newestFirst;

  for (const { holder, targets } of lazyLinks) for (const target of targets) addLazyNeed(holder, target);
  // A link that was never called may yet be, by a disposer.
  for (const { holder, deferred, targets } of lazyLinks) {
    const target = instances.get(deferred.node.key);
    if (target?.node.factory && !targets.size) addLazyNeed(holder, target);
  }

  /** @type {Map<Instance, number>} How many things each waits for: its dependants, and its own turn. */
  const waits = new Map(owned.map((instance) => [instance, 1]));
  for (const { needs } of owned) for (const need of needs) waits.set(need, Number(waits.get(need)) + 1);
  const order = [];
  for (const turn of newestFirst) {
    const freed = [turn];
    for (const instance of freed) {
      waits.set(instance, Number(waits.get(instance)) - 1);
      if (waits.get(instance) !== 0) continue;
      order.push(instance);
      for (const need of instance.needs) freed.push(need);
    }
  }
  return order;
}
