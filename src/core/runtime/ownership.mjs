// Decides whether a factory's result is its own, or only handed on. Only its own is frozen and disposed.
//
// 1. Whatever a container builds or is given gets a mark. A result that has one is handed on.
// 2. Otherwise the factory's source may show that the result is new, or that it is a member of something else.
// 3. Otherwise the result is looked for in what the factory can reach. What was there before the call is handed on.
//    What is there only afterwards, the factory has created and stored: it is disposed, but not frozen.
import { isFunction, isObject, symbolDisposerOf } from '../base/values.mjs';
import { refusesFreezing } from './freezing.mjs';
import { Holdings, LIMIT, isAmbient, noteGivenValues } from './holdings.mjs';
import { CUT_SHORT, HANDED_ON, Instance, LISTED, OWNER_DISPOSES, RELEASED, SHARED, isRequested } from './instance.mjs';
import { Mark } from './marks.mjs';
import { hold } from './open-scopes.mjs';
import { noteUse } from './order.mjs';
import { flagsByClass } from './plain-classes.mjs';

/**
 * @typedef {object} Call What is noted while a factory runs whose source does not tell what it gives.
 * @property {unknown[][]} roots What it can reach: dependencies, lazy results, scope values and its module's exports.
 * @property {Holdings} [before] What those held when it got them.
 * @property {WeakSet<object>} asked The disposable objects that were built for a caller in the meantime.
 */

/** The mark of what was given. What is built is marked with its node, or with its instance if a scope must end it. */
const GIVEN = {};
const ANOTHERS = HANDED_ON | SHARED;

/** @type {Set<Call['asked']>} One for each factory that is running. */
const running = new Set();

/**
 * Takes an export, a provided value, a mock or a scope's value. It stays its giver's for good.
 * @param {Instance} instance
 * @param {unknown} value
 */
export function claimGiven(instance, value) {
  instance.raw = instance.value = value;
  if (!isObject(value)) return;
  const owner = Mark.read(value);
  if (!owner || (owner instanceof Instance && owner.flags & RELEASED)) Mark.write(value, GIVEN);
  // A singleton may keep it in a private field, and give out its members.
  if (instance.link.recipe.lifetime === 'singleton') instance.scope.runtime.given.push(value);
}

/**
 * @param {Instance} instance Its factory is about to be called.
 * @param {object} deps
 */
export function beginCall(instance, deps) {
  const { link, scope } = instance;
  const { origin, freezes, lifecycle, isClass } = link.recipe;
  if (origin === 'new' || origin === 'member' || (!freezes && lifecycle.dispose !== undefined)) return;
  const before = origin === 'unknown' && !isClass ? new Holdings() : undefined;
  instance.call = { roots: [], before, asked: new WeakSet() };
  running.add(instance.call.asked);
  if (origin === 'unknown') noteGivenValues(scope.runtime);
  noteReachable(instance, [...Object.values(deps), link.node.record?.namespace, ...scope.allValues()]);
}

/** @type {(instance: Instance, values: unknown[]) => void} */
export function noteReachable({ call }, values) {
  call?.roots.push(values);
  call?.before?.read(values);
}

/** @param {Instance} instance */
export function endCall(instance) {
  if (instance.call) running.delete(instance.call.asked);
  instance.call = undefined;
}

/**
 * Takes what a factory gave.
 * @param {Instance} instance
 * @param {unknown} made
 * @param {boolean} isNew It is an instance of the factory's own class.
 */
export function claim(instance, made, isNew) {
  instance.raw = instance.value = made;
  if (isObject(made)) {
    const owner = Mark.read(made);
    instance.flags |= owner ? compareWith(owner, instance) : isNew ? 0 : search(instance);
    if (!(instance.flags & (HANDED_ON | CUT_SHORT))) Mark.write(made, instance.link.node);
  }
  endCall(instance);
}

