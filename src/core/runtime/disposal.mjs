// Disposes a scope, or the container, which is the outermost one:
//
// 1. Stop. The `stop` methods run, dependants first, while the scope still serves.
// 2. Drain. Requests and `inScope:` jobs get some time to finish.
// 3. Close. The scope refuses from now on. Builds in flight are awaited, and the scopes inside it are disposed.
// 4. Release. The disposers run, dependants first, and the scope lets go of what it held.
//
// A step with nothing to wait for takes no promise. order.mjs gives the order, and ownership.mjs the disposers.
import { RESOLVED, ignore, isObject } from '../base/values.mjs';
import { RELEASED, STARTED, STOPPED, isRequested } from './instance.mjs';
import { orderedInstances } from './order.mjs';
import { disposerOf } from './ownership.mjs';
import { runPhase } from './phases.mjs';
import { unlessAwaited } from './stalls.mjs';

/** @import { LinkError } from '../base/errors.mjs' */
/** @import { Instance } from './instance.mjs' */
/** @import { ScopeState } from './scope-state.mjs' */

/** How long `inScope:` work is waited for, in milliseconds. It is under the deadline of `run`. */
const GRACE = 5000;

/** @type {WeakMap<object, Promise<unknown>>} By the error that caused them. */
const discards = new WeakMap();

/**
 * Only the first caller hears of failures; the others just wait.
 * @param {ScopeState} scope
 * @param {boolean} [now] Otherwise it takes a turn, in which a build on the stack ends, or joins those in flight.
 */
export function dispose(scope, now) {
  if (scope.disposal) return awaitDisposal(scope, scope.disposal.catch(ignore));
  // Set before any user code runs, since that may call this again.
  scope.disposal = RESOLVED;
  /** @type {LinkError[]} */
  const errors = [];
  if (scope.workloads) for (const workload of scope.workloads) workload.closing?.();
  const serving = scope.stoppable ? stop(scope, errors).then(() => drain(scope)) : drain(scope);
  if (!serving) scope.close();
  const earlier = serving ?? (now ? undefined : RESOLVED);
  return (scope.disposal = (earlier ? earlier.then(() => end(scope, errors)) : end(scope, errors)) ?? RESOLVED);
}

/**
 * A repeated `dispose()` waits for the first, unless that is waiting for the caller.
 * @param {ScopeState} scope
 * @param {Promise<void>} disposal
 */
function awaitDisposal(scope, disposal) {
  if ([...(scope.workloads ?? [])].some((workload) => workload.isCalling?.())) return RESOLVED;
  const tasks = scope.runtime.callers.current();
  const ending = tasks.find(({ instance }) => instance.scope === scope && instance.flags & (STOPPED | RELEASED));
  return ending ? unlessAwaited(disposal, ending, ignore) : disposal;
}

/**
 * @param {ScopeState} scope
 * @returns {Promise<void> | undefined} Nothing, if it is done already.
 */
export function disposeNow(scope) {
  const disposal = dispose(scope, true);
  return disposal === RESOLVED ? undefined : disposal;
}

/**
 * @param {ScopeState} scope
 * @param {LinkError[]} errors
 */
async function stop(scope, errors) {
  await RESOLVED;
  // A start that is running may yet succeed, and a build may be a dependant of what is to be stopped.
  await scope.work?.settled();
  scope.stoppable = false;
  await stopAll(orderedInstances(scope), errors);
}

/**
 * @param {Instance[]} instances Dependencies first.
 * @param {LinkError[]} errors
 */
export async function stopAll(instances, errors) {
  for (const instance of [...instances].reverse()) {
    const { start, stop: method } = instance.link.recipe.lifecycle;
    if (!method || instance.flags & STOPPED || (start && !(instance.flags & STARTED))) continue;
    instance.flags |= STOPPED;
    await runPhase(instance, 'stop', method)?.catch((error) => report(instance, error, errors));
  }
}

/**
 * @param {ScopeState} scope
 * @returns {Promise<unknown> | undefined} Nothing, if it is idle.
 */
function drain(scope) {
  if ((!scope.workloads && !scope.jobs) || scope.state === 'disposed') return undefined;
  const requests = [...(scope.workloads ?? [])].flatMap((workload) => workload.drain() ?? []);
  if (!requests.length && !scope.jobs?.settled()) return undefined;

  /** @type {ReturnType<typeof setTimeout>} */
  let timer;
  let late = false;
  const deadline = new Promise((resolve) => (timer = setTimeout(() => resolve((late = true)), GRACE)));
  // Requests come first, since they may begin more jobs.
  return Promise.allSettled(requests).then(async () => {
    for (let jobs; !late && (jobs = scope.jobs?.settled());) await Promise.race([jobs, deadline]);
    clearTimeout(timer);
  });
}

