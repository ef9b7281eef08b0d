// Builds the object for a planned link. There is one way to do that, for `get` and `getSync` alike:
//
// 1. `obtain` gives the singleton or scoped instance if there is one, and otherwise begins a new instance.
// 2. `gather` obtains each dependency in turn, by these same steps.
// 3. `construct` calls the class or factory, and ownership.mjs decides whose the result is.
// 4. `finish` runs the recipe's steps: `init`, listing for disposal, hooks, wrappers and freezing.
// 5. `complete` marks the instance as done. If any step throws, `abandon` disposes what was built for it instead.
//
// A step gives a promise only when user code did. Its `…Later` twin then waits, and resumes where it stopped.
import { allInOrder, isMadeBy, isPromise } from '../base/values.mjs';
import { discardParts } from './discards.mjs';
import { frozenShapeOf } from './frozen-writes.mjs';
import { DONE, Instance, RUNNING, cannotBuild, faultOf } from './instance.mjs';
import { beginCall, claim, claimGiven, endCall } from './ownership.mjs';
import { finishPlain } from './plain-classes.mjs';

/** @import { Link, Recipe } from './recipe.mjs' */
/** @import { ScopeState } from './scope-state.mjs' */

/** @typedef {Record<string, unknown>} Deps */

/**
 * Gives the instance for a link. It is either done or `pending`.
 * @param {Link} link
 * @param {Instance | undefined} holder
 * @param {ScopeState} scope
 * @param {Instance[] | undefined} parts Where a `$$` is listed. With none, the caller owns it.
 * @param {object} [overrides]
 * @returns {Instance}
 */
export function obtain(link, holder, scope, parts, overrides) {
  const { recipe } = link;
  if (recipe.singleton) return recipe.singleton;
  if (recipe.shared) {
    if (recipe.lifetime === 'singleton') scope = scope.root;
    const known = scope.instances.get(recipe.key);
    if (known?.done || known?.pending) return known;
    if (known) throw faultOf(known, 'E_CYCLE', `Cyclic dependency detected: '${link.node.code}' asks for itself`);
    parts = scope.owned;
  }
  const instance = new Instance(link, holder, scope, (recipe.lifetime !== 'unowned' && parts) || []);
  if (recipe.shared) scope.instances.set(recipe.key, instance);
  try {
    const pending = gather(instance, startingDeps(recipe, overrides), 0);
    if (pending) instance.pending = pending.catch(abandon.bind(undefined, instance));
  } catch (error) {
    abandon(instance, error);
  }
  return instance;
}

/**
 * A singleton's object is filled once, so it is made as a hash table. V8 keeps only about 1,500 shapes that start
 * from `{}`; once a large application has used them up, every scope pays for new ones.
 * @param {Recipe} recipe
 * @param {object} [overrides]
 * @returns {Deps}
 */
function startingDeps({ blank, lifetime, positional }, overrides) {
  if (positional) return /** @type {any} */ (overrides ? Object.assign([], overrides) : []);
  if (blank || overrides) return { ...blank, ...overrides };
  return lifetime === 'singleton' ? Object.setPrototypeOf(Object.create(null), Object.prototype) : {};
}

/**
 * @param {Instance} instance
 * @param {Deps} deps
 * @param {number} from
 * @returns {Promise<void> | void}
 */
function gather(instance, deps, from) {
  const { links } = instance.link.recipe;
  for (let index = from; index < links.length; index++) {
    const link = links[index];
    const dependency = obtain(link, instance, instance.scope, instance.parts);
    if (dependency.pending) return gatherLater(instance, deps, index, dependency, from === 0);
    deps[link.name] = dependency.value;
  }
  return instance.scope.reordered ? constructBesideLazyLinks(instance, deps) : construct(instance, deps);
}

/**
 * This stands apart from `gather`, whose every call would otherwise pay for these closures.
 * @param {Instance} instance
 * @param {Deps} deps
 * @param {number} index
 * @param {Instance} dependency A pending one.
 * @param {boolean} isFirst Whether it is the first that is waited for.
 */