/** @type {(owner: object, instance: Instance) => number} The flags for a result that already has a mark. */
function compareWith(owner, instance) {
  const { raw, scope, call, link } = instance;
  const { dispose } = link.recipe.lifecycle;
  // A factory owns what it asked for as it ran, and what it leases out again after a caller had it.
  if (!(owner instanceof Instance)) return owner === link.node || call?.asked.has(raw) ? SHARED : ANOTHERS;

  const theirs = disposerOf(owner);
  if (owner.flags & RELEASED) {
    // An object that was disposed may be leased out again, as pools do.
    if (!theirs || owner.link.recipe.lifecycle.dispose) return SHARED | search(instance);
    if (dispose === undefined)
      warn(instance, "gave an object that was already disposed. If it is another's, say dispose: false");
    return SHARED;
  }
  if (owner.scope === scope) noteUse(instance, owner);
  const isRelated = owner.scope.root === scope.root || scope.runtime.config.borrowed.size > 0;
  const methodFor = (/** @type {any} */ disposer) => (isFunction(disposer) ? disposer : owner.raw[disposer]);
  if (!dispose || !theirs || !isRelated || methodFor(dispose) !== methodFor(theirs)) return ANOTHERS;
  warn(instance, `only hands on '${owner.link.node.code}', which calls the same dispose, so that is called once`);
  return ANOTHERS | OWNER_DISPOSES;
}

/** @type {(instance: Instance) => number} The flags for a result that has no mark. */
function search(instance) {
  const { raw, call, link, scope, pending } = instance;
  const { origin, freezes, lifecycle } = link.recipe;
  if (!call) return origin === 'member' ? ANOTHERS : 0;
  // A wrong answer would close somebody's client or leak one, so for this question there is no limit.
  const mayDispose = origin === 'unknown' && lifecycle.dispose === undefined && symbolDisposerOf(raw);
  if (!mayDispose && (!freezes || refusesFreezing(instance))) return 0;
  if (call.before?.holders.has(raw)) return ANOTHERS;

  const now = new Holdings().read(call.roots.flat(), mayDispose ? Infinity : LIMIT, raw);
  if (!now.holders.has(raw)) {
    if (origin === 'unknown' && isAmbient(raw, scope.runtime)) return ANOTHERS;
    if (origin === 'unknown' && flagsByClass(raw)) return flagsByClass(raw);
    if (now.holders.size > LIMIT && link.recipe.lifetime !== 'singleton')
      warn(instance, 'is looked for in all that its dependencies hold, which is slow. Name its dispose to avoid that');
    return now.unread.size || call.before?.hasShrunk() ? CUT_SHORT : 0;
  }
  if (!mayDispose || call.before?.lacked(raw, now, Boolean(pending))) return SHARED;
  warn(
    instance,
    'is not disposed, since a dependency may have held it before. Name its dispose, or say dispose: false',
  );
  return ANOTHERS;
}

/** @type {(instance: Instance, text: string) => void} */
const warn = ({ scope, link: { node } }, text) =>
  scope.runtime.events.warn(node.code, `'${node.code}' ${text}`, 'dispose');

/** @type {(instance: Instance, value: unknown) => void} Takes what a hook or a wrapper made of a value. */
export function replace(instance, value) {
  if (value === instance.value) return;
  const { raw, scope } = instance;
  instance.value = value;
  if (!isObject(value) || value === raw) return;
  if (Mark.read(value) || isAmbient(value, scope.runtime)) instance.flags |= SHARED;
  else Mark.write(value, isObject(raw) && Mark.read(raw) === instance ? instance : GIVEN);
}

/**
 * From here on it is stopped and disposed, even if a later step fails. A scope does not keep a `$$` that needs neither.
 * @param {Instance} instance
 */
export function list(instance) {
  const { raw, scope, parts, flags, link } = instance;
  if (parts !== scope.owned) {
    if (running.size && isRequested(instance) && !(flags & HANDED_ON) && symbolDisposerOf(raw))
      for (const asked of running) asked.add(raw);
    return void parts.push(instance);
  }
  const { shared, lifetime, lifecycle } = link.recipe;
  const needsEnding = lifetime === 'singleton' || lifecycle.stop || disposerOf(instance);
  if (!shared && !needsEnding) return;
  parts.push(instance);
  instance.flags |= LISTED;
  if (!needsEnding) return;
  hold(instance);
  if (isObject(raw) && !(flags & HANDED_ON)) Mark.write(raw, instance);
}

/**
 * The method or function that disposes an instance, if any does.
 * @param {Instance} instance
 */
export function disposerOf({ flags, raw, link }) {
  const named = link.recipe.lifecycle.dispose;
  if (named === false || flags & OWNER_DISPOSES) return undefined;
  return named ?? (flags & HANDED_ON ? undefined : symbolDisposerOf(raw));
}
