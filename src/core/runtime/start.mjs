// What `start()` does: it builds the singletons that jobs will need started, and runs the `start` methods in order.
import { LinkError } from '../base/errors.mjs';
import { allInOrder, ignore } from '../base/values.mjs';
import { isLazy } from '../plan/nodes.mjs';
import { dispose } from './disposal.mjs';
import { STARTED } from './instance.mjs';
import { orderedInstances, orderedVertices } from './order.mjs';
import { runPhase } from './phases.mjs';
import { serve } from './requests.mjs';

/** @import { Instance } from './instance.mjs' */
/** @import { Vertex } from './order.mjs' */
/** @import { Link } from './recipe.mjs' */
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
  const starting = Promise.resolve(starts.get(root)).then(async () => {
    await buildToStart(root).catch((error) => Promise.reject(root.disposal ? error : root.fail(error, false)));
    return startAll(root);
  });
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

/**
 * Builds what is about to be started: whatever `build` builds, and then the singletons that jobs will use.
 * @param {ScopeState} root
 * @param {() => Promise<unknown>} [build]
 */
export async function buildToStart(root, build) {
  const { runtime } = root;
  runtime.hasStarted = false;
  try {
    if (build) await build();
    const seen = new Set();
    for (const edge of runtime.jobEdges) {
      const link = runtime.plannedLinkTo(edge);
      if (link) await buildStartable(root, link, seen);
      runtime.jobEdges.delete(edge);
    }
  } finally {
    runtime.hasStarted = true;
  }
}

/**
 * Builds the singletons that name a `start` at or under a link, but not those behind `lazy:`.
 * @param {ScopeState} root
 * @param {Link} first
 * @param {Set<Link['recipe']>} [seen]
 */
export async function buildStartable(root, first, seen = new Set()) {
  for (let stack = [first], link; (link = stack.pop());) {
    const { recipe } = link;
    if (recipe.singleton || seen.has(recipe)) continue;
    seen.add(recipe);
    if (recipe.lifetime === 'singleton' && recipe.lifecycle.start) {
      refuseIfClosing(root);
      await serve(root, link);
    }
    for (const { edge } of [...recipe.links].reverse()) {
      const next = !isLazy(edge) && root.runtime.plannedLinkTo(edge);
      if (next) stack.push(next);
    }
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
