// The functions that `lazy:`, `~`, `inScope:` and `construct:` inject. Such links are called deferred, because their
// targets are built at the call, and not before the holder.
import { demand } from '../base/errors.mjs';
import { ignore, isFunction, isRecord } from '../base/values.mjs';
import { isLazy } from '../plan/nodes.mjs';
import { planConstruction } from './construction.mjs';
import { dispose } from './disposal.mjs';
import { refuseStall, watchCall } from './early-calls.mjs';
import { DONE, LISTED, RELEASED } from './instance.mjs';
import { noteUse } from './order.mjs';
import { noteReachable } from './ownership.mjs';
import { deliver, serve } from './requests.mjs';
import { Work } from './work.mjs';

/** @import { Edge } from '../plan/types.js' */
/** @import { Instance } from './instance.mjs' */
/** @import { Link } from './recipe.mjs' */
/** @import { BuildOptions } from './requests.mjs' */
/** @import { ScopeState } from './scope-state.mjs' */

/**
 * @param {Edge} edge
 * @param {Instance} source The build of the injected function itself.
 */
export function defer(edge, source) {
  source.scope.reordered = true;
  if (!isLazy(edge)) source.scope.runtime.jobEdges.add(edge);
  if (edge.kind === 'inScope') return inScope.bind(undefined, edge, source);
  if (edge.kind === 'construct') return construct.bind(undefined, edge, source);
  const resolve = () => lazy(source.scope.runtime.relink?.(edge) ?? edge, source);
  return edge.kind === 'lazy' ? resolve : Object.freeze({ resolve });
}

/**
 * Follows a deferred edge for one call.
 * @param {Edge} edge
 * @param {Instance} source
 * @param {ScopeState} scope Where its target is built.
 * @param {() => Promise<Link>} plan
 * @param {BuildOptions} options
 */
async function follow(edge, source, scope, plan, options) {
  // The holder is the nearest one that is kept or unfinished, so that finished jobs do not keep each other alive.
  let { holder } = source;
  while (holder && (holder.flags & (DONE | LISTED)) === DONE && !holder.link.recipe.shared) holder = holder.holder;
  const early = holder && watchCall(edge, holder, scope);
  const tasks = scope.runtime.callers.current();
  try {
    const link = await plan();
    early?.refuseCycle(link);
    const served = serve(scope, link, { ...options, holder });
    noteUse(holder, scope.runtime.plannedLinkTo(edge) ?? link);
    const instance = await (served instanceof Promise ? refuseStall(served, link, scope, tasks) : served);
    if (early) noteReachable(/** @type {Instance} */ (holder), [instance.value]);
    return instance;
  } finally {
    early?.end();
  }
}

/**
 * @param {ScopeState} scope
 * @param {Edge} edge
 */
async function planTarget({ runtime }, edge) {
  await runtime.linker.prepare([edge]);
  return runtime.linkTo(edge);
}

/**
 * @param {Edge} edge
 * @param {Instance} source
 */
async function lazy(edge, source) {
  const { scope, parts } = source;
  // A disposer may still use what it depends on, lazily too.
  const built = scope.state === 'disposed' && stillThere(scope, scope.runtime.plannedLinkTo(edge));
  if (built) return built.value;
  scope.guard();
  const options = { parts: parts === scope.owned ? parts : undefined, harmless: !scope.parent };
  return deliver(await follow(edge, source, scope, () => planTarget(scope, edge), options));
}

/**
 * What a link gives, if that needs no build and nothing of it has been released.
 * @param {ScopeState} scope
 * @param {Link | undefined} link
 * @returns {{ value: unknown } | false}
 */
function stillThere(scope, link) {
  if (link?.node.kind === 'collection') {
    const members = link.recipe.links.map((member) => stillThere(scope, member));
    return members.every(Boolean) && { value: Object.freeze(members.map((member) => member && member.value)) };
  }
  const home = link?.recipe.lifetime === 'singleton' ? scope.root : scope;
  const instance = link?.recipe.shared && home.instances.get(link.recipe.key);
  return instance && (instance.flags & (DONE | RELEASED)) === DONE ? { value: deliver(instance) } : false;
}

/**
 * @param {Edge} edge
 * @param {Instance} source
 * @param {object} [overrides]
 */
async function construct(edge, source, overrides = {}) {
  const { scope } = source;
  demand(isRecord(overrides), `'${edge.code}' takes {name: value}`);
  scope.guard();
  const given = scope.runtime.linker.graph.nodeAt(edge)?.kind === 'factory' ? overrides : undefined;
  const plan = () => planConstruction(scope, edge, overrides);
  return deliver(await follow(edge, source, scope, plan, { overrides: given, harmless: true }));
}

/**
 * @param {Edge} edge
 * @param {Instance} source
 * @param {Readonly<Record<string, unknown>>} values
 * @param {(value: any) => unknown} work
 */
async function inScope(edge, source, values, work) {
  demand(isRecord(values ?? {}) && isFunction(work), `'${edge.code}' takes {code: value} and a function`);
  const job = runJob(edge, source, source.scope.open(values ?? {}, edge.target.code, true), work);
  for (let scope = /** @type {ScopeState | undefined} */ (source.scope); scope; scope = scope.parent) {
    (scope.jobs ??= new Work()).add(job);
  }
  return job;
}

/**
 * @param {Edge} edge
 * @param {Instance} source
 * @param {ScopeState} scope The job's own.
 * @param {(value: any) => unknown} work
 */
async function runJob(edge, source, scope, work) {
  const { config, faces } = scope.runtime;
  const task = async () => {
    const { value } = await follow(edge, source, scope, () => planTarget(scope, edge), { parts: scope.owned });
    return work(value);
  };
  let result;
  try {
    result = await (config.host.runInScope?.(faces.scopeFor(scope), task) ?? task());
    // It outlasted the drain, and what it did may have been rolled back under it.
    if (source.scope.state === 'disposed') throw source.scope.refusal();
  } catch (error) {
    // A disposer's failure goes out as an event; the caller needs the first cause.
    await dispose(scope).catch(ignore);
    throw error;
  }
  await dispose(scope);
  return result;
}
