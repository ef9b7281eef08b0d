// Disposes and rebuilds some of a container's objects while the others go on serving: steps 4 and 5 of a reload.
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
 * Whether an object must be disposed along with these keys. A transient must if the object that it was built for must.
 * @param {Instance | undefined} instance
 * @param {Set<string>} keys
 */
function isRetiring(instance, keys) {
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
    const holds = [...scope.instances.values(), ...scope.owned].some((instance) => isRetiring(instance, keys));
    found.push(...(holds ? [scope] : scopesHolding(scope, keys)));
  }
  return found;
}

/**
 * Whether the container or an open scope holds any object of these keys.
 * @param {ScopeState} root
 * @param {Set<string>} keys
 */
export const holdsAny = (root, keys) =>
  [...keys].some((key) => root.instances.has(key)) ||
  root.owned.some((instance) => isRetiring(instance, keys)) ||
  scopesHolding(root, keys).length > 0;

/**
 * Takes the objects of some keys through the phases of a disposal. What their own `stop` methods and disposers build
 * meanwhile may be left over, so the caller looks again.
 * @param {ScopeState} root
 * @param {Set<string>} keys It includes all their dependants.
 * @param {Workload[]} workloads The servers that those objects run.
 * @param {LinkError[]} errors Takes the failures of `stop` methods and disposers.
 * @returns {Promise<Instance[]>} What was released.
 */
export async function retire(root, keys, workloads, errors) {
  const retiring = () => orderedInstances(root).filter((instance) => isRetiring(instance, keys));
  const pendingBuilds = () => Promise.all([...keys].map((key) => root.instances.get(key)?.pending?.catch(ignore)));

  // 1. Stop them, so that no new work begins.
  await pendingBuilds();
  for (const workload of workloads) workload.startGrace?.();
  await stopAll(retiring(), errors);

  // 2. Let their requests and jobs finish, and close the scopes that still hold one of them.
  await Promise.allSettled(workloads.map((workload) => workload.drain()));
  while (root.jobs?.settled() && scopesHolding(root, keys).length) await pause(POLL);
  for (const scope of scopesHolding(root, keys)) await dispose(scope).catch(({ errors: own }) => errors.push(...own));

  // 3. Dispose them, with any that this last work has built.
  await pendingBuilds();
  const released = retiring();
  await stopAll(released, errors);
  await releaseAll([...released], errors);
  for (const workload of workloads) workload.finish?.();

  // 4. Make the container forget them. The list is changed in place, since others hold it.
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
  // A singleton that a lazy link built after the boot was never started. It is started now only if a boot would do so.
  const unstarted = new Set(root.owned.filter(awaitsStart));
  root.recovers = true;
  try {
    await buildToStart(root, async () => serve(root, (await load(root, [entry.code]))[0]));
  } finally {
    root.recovers = recovers;
  }
  const generation = /** @type {Generation} */ (runtime.linker);
  const bootEdges = unstarted.size ? generation.reach([entry], (edge) => !isLazy(edge)) : [];
  const booted = new Set(bootEdges.map(({ target }) => target.key));
  for (const instance of orderedInstances(root).filter(awaitsStart)) {
    const { lifecycle, key } = instance.link.recipe;
    if (root.disposal || (unstarted.has(instance) && !booted.has(key))) continue;
    await runPhase(instance, 'start', String(lifecycle.start));
    instance.flags |= STARTED;
  }
}
