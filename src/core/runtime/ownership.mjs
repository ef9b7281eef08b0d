// Whose object is this? All answers are here: who built a value and who only hands it on, who freezes it, and who
// disposes it. order.mjs says in what order.
//
// An object has one owner: the first instance whose factory gave it, or else whoever gave it to the container.
import { messageOf } from '../base/errors.mjs';
import { alwaysCreates, onlyPicks } from '../modules/functions.mjs';
import { ASYNC_DISPOSE, DISPOSE, hasMethod, isEmitter, isObject } from '../base/values.mjs';
import { DISPOSED_ELSEWHERE, EXPOSED, HANDED_ON, Instance, LISTED, RELEASED, isRequested } from './instance.mjs';
import { Mark } from './marks.mjs';
import { noteUse } from './order.mjs';
import { isForeign, reachableFrom, surveyGiven, surveyPlatform } from './reach.mjs';

/** @import { Owner } from './marks.mjs' */
/** @import { ScopeState } from './scope-state.mjs' */

/** @type {Owner} Owns what was given, and what needs no disposal. Unlike an instance, it keeps nothing else alive. */
const CALLER = { flags: 0 };

/**
 * Makes `owner` the owner of an object, or else gives the one that it has. An object that was released may be leased
 * out again, as pools do.
 * @param {object} object
 * @param {Owner} owner
 * @param {Owner} [lessee] A caller of the same factory, whose release of the object cannot be seen.
 */
function take(object, owner, lessee) {
  const former = Mark.read(object);
  if (former && former !== lessee && !(former.flags & RELEASED)) return former;
  Mark.write(object, owner, former);
}

/** @type {WeakMap<object, number>} When a disposable object was built for a caller, and when a factory was called. */
const moments = new WeakMap();
let clock = 0;

/** The prototypes of the inert classes that are not to be frozen. */
const unfrozenTypes = new WeakSet();

/** @param {object} object */
function isOfUnfrozenType(object) {
  try {
    return unfrozenTypes.has(Object.getPrototypeOf(object));
  } catch {
    return false;
  }
}

/** @param {Instance} instance */
const isScopeOwned = ({ parts, scope }) => parts === scope.owned;

/** @param {unknown} value */
const symbolDisposerOf = (value) =>
  hasMethod(value, ASYNC_DISPOSE) ? ASYNC_DISPOSE : hasMethod(value, DISPOSE) ? DISPOSE : undefined;

/**
 * Takes a value that no factory built: an export, a provided value, a mock or a scope's value. It stays its giver's
 * for good, since other scopes and containers may have been given it too.
 * @param {Instance} instance
 * @param {unknown} value
 */
export function claimGiven(instance, value) {
  instance.raw = instance.value = value;
  if (!isObject(value)) return;
  take(value, CALLER);
  // A singleton may keep it in a private field, and give out its members.
  if (instance.link.recipe.lifetime === 'singleton') instance.scope.runtime.given.push(value);
}

/**
 * What some values, a factory's module and its scope's values hold.
 * @param {Instance} instance
 * @param {object} values
 */
function heldBy({ link: { node, recipe }, scope }, values) {
  const roots = [...Object.values(values), node.record?.namespace, ...scope.allValues()];
  // A factory that has only ever made its own must not pay for the size of a cache.
  return reachableFrom(roots, recipe.built && !recipe.exposes);
}

/**
 * Whether a factory's result may be another's though it has no mark, and so must be looked for.
 * @param {Instance} instance
 */
function mayHandOn({ link: { recipe }, scope }) {
  if (recipe.creates === undefined) {
    recipe.creates = alwaysCreates(recipe.factory);
    recipe.picks = !recipe.creates && onlyPicks(recipe.factory);
    if (!recipe.creates) surveyPlatform(scope.runtime.config.host);
  }
  if (!recipe.creates && scope.runtime.given.length) surveyGiven(scope.runtime.given.splice(0));
  return !recipe.creates;
}

/**
 * Notes what others hold as a factory gets them. Only that tells an object that it hands on from one that it creates
 * and registers with them.
 * @param {Instance} instance
 * @param {object} values Its dependencies, or what a deferred link gives it while it runs.
 */
export function noteHeld(instance, values) {
  const { recipe } = instance.link;
  if (instance.raw || recipe.isClass || !mayHandOn(instance) || recipe.picks) return;
  if (!instance.held) moments.set(instance, ++clock);
  (instance.held ??= []).push(...heldBy(instance, values));
}

/**
 * Takes what a factory gave, and decides whether it is the factory's own.
 * @param {Instance} instance
 * @param {unknown} made
 * @param {object | undefined} deps None for an instance of the factory's own class, which needs no search.
 */
export function claim(instance, made, deps) {
  const before = instance.held;
  instance.held = undefined;
  instance.raw = instance.value = made;
  if (!isObject(made)) return void (instance.link.recipe.mayNeedDisposal = false);
  if (!deps) noteClass(instance);
  else if (mayHandOn(instance) && !Mark.read(made)) instance.flags |= search(instance, deps, before);
  if (instance.flags & EXPOSED) instance.link.recipe.exposes = true;
  if (instance.flags & HANDED_ON) return;
  const { caller } = instance.link.recipe;
  // It asked for a new object as it ran, so it is that object's caller. Freezing was settled by then.
  const requested = before && Number(moments.get(made)) > Number(moments.get(instance)) && moments.delete(made);
  if (requested) instance.flags |= EXPOSED;
  const owner = take(made, isScopeOwned(instance) ? instance : caller, requested ? Mark.read(made) : caller);
  if (owner) handOn(instance, owner);
}

/**
 * A class is inert if nothing is to be done to its instances but to freeze them, or not even that. The first speaks for
 * all, which then need no mark: another factory that hands one on cannot harm it.
 * @param {Instance} instance
 */
