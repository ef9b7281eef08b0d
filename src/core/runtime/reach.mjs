// Finds what can be reached through the data of some objects. It calls no getter but a compiled module's exports.
import { isEmitter, isFunction, isObject } from '../base/values.mjs';

/** @import { Host } from '../base/types.js' */

const MAX_LEVELS = 4;
const MAX_MEMBERS = 1000;

/** The globals, the built-ins, exports and provided values, with their members. */
const foreign = new WeakSet();
const surveyed = new WeakSet();
/** @type {WeakMap<object, WeakSet<object>>} What each object had when it was first seen with too many members. */
const vast = new WeakMap();

/**
 * @param {object} object
 * @param {(member: object, key?: string | symbol) => void} visit
 * @param {number} [limit]
 * @returns {number} How many it has.
 */
function eachMember(object, visit, limit = Infinity) {
  let count = 0;
  try {
    const entries = object instanceof Map || object instanceof Set ? object : undefined;
    const keys = ArrayBuffer.isView(object) ? [] : Reflect.ownKeys(object);
    count = keys.length + (entries?.size ?? 0);
    for (const member of entries?.values() ?? []) {
      if (--limit < 0) break;
      if (isObject(member)) visit(member);
    }
    const isCompiled = Object.hasOwn(object, '__esModule');
    for (const key of keys) {
      if (--limit < 0) break;
      const member = isCompiled ? Reflect.get(object, key) : Reflect.getOwnPropertyDescriptor(object, key)?.value;
      if (isObject(member)) visit(member, key);
    }
  } catch {
    // A proxy that refuses, or an export that is not initialised yet.
  }
  return count;
}

/**
 * The roots and their members, then level by level what lies below, within bounds.
 * @param {unknown[]} roots
 * @param {boolean} [recalls] Whether a vast object is read only once.
 * @returns {[Set<object>, ...WeakSet<object>[]]} What was found, then what is recalled.
 */
export function reachableFrom(roots, recalls) {
  /** @type {object[]} */
  let level = roots.filter(isObject);
  const found = new Set(level);
  const recalled = [];
  let budget = MAX_MEMBERS;
  for (let depth = 0; depth < MAX_LEVELS && level.length; depth++) {
    /** @type {object[]} */
    const next = [];
    /** @type {Parameters<typeof eachMember>[1]} */
    const visit = (member, key) => {
      if (found.has(member)) return;
      found.add(member);
      // What lies inside these is their own business, and can be vast.
      if (typeof key !== 'symbol' && !isFunction(member) && !isEmitter(member)) next.push(member);
    };
    for (const object of level) {
      if (depth && budget <= 0) break;
      let members = recalls && vast.get(object);
      const count = members ? 0 : eachMember(object, visit, depth ? budget : Infinity);
      if (depth) budget -= count;
      if (recalls && count > MAX_MEMBERS) {
        vast.set(object, (members = new WeakSet()));
        eachMember(object, members.add.bind(members));
      }
      if (members) recalled.push(members);
    }
    level = next;
  }
  return [found, ...recalled];
}

/**
 * Notes what the platform has by now, which a factory can reach with no dependency at all.
 * @param {Host} host
 */
export function surveyPlatform(host) {
  /** @param {object} object */
  const survey = (object) => {
    if (surveyed.has(object)) return;
    surveyed.add(object);
    foreign.add(object);
    if (!isFunction(object)) eachMember(object, (member) => foreign.add(member));
  };
  // An enumerable global is most often the application's own.
  const isStandard = (/** @type {any} */ key) => !Object.prototype.propertyIsEnumerable.call(globalThis, key);
  if (!surveyed.has(globalThis)) {
    surveyed.add(globalThis);
    foreign.add(globalThis);
    eachMember(globalThis, (member, key) => (isFunction(member) || isStandard(key)) && survey(member));
  }
  for (const object of host.platformObjects?.() ?? []) if (isObject(object)) survey(object);
}

/** @param {object[]} values */
export function surveyGiven(values) {
  for (const value of values) for (const member of reachableFrom([value])[0]) foreign.add(member);
}

/** @param {object} value */
export const isForeign = (value) => foreign.has(value);
