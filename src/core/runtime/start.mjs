import { LinkError } from '../base/errors.mjs';
import { allInOrder, ignore } from '../base/values.mjs';
import { dispose } from './disposal.mjs';
import { STARTED } from './instance.mjs';
import { orderedInstances, orderedVertices } from './order.mjs';
import { runPhase } from './phases.mjs';

/** @import { Instance } from './instance.mjs' */
/** @import { Vertex } from './order.mjs' */
/** @import { ScopeState } from './scope-state.mjs' */

/** @type {WeakMap<ScopeState, Promise<void>>} The latest call, which the next one waits for. */
const starts = new WeakMap();

/**
 * Starts the singletons built so far, dependencies first, each once.
 * @param {ScopeState} root
 */
export async function start(root) {
  refuseIfClosing(root);
  const startAll = root.runtime.config.concurrency ? startTogether : startInTurn;
  const starting = Promise.resolve(starts.get(root)).then(() => startAll(root));
  starts.set(root, starting);
  root.track(starting);
  try {
    await starting;
  } catch (error) {
    // Disposers' failures go out as events; the caller needs the first cause.
    if (root.state === 'failed') await dispose(root).catch(ignore);
    throw error;
  }
}

/** @param {ScopeState} root */
function refuseIfClosing(root) {
  root.guard();
  if (root.disposal) throw new LinkError('E_DISPOSED', 'Container is being disposed');
}

/** @param {Instance} [instance] */
async function startOne(instance) {
  if (!instance?.done || instance.flags & STARTED) return;
  const { lifecycle, lifetime } = instance.link.recipe;
  if (!lifecycle.start || lifetime !== 'singleton') return;
  refuseIfClosing(instance.scope);
  try {
    await runPhase(instance, 'start', lifecycle.start);
  } catch (error) {
    throw instance.scope.fail(error, false);
  }
  instance.flags |= STARTED;
}

/** @param {ScopeState} root */
async function startInTurn(root) {
  for (const instance of [...orderedInstances(root)])
    if (instance.link.recipe.lifecycle.start) await startOne(instance);
}

/** @param {ScopeState} root */
async function startTogether(root) {
  /** @type {Map<Vertex, Promise<void>>} */
  const started = new Map();
  for (const vertex of orderedVertices(root)) {
    const needs = Promise.all([...vertex.needs, ...vertex.mayNeed].map((need) => started.get(need)));
    const own = needs.then(() => startOne(vertex.instance));
    started.set(vertex, own);
  }
  // A start that was refused, because another had failed, is not the cause.
  await allInOrder([...started.values()]).catch((error) => {
    throw error.code === 'E_FAILED' ? error.cause : error;
  });
}