/**
 * Waits for what is in flight, closes the scopes inside, stops what was built meanwhile, and releases.
 * @param {ScopeState} scope
 * @param {LinkError[]} errors
 * @returns {Promise<void> | undefined}
 */
function end(scope, errors) {
  scope.close();
  const earlier =
    scope.work?.settled() ??
    (scope.youngest && closeYoungest(scope.youngest, errors)) ??
    (scope.stoppable ? stop(scope, errors) : undefined);
  if (earlier) return earlier.then(end.bind(undefined, scope, errors));
  const releasing = releaseAll(orderedInstances(scope), errors);
  return releasing ? releasing.then(forget.bind(undefined, scope, errors)) : void forget(scope, errors);
}

/**
 * @param {ScopeState} child
 * @param {LinkError[]} errors
 */
const closeYoungest = (child, errors) => dispose(child).catch((failure) => errors.push(...failure.errors));

/**
 * @param {Instance[]} instances Dependencies first. It is emptied.
 * @param {LinkError[]} errors
 * @returns {Promise<void> | undefined}
 */
export function releaseAll(instances, errors) {
  for (let instance; (instance = instances.pop());) {
    const disposer = disposerOf(instance);
    instance.flags |= RELEASED;
    instance.holder = undefined;
    const pending = disposer && runPhase(instance, 'dispose', disposer);
    if (pending) return releaseLater(instance, pending, instances, errors);
  }
}

/**
 * @param {Instance} instance
 * @param {Promise<void>} pending Its disposer.
 * @param {Instance[]} instances
 * @param {LinkError[]} errors
 */
async function releaseLater(instance, pending, instances, errors) {
  await pending.catch((error) => report(instance, error, errors));
  return releaseAll(instances, errors);
}

/**
 * @param {Instance} instance
 * @param {LinkError} error
 * @param {LinkError[]} errors
 */
function report({ scope, link }, error, errors) {
  errors.push(error);
  scope.runtime.events.emit('fail', { code: link.node.code, error });
}

/**
 * @param {ScopeState} scope
 * @param {LinkError[]} errors
 */
function forget(scope, errors) {
  if (scope.reordered) scope.owned.length = 0;
  scope.forget();
  if (errors.length) throw new AggregateError(errors, errors.map(({ message }) => message).join('\n'));
}

/**
 * Disposes what was built for an instance that nobody will get. Where its failure ends the scope, that is left to the
 * scope's own disposal.
 * @param {Instance} instance
 * @param {unknown} [error] Why.
 */
export function discardParts(instance, error) {
  const { scope, parts, holder, link } = instance;
  const whole = isRequested(instance) || link.recipe.shared || parts !== holder?.parts;
  const scopeEnds = !scope.recovers && Boolean(scope.parent || link.recipe.shared);
  if (!whole || (parts === scope.owned && scopeEnds)) return;
  const orphans = parts === scope.owned ? extractParts(instance) : parts.splice(0);
  if (!orphans.length) return;
  const stopping = orphans.some((orphan) => orphan.link.recipe.lifecycle.stop) ? stopAll(orphans, []) : undefined;
  const earlier = isObject(error) ? (discards.get(error) ?? stopping) : stopping;
  const pending = earlier
    ? Promise.all([earlier, stopping]).then(() => releaseAll(orphans, []))
    : releaseAll(orphans, []);
  if (pending) scope.track(pending);
  if (pending && scope.recovers && isObject(error)) discards.set(error, pending);
}

/**
 * The disposal that a failure has begun, in a scope that recovers.
 * @param {any} error
 */
export const discarded = (error) => discards.get(error);

/**
 * Takes an instance, and the `$$` that were built for it, out of their scope's list.
 * @param {Instance} whole
 */
function extractParts(whole) {
  /** @param {Instance | undefined} part */
  const belongs = (part) => {
    while (part && part !== whole && !part.link.recipe.shared) part = part.holder;
    return part === whole;
  };
  const { owned } = whole.scope;
  const extracted = owned.filter(belongs);
  if (extracted.length) for (const instance of owned.splice(0)) if (!belongs(instance)) owned.push(instance);
  return extracted;
}
