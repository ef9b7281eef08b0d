import { SCOPED, SINGLETON, TRANSIENT } from '../plan/node.mjs';
import { isMadeBy, isPromise } from '../../modules/values.mjs';
import { Instance } from './instance.mjs';
import { buildPlain, isPlain } from './plain.mjs';
import { cannotBuild, faultOf, harden, relays, stepsFor } from './steps.mjs';

/** @import { LinkError } from '../../container/errors.mjs' */
/** @import { Detour, Edge, Site } from '../internal.js' */
/** @import { Node } from '../plan/node.mjs' */

/**
 * In place of a literal: after thousands of singletons V8 would take every array from that literal
 * to be long-lived, and each scope would cost five times as much.
 * @param {Instance[]} instances
 */
const listOf = (...instances) => instances;

// Each function here returns a promise only when user code did, and resumes where it stopped.

/**
 * The instance for an edge of a planned graph: built, or `pending`.
 * @param {Edge} edge
 * @param {Site} site
 * @param {Detour} [detour] Where the shortcut stopped.
 * @returns {Instance}
 */
export function obtain(edge, site, detour) {
  const { node } = edge;
  const { lifetime } = node;
  const scope = lifetime === SINGLETON ? site.scope.root : site.scope;
  const shared = lifetime <= SCOPED;
  const known = shared && scope.instances.get(node.key);
  if (known) {
    if (known.done || known.pending) return known;
    throw faultOf(known, 'E_CYCLE', `Cyclic dependency detected: '${node.code}' asks for itself`);
  }
  const instance = new Instance(edge, site, scope, shared ? scope.owned : (lifetime === TRANSIENT && site.owned) || []);
  if (shared) scope.instances.set(node.key, instance);
  else if (node.plain && !detour && !instance.keeper && !scope.linker.events.listening) {
    try {
      instance.value = buildPlain(node, scope.linker);
      return instance;
    } catch (thrown) {
      detour = /** @type {Detour} */ (thrown);
    }
  }
  try {
    const pending = gather(instance, detour?.deps ?? startingDeps(node), detour?.index ?? 0, detour);
    if (pending) instance.pending = pending.catch((error) => abandon(instance, site, error));
  } catch (error) {
    abandon(instance, site, /** @type {LinkError} */ (error));
  }
  return instance;
}

/**
 * A singleton's object is filled once, so it is made as a hash table. V8 keeps only about 1,500 shapes that start
 * from `{}`; once a large application has used them up, every scope pays for new ones.
 * @param {Node} node
 * @returns {Record<string, unknown>}
 */
const startingDeps = ({ special, lifetime }) =>
  special ? { ...special } : lifetime === SINGLETON ? Object.setPrototypeOf(Object.create(null), Object.prototype) : {};

/**
 * @param {Instance} instance
 * @param {Record<string, unknown>} deps
 * @param {number} index
 * @param {Detour} [detour]
 * @returns {Promise<void> | void}
 */
function gather(instance, deps, index, detour) {
  const edges = /** @type {Edge[]} */ (instance.node.edges);
  for (; index < edges.length; index++) {
    const dependency = obtain(edges[index], instance, index === detour?.index ? detour.inner : undefined);
    if (dependency.pending) {
      return dependency.pending.then(() => {
        deps[edges[index].name] = adopt(instance, dependency);
        return gather(instance, deps, index + 1);
      });
    }
    deps[edges[index].name] = adopt(instance, dependency);
  }
  return construct(instance, deps, detour?.replay);
}

/**
 * Notes that `site` must be disposed before `dependency`, and gives the value.
 * @param {Site} site
 * @param {Instance} dependency
 */
export function adopt({ keeper, scope }, dependency) {
  if (keeper && dependency.keeper === dependency && dependency.scope === scope) {
    if (keeper.needs) keeper.needs.push(dependency);
    else keeper.needs = listOf(dependency);
  }
  return dependency.value;
}

/**
 * @param {Instance} instance
 * @param {Record<string, unknown>} deps
 * @param {Detour['replay']} replay
 */
function construct(instance, deps, replay) {
  const { node } = instance;
  const { factory, supply } = node;
  const since = factory ? instance.scope.linker.events.now() : 0;
  if (supply) return accept(instance, deps, supply(deps, instance), since);
  let made;
  try {
    made = replay ? replay() : node.constructible ? new factory(deps) : factory(deps);
  } catch (cause) {
    throw cannotBuild(instance, cause);
  }
  if (!isPromise(made)) return accept(instance, deps, made, since);
  return made.then(
    (raw) => accept(instance, deps, raw, since),
    (cause) => {
      throw cannotBuild(instance, cause);
    },
  );
}

/**
 * @param {Instance} instance
 * @param {Record<string, unknown>} deps
 * @param {unknown} raw
 * @param {number} since
 */
function accept(instance, deps, raw, since) {
  const { node, scope } = instance;
  instance.raw = instance.value = raw;
  instance.relayed = Boolean(node.factory) && relays(scope.linker, node, deps, raw, scope.unfrozen);
  return finish(instance, 0, since);
}

/**
 * @param {Instance} instance
 * @param {number} index
 * @param {number} since
 * @returns {Promise<void> | void}
 */
function finish(instance, index, since) {
  const {
    node,
    scope: { linker },
  } = instance;
  const steps = (node.steps ??= stepsFor(node, linker.config));
  while (index < steps.length) {
    const pending = steps[index++](instance);
    if (pending) return pending.then(() => finish(instance, index, since));
  }
  if (node.freezes && !instance.relayed) instance.value = harden(linker, node, instance.value);
  if (!node.built) {
    node.plain = isPlain(instance, steps.length);
    node.fresh = node.constructible && !instance.relayed && isMadeBy(instance.raw, node.factory);
  }
  if (node.lifetime === SINGLETON) {
    node.singleton = instance.value;
    for (const value of [instance.raw, instance.value]) if (Object(value) === value) linker.shared.add(value);
  } else if (node.lifetime === SCOPED && !node.freezes)
    (instance.scope.unfrozen ??= []).push(instance.raw, instance.value);
  instance.done = node.built = true;
  // A singleton must not keep alive the request that first needed it.
  instance.parent = instance.pending = undefined;
  linker.events.timed('build', node.code, since);
}

/**
 * @param {Instance} instance
 * @param {Site} site
 * @param {LinkError} error
 * @returns {never}
 */
function abandon({ node, scope, owned }, site, error) {
  if (node.lifetime <= SCOPED) scope.instances.delete(node.key);
  else if (owned !== site.owned) scope.discard(owned);
  if (node.lifetime === SINGLETON) scope.fail(error);
  throw error;
}
