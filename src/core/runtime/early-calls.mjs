// Finds the cycles that the plan cannot show. A call of a deferred link is early if its holder is still being built. The
// holder may then wait for the call, while the call's target needs the holder.
import { LinkError, reachedBy } from '../base/errors.mjs';
import { pathTo } from '../plan/nodes.mjs';
import { RUNNING } from './instance.mjs';
import { unlessAwaited } from './stalls.mjs';

/** @import { Edge } from '../plan/types.js' */
/** @import { Instance } from './instance.mjs' */
/** @import { Link, Recipe } from './recipe.mjs' */
/** @import { ScopeState } from './scope-state.mjs' */
/** @import { Task } from './stalls.mjs' */

/** A transient may create more of its own kind through a lazy link, but more than this is an endless loop. */
const MAX_RECURSIONS = 256;

/**
 * @typedef {object} Calls The early calls of one unfinished instance, and of its parts.
 * @property {Set<{ edge: Edge, scope: ScopeState }>} open
 * @property {Set<Recipe>} cleared The recipes that were found not to lead back to it. A later call that
 * makes one do so finds the cycle itself.
 * @property {number} recursions
 */

/** @type {WeakMap<Instance, Calls>} */
const callsByInstance = new WeakMap();

/** @param {Instance} waiter */
function callsOf(waiter) {
  const calls = callsByInstance.get(waiter) ?? { open: new Set(), cleared: new Set(), recursions: 0 };
  callsByInstance.set(waiter, calls);
  return calls;
}

/**
 * Notes a call if it is early, and then gives the means to refuse it and to end it.
 * @param {Edge} edge
 * @param {Instance} holder
 * @param {ScopeState} scope Where its target is built.
 */
export function watchCall(edge, holder, scope) {
  // A finished transient is called by the object that it was built for.
  while (holder.done && holder.holder) holder = holder.holder;
  if (holder.done || !(holder.flags & RUNNING)) return undefined;
  const waiter = waiterOf(holder);
  let recursive = waiter.link.edge === edge;
  for (let part = holder; part !== waiter; part = /** @type {Instance} */ (part.holder)) {
    recursive ||= part.link.edge === edge;
  }
  const calls = callsOf(waiter);
  const call = { edge, scope };
  calls.open.add(call);
  return {
    /** @param {Link} link */
    refuseCycle(link) {
      const endless = recursive && ++calls.recursions > MAX_RECURSIONS;
      const path = endless ? [edge] : pathBack(waiter, link, scope);
      if (!path) return;
      const { code } = holder.link.node;
      const summary = `Cyclic dependency detected: '${code}' calls its lazy link while it is being built`;
      throw reachedBy(new LinkError('E_CYCLE', summary), [...pathTo(edge.from), ...path]);
    },
    end: () => calls.open.delete(call),
  };
}

/**
 * Guards a call of a link whose holder is finished, such as a singleton whose method an `init` has called. If the target
 * needs that `init`'s own object, and the `init` awaits the call, the two wait for each other.
 * @param {Promise<Instance>} served
 * @param {Link} link
 * @param {ScopeState} scope
 * @param {Task[]} tasks Those on whose behalf the call was made.
 */
export function refuseStall(served, link, scope, tasks) {
  for (const task of tasks) {
    const path = !task.instance.done && pathBack(waiterOf(task.instance), link, scope);
    if (!path) continue;
    const { code } = task.instance.link.node;
    const summary = `Cyclic dependency detected: '${code}' calls a lazy link back to itself while it is being built`;
    const error = new LinkError('E_CYCLE', summary, { hint: 'Do that work in start' });
    return unlessAwaited(served, task, () => Promise.reject(reachedBy(error, [...pathTo(link.edge.from), ...path])));
  }
  return served;
}

/**
 * What waits for an unfinished instance, as far up as others can wait for that in turn.
 * @param {Instance} instance
 */
function waiterOf(instance) {
  while (!instance.link.recipe.shared && instance.holder && !instance.holder.done) instance = instance.holder;
  return instance;
}

/**
 * The edges along which a build would come to wait for `waiter`, if there are any.
 * @param {Instance} waiter
 * @param {Link} first
 * @param {ScopeState} firstScope
 */
function pathBack(waiter, first, firstScope) {
  const cleared = firstScope === waiter.scope ? callsOf(waiter).cleared : new Set();
  /** @typedef {{ link: Link, scope: ScopeState, previous?: Hop }} Hop */
  /** @type {Hop[]} */
  const queue = waiter.link.recipe.shared ? [{ link: first, scope: firstScope }] : [];
  for (const hop of queue) {
    const { recipe } = hop.link;
    const scope = recipe.lifetime === 'singleton' ? hop.scope.root : hop.scope;
    const instance = recipe.shared ? scope.instances.get(recipe.key) : undefined;
    if (instance === waiter) {
      cleared.clear();
      const path = [];
      for (let back = /** @type {Hop | undefined} */ (hop); back; back = back.previous) path.push(back.link.edge);
      return path.reverse();
    }
    if (instance?.done || cleared.has(recipe)) continue;
    cleared.add(recipe);
    for (const link of recipe.links) if (link.edge.kind === 'eager') queue.push({ link, scope, previous: hop });
    for (const call of (instance && callsByInstance.get(instance)?.open) ?? []) {
      const link = scope.runtime.plannedLinkTo(call.edge);
      if (link) queue.push({ link, scope: call.scope, previous: hop });
    }
  }
}
