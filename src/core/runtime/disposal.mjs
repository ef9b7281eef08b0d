// Disposes a scope, or the container, which is the outermost one:
//
// 1. Stop. The `stop` methods run, dependants first, while the scope still serves.
// 2. Drain. Requests and `inScope:` jobs get some time to finish.
// 3. Close. The scope refuses from now on. Builds in flight are awaited, and the scopes inside it are disposed.
// 4. Release. The disposers run, dependants first, and the scope lets go of what it held.
//
// A step with nothing to wait for takes no promise. order.mjs gives the order, and ownership.mjs the disposers.
import { RESOLVED, ignore } from '../base/values.mjs';
import { RELEASED, STARTED, STOPPED } from './instance.mjs';
import { orderedInstances } from './order.mjs';
import { disposerOf } from './ownership.mjs';
import { runPhase } from './phases.mjs';
import { unlessAwaited } from './stalls.mjs';

/** @import { LinkError } from '../base/errors.mjs' */
/** @import { Instance } from './instance.mjs' */
/** @import { ScopeState } from './scope-state.mjs' */

/** How long `inScope:` work is waited for, in milliseconds. It is under the deadline of `run`. */
const GRACE = 5000;

/**
 * Only the first caller hears of failures. The others just wait.
 * @param {ScopeState} scope
 * @param {boolean} [now] Without it, disposal waits one turn, in which a build that is on the stack ends or is tracked.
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
 * @returns {Promise<void> | undefined} No promise means that it is done already.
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
 * @returns {Promise<unknown> | undefined} No promise means that it is idle.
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
 * Steps 3 and 4. It calls itself again after each wait, since more may have been built in the meantime.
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