function gatherLater(instance, deps, index, dependency, isFirst) {
  const concurrent = isFirst && instance.scope.runtime.config.concurrency;
  const { links } = instance.link.recipe;
  const pending = /** @type {Promise<void>} */ (dependency.pending);
  const ready = concurrent ? allInOrder([pending, ...beginSingletons(instance, links.slice(index + 1))]) : pending;
  return ready.then(() => {
    deps[links[index].name] = dependency.value;
    return gather(instance, deps, index + 1);
  });
}

/**
 * Begins the singletons that some links need, so that none of them waits for an earlier sibling.
 * @param {Instance} holder
 * @param {Link[]} links
 */
function beginSingletons(holder, links) {
  const builds = [];
  const seen = new Set();
  for (const link of links) {
    if (seen.has(link.recipe) || link.recipe.singleton) continue;
    seen.add(link.recipe);
    try {
      if (link.recipe.lifetime === 'singleton') builds.push(obtain(link, holder, holder.scope, undefined).pending);
      else for (const below of link.recipe.links) links.push(below);
    } catch (error) {
      builds.push(Promise.reject(error));
      break;
    }
  }
  return builds;
}

/**
 * Its code may call a lazy link that another object holds. early-calls.mjs must then know who is waiting for that.
 * @param {Instance} instance
 * @param {Deps} deps
 */
function constructBesideLazyLinks(instance, deps) {
  const { lifecycle, lifetime, make } = instance.link.recipe;
  const mayWait = lifecycle.init || (make && lifetime === 'singleton');
  if (!mayWait) return construct(instance, deps);
  return instance.scope.runtime.callers.run(instance, () => construct(instance, deps));
}

/**
 * @param {Instance} instance
 * @param {Deps} deps
 */
function construct(instance, deps) {
  const { recipe } = instance.link;
  const { make, supply, type, isClass } = recipe;
  if (supply) {
    claimGiven(instance, supply(deps, instance));
    return finish(instance, 0, 0);
  }
  const since = instance.scope.runtime.events.now();
  if (!isClass) beginCall(instance, deps);
  instance.flags |= RUNNING;
  let made;
  try {
    made = make ? make(deps) : new recipe.factory(deps);
  } catch (cause) {
    throw cannotBuild(instance, cause);
  }
  if (recipe.isPlain && finishPlain(instance, made)) return complete(instance, since);
  const isNew = type !== undefined && isMadeBy(made, type);
  // A constructor seldom returns another object, so nothing was noted beforehand.
  if (isClass && !isNew) beginCall(instance, deps);
  if (!isNew && isPromise(made)) return constructLater(instance, made, since);
  claim(instance, made, isNew);
  return finish(instance, 0, since);
}

/**
 * @param {Instance} instance
 * @param {Promise<unknown>} promise
 * @param {number} since
 */
async function constructLater(instance, promise, since) {
  let made;
  try {
    made = await promise;
  } catch (cause) {
    throw cannotBuild(instance, cause);
  }
  claim(instance, made, false);
  return finish(instance, 0, since);
}

/**
 * @param {Instance} instance
 * @param {number} index
 * @param {number} since
 * @returns {Promise<void> | void}
 */
function finish(instance, index, since) {
  const { steps } = instance.link.recipe;
  while (index < steps.length) {
    const pending = steps[index++](instance);
    if (pending) return pending.then(finish.bind(undefined, instance, index, since));
  }
  complete(instance, since);
}

/**
 * @param {Instance} instance
 * @param {number} since
 */
function complete(instance, since) {
  const { recipe, node } = instance.link;
  instance.flags |= DONE;
  instance.pending = undefined;
  recipe.built = true;
  // A singleton must not keep alive the request that first needed it.
  if (recipe.shared) instance.holder = undefined;
  if (recipe.lifetime === 'singleton') recipe.singleton = instance;
  else if (recipe.freezes) recipe.shape ??= frozenShapeOf(instance.raw);
  if (since) instance.scope.runtime.events.timed('build', node.code, since);
}

/**
 * @param {Instance} instance
 * @param {unknown} error
 * @returns {never}
 */
function abandon(instance, error) {
  const { scope, link } = instance;
  if (link.recipe.shared) scope.instances.delete(link.recipe.key);
  if (link.recipe.lifetime === 'singleton') scope.fail(error);
  endCall(instance);
  discardParts(instance, error);
  throw error;
}