function noteClass({ raw, link: { recipe }, scope }) {
  if (recipe.built) return;
  recipe.inert =
    recipe.bare &&
    !symbolDisposerOf(raw) &&
    !isEmitter(raw) &&
    !ArrayBuffer.isView(raw) &&
    !scope.runtime.config.hardener;
  if (recipe.inert && !recipe.freezes) unfrozenTypes.add(recipe.factory.prototype);
}

/**
 * What `claim`, `list` and `freeze` come to for an instance of an inert class that its caller will own.
 * @param {Instance} instance
 * @param {unknown} made
 */
export function claimInert(instance, made) {
  if (isScopeOwned(instance)) return false;
  instance.raw = instance.value = made;
  instance.parts.push(instance);
  if (instance.link.recipe.freezes) freezeNow(instance);
  return true;
}

/**
 * @param {Instance} instance
 * @param {object} deps
 * @param {WeakSet<object>[]} [before] From `noteHeld`.
 */
function search(instance, deps, before) {
  const { raw, link } = instance;
  const disposable = Boolean(symbolDisposerOf(raw));
  link.recipe.mayNeedDisposal = disposable || (link.recipe.built && link.recipe.mayNeedDisposal);
  const hasIt = (/** @type {WeakSet<object>} */ members) => members.has(raw);
  if (link.recipe.picks || isForeign(raw) || before?.some(hasIt)) return HANDED_ON | EXPOSED;
  if (isOfUnfrozenType(raw)) return EXPOSED;
  if (!heldBy(instance, deps).some(hasIt)) return 0;
  return before || !disposable ? EXPOSED : HANDED_ON | EXPOSED;
}

/**
 * @param {Instance} instance
 * @param {Owner} owner
 */
function handOn(instance, owner) {
  instance.flags |= HANDED_ON | EXPOSED;
  if (!(owner instanceof Instance)) return;
  const { scope, link } = instance;
  const { config, events } = scope.runtime;
  if (owner.scope === scope && owner.flags & LISTED) noteUse(instance, owner);
  const related = owner.scope.root === scope.root || config.borrowed.size > 0;
  if (!related || !link.recipe.lifecycle.dispose || !disposerOf(owner)) return;
  instance.flags |= DISPOSED_ELSEWHERE;
  const { code } = link.node;
  events.warn(code, `'${code}' only hands on '${owner.link.node.code}', so its own dispose is not called`);
}

/**
 * Takes what a hook or a wrapper made of a value.
 * @param {Instance} instance
 * @param {unknown} value
 */
export function replace(instance, value) {
  if (value === instance.value) return;
  instance.value = value;
  if (!isObject(value) || value === instance.raw) return;
  const owner = instance.link.recipe.shared ? instance : CALLER;
  if (isForeign(value) || take(value, owner)) instance.flags |= EXPOSED;
}

/**
 * From here on it is stopped and disposed, even if a later step fails. A scope does not keep a `$$` that needs neither.
 * @param {Instance} instance
 */
export function list(instance) {
  const { raw, scope, parts } = instance;
  if (parts !== scope.owned) {
    const isOwnResult = isRequested(instance) && !(instance.flags & HANDED_ON);
    if (isOwnResult && symbolDisposerOf(raw)) moments.set(raw, ++clock);
    return void parts.push(instance);
  }
  const { shared, lifecycle } = instance.link.recipe;
  if (shared || lifecycle.stop || disposerOf(instance)) {
    parts.push(instance);
    instance.flags |= LISTED;
    if (lifecycle.stop) scope.stoppable = true;
  } else if (isObject(raw) && !(instance.flags & HANDED_ON)) Mark.write(raw, CALLER, instance);
}

/**
 * After a failed build. What did not get as far as a list is nobody's.
 * @param {Instance} instance
 */
export function disown(instance) {
  if (isScopeOwned(instance) && !(instance.flags & LISTED)) instance.flags |= RELEASED;
}

/**
 * The method or function that disposes an instance. One that the application named is called on what is handed on too,
 * as for a pool's lease, unless the owner has a disposer of its own.
 * @param {Instance} instance
 */
export function disposerOf({ flags, raw, link }) {
  if (flags & DISPOSED_ELSEWHERE) return undefined;
  return link.recipe.lifecycle.dispose ?? (flags & HANDED_ON ? undefined : symbolDisposerOf(raw));
}

/** @param {Instance} instance */
export function freeze(instance) {
  const { raw, value, flags, link } = instance;
  if (flags & EXPOSED || !isObject(value)) return;
  // A wrapper passes freezing on to what it wraps.
  if (!link.recipe.lifecycle.freeze && (isEmitter(value) || (raw !== value && isEmitter(raw)))) return;
  freezeNow(instance);
}

/** @param {Instance} instance */
function freezeNow(instance) {
  const { value, link } = instance;
  const { config, events } = instance.scope.runtime;
  const { hardener } = config;
  try {
    if (hardener) return replace(instance, hardener(value) ?? value);
    // Object.freeze refuses these too, but only after it has made them inextensible.
    if (!link.recipe.inert && ArrayBuffer.isView(value)) throw 'it is a typed array';
    Object.freeze(value);
  } catch (cause) {
    events.warn(link.node.code, `'${link.node.code}' is not frozen: ${messageOf(cause)}`);
  }
}

/**
 * Lends a fork the singletons built so far. They stay the lender's.
 * @param {ScopeState} root
 * @param {Map<string, unknown>} borrowed
 */
export function lendSingletons({ instances }, borrowed) {
  for (const [key, { done, link, value }] of instances) if (done && link.recipe.factory) borrowed.set(key, value);
}
