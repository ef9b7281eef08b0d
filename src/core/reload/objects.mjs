// Disposal and boot, for a part of a container that goes on serving.
import { ignore } from '../base/values.mjs';
import { isLazy } from '../plan/nodes.mjs';
import { dispose, releaseAll, stopAll } from '../runtime/disposal.mjs';
import { RELEASED, STARTED } from '../runtime/instance.mjs';
import { orderedInstances } from '../runtime/order.mjs';
import { runPhase } from '../runtime/phases.mjs';
import { load, serve } from '../runtime/requests.mjs';
import { buildToStart } from '../runtime/start.mjs';

/** @import { LinkError } from '../base/errors.mjs' */
/** @import { Edge } from '../plan/types.js' */
/** @import { Workload } from '../runtime/types.js' */
/** @import { Instance } from '../runtime/instance.mjs' */
/** @import { Generation } from './generation.mjs' */
/** @import { ScopeState } from '../runtime/scope-state.mjs' */

/** How often to look whether jobs have closed their scopes, in milliseconds. */
const POLL = 5;

/** @param {number} milliseconds */
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/**
 * A `$$` goes with what it was built for.
 * @param {Instance | undefined} instance
 * @param {Set<string>} keys
 */
function goes(instance, keys) {
  for (; instance; instance = instance.link.recipe.shared ? undefined : instance.holder) {
    if (keys.has(instance.link.recipe.key) || instance.flags & RELEASED) return true;
  }
  return false;
}

/**
 * The outermost open scopes that hold an object of one of the keys.
 * @param {ScopeState} parent
 * @param {Set<string>} keys
 * @returns {ScopeState[]}
 */
function scopesHolding(parent, keys) {
  const found = [];
  for (let scope = parent.youngest; scope; scope = scope.older) {
    const holds = [...scope.instances.values(), ...scope.owned].some((instance) => goes(instance, keys));
    found.push(...(holds ? [scope] : scopesHolding(scope, keys)));
  }
  return found;
}

/**
 * Whether anything of these keys is alive.
 * @param {ScopeState} root
 * @param {Set<string>} keys
 */
export const holdsAny = (root, keys) =>
  [...keys].some((key) => root.instances.has(key)) ||
  root.owned.some((instance) => goes(instance, keys)) ||
  scopesHolding(root, keys).length > 0;

/**
 * Stops, drains and releases the objects of some keys. What their own methods build meanwhile may be left.
 * @param {ScopeState} root
 * @param {Set<string>} keys With all their dependants.
 * @param {Workload[]} workloads Theirs.
 * @param {LinkError[]} errors Takes the failures of `stop` methods and disposers.
 * @returns {Promise<Instance[]>} What was released.
 */
export async function retire(root, keys, workloads, errors) {
  const going = () => orderedInstances(root).filter((instance) => goes(instance, keys));
  const builds = () => Promise.all([...keys].map((key) => root.instances.get(key)?.pending?.catch(ignore)));

  await builds();
  for (const workload of workloads) workload.startGrace?.();
  await stopAll(going(), errors);

  await Promise.allSettled(workloads.map((workload) => workload.drain()));
  while (root.jobs?.settled() && scopesHolding(root, keys).length) await pause(POLL);
  for (const scope of scopesHolding(root, keys)) await dispose(scope).catch(({ errors: own }) => errors.push(...own));

  await builds();
  const released = going();
  await stopAll(released, errors);
  await releaseAll([...released], errors);
  for (const workload of workloads) workload.finish?.();

  // Others know the list by its identity.
  for (const instance of root.owned.splice(0)) if (!(instance.flags & RELEASED)) root.owned.push(instance);
  const listed = new Set(root.owned);
  for (const key of keys) {
    const instance = root.instances.get(key);
    if (!instance?.done || listed.has(instance)) continue;
    root.instances.delete(key);
    instance.link.recipe.singleton = undefined;
  }
  return released;
}

/** @param {Instance} instance */
const awaitsStart = ({ link: { recipe }, done, flags }) =>
  recipe.lifecycle.start && recipe.lifetime === 'singleton' && done && !(flags & STARTED);

/**
 * Builds and starts what is missing of the application. Unlike in a boot, a failure leaves the container serving.
 * @param {ScopeState} root
 * @param {Edge} entry
 */
export async function rebuild(root, entry) {
  if (root.disposal) return;
  const { recovers, runtime } = root;
  // What a lazy link built after the boot was never started, and is now only if a boot would build it.
  const unstarted = new Set(root.owned.filter(awaitsStart));
  root.recovers = true;
  try {
    await buildToStart(root, async () => serve(root, (await load(root, [entry.code]))[0]));
  } finally {
    root.recovers = recovers;
  }
  const generation = /** @type {Generation} */ (runtime.linker);
  const eager = unstarted.size ? generation.reach([entry], (edge) => !isLazy(edge)) : [];
  const booted = new Set(eager.map(({ target }) => target.key));
  for (const instance of orderedInstances(root).filter(awaitsStart)) {
    const { lifecycle, key } = instance.link.recipe;
    if (root.disposal || (unstarted.has(instance) && !booted.has(key))) continue;
    await runPhase(instance, 'start', String(lifecycle.start));
    instance.flags |= STARTED;
  }
}
