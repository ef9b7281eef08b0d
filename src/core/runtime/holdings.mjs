// Looks through the data that some objects hold, to tell whether a factory's result was already somebody else's.
import { isEmitter, isFunction, isObject } from '../base/values.mjs';
import { Mark } from './marks.mjs';

/** @import { Runtime } from './runtime.mjs' */

/** How many members one search reads. */
export const LIMIT = 2000;
/** Data is followed to any depth, but an object that the container built is opened only this near to the roots. */
const SERVICE_LEVELS = 3;
/** How compilers spell an export. It is the only kind of getter that is read, and it can do nothing but return. */
const COMPILED_EXPORT = /^[\w$ ]*\(\)\s*(?:\{\s*return [\w$.]+;?\s*\}|=>\s*[\w$.]+)$/;

/** Objects with more keys than the limit. They cannot be counted without listing them all, so they are listed once. */
const wide = new WeakSet();

/** @type {(object: any) => number} How many members a collection has. It is NaN for anything else. */
function sizeOf(object) {
  try {
    if (object instanceof Map) return object.size * 2;
    return object instanceof Set ? object.size : Array.isArray(object) ? object.length : NaN;
  } catch {
    return NaN;
  }
}

/**
 * A collection's entries in their order, and then the values of the object's own properties.
 * @param {any} object
 * @param {Set<unknown>} [internal] Takes what stands under a symbol.
 */
function membersOf(object, internal) {
  /** @type {unknown[]} */
  const members = [];
  try {
    if (ArrayBuffer.isView(object)) return members;
    if (Array.isArray(object) && object.length > LIMIT) return Object.values(object);
    if (object instanceof Map) object.forEach((value, key) => members.push(key, value));
    else if (object instanceof Set) object.forEach((value) => members.push(value));
    // These two calls take half the time of Reflect.ownKeys.
    const keys = [...Object.getOwnPropertyNames(object), ...Object.getOwnPropertySymbols(object)];
    if (keys.length > LIMIT && !Array.isArray(object)) wide.add(object);
    for (const key of keys) {
      const { value, get } = Reflect.getOwnPropertyDescriptor(object, key) ?? {};
      members.push(get && object.__esModule && COMPILED_EXPORT.test(`${get}`) ? object[key] : value);
      if (typeof key === 'symbol') internal?.add(value);
    }
  } catch {
    // It is a proxy that refuses, or a module with an export that is not initialised yet.
  }
  return members;
}

export class Holdings {
  /** @type {Map<object, object | undefined>} Each object that was seen, with the one that holds it. */
  holders = new Map();
  /** @type {Map<object, number>} Each object that the limit left unread, with its size if it is a collection. */
  unread = new Map();

  /**
   * Reads level by level. A collection is read whole or not at all, and so is a level, so no entry has a better place
   * than another. What lies inside a function or an emitter, or under a symbol, is left out unless it is a root.
   * @param {unknown[]} roots
   * @param {number} [limit]
   * @param {object} [wanted] The search ends when this is seen.
   */
  read(roots, limit = LIMIT, wanted) {
    const { holders, unread } = this;
    const internal = new Set();
    let level = roots.filter(isObject);
    for (const root of level) holders.set(root, undefined);
    for (let depth = 1, left = limit; level.length && !(wanted && holders.has(wanted)); depth++) {
      /** @type {[object, unknown[]][]} */
      const listed = [];
      for (const object of level) {
        const isLarge = sizeOf(object) > limit || (limit === LIMIT && wide.has(object));
        const members = isLarge || left < 0 ? undefined : membersOf(object, internal);
        if (members && members.length <= limit && (left -= members.length) >= 0) listed.push([object, members]);
        else unread.set(object, sizeOf(object));
      }
      // A level that passed the limit counts as unread, all of it.
      if (left < 0) for (const [object] of listed.splice(0)) unread.set(object, sizeOf(object));
      const [finder] = listed.find(([, members]) => wanted && members.includes(wanted)) ?? [];
      if (wanted && finder) {
        holders.set(wanted, finder);
        break;
      }
      level = [];
      for (const [holder, members] of listed) {
        for (const member of members) {
          if (!isObject(member) || holders.has(member)) continue;
          holders.set(member, holder);
          if (isFunction(member) || internal.has(member) || isEmitter(member)) continue;
          if (depth <= SERVICE_LEVELS || !Mark.read(member)) level.push(member);
        }
      }
    }
    return this;
  }

  /** Whether something has been taken out of a collection that was too large to read. */
  hasShrunk() {
    return [...this.unread].some(([holder, size]) => sizeOf(holder) < size);
  }

  /**
   * Whether an object that a later search found, and this one did not see, is sure to have been added in between.
   * @param {object | undefined} object
   * @param {Holdings} later
   * @param {boolean} othersRan Then others may have made a collection grow, so only what is at its end counts as added.
   */
  lacked(object, later, othersRan) {
    for (; object && !this.holders.has(object); object = later.holders.get(object)) {
      for (const [holder, size] of this.unread) {
        const index = membersOf(holder).indexOf(object);
        // A Map or a Set grows at its end, and an array anywhere.
        const growsAnywhere = Array.isArray(holder) && size > LIMIT && !othersRan;
        const isAdded = index < sizeOf(holder) && (growsAnywhere ? sizeOf(holder) > size : index >= size);
        if (index >= 0 && !isAdded) return false;
      }
    }
    return Boolean(object);
  }
}

/** What a factory can reach with no dependency: the platform's objects, linked exports and provided values. */
const ambient = new WeakSet();
const platformRead = new WeakSet();

/** @param {Runtime} runtime */
export function noteGivenValues({ given }) {
  for (const value of given.splice(0))
    for (const held of new Holdings().read([value]).holders.keys()) ambient.add(held);
}

/**
 * @param {object} object
 * @param {Runtime} runtime
 */
export function isAmbient(object, runtime) {
  noteGivenValues(runtime);
  const platform = [...(runtime.config.host.platformObjects?.() ?? [])];
  if (!ambient.has(globalThis)) {
    ambient.add(globalThis);
    // An enumerable global that is no function is most often the application's own.
    for (const { value, enumerable } of Object.values(Object.getOwnPropertyDescriptors(globalThis)))
      if (isFunction(value) || !enumerable) platform.push(value);
  }
  for (const holder of platform) {
    if (!isObject(holder) || platformRead.has(holder)) continue;
    platformRead.add(holder);
    for (const held of [holder, ...(isFunction(holder) ? [] : membersOf(holder))])
      if (isObject(held)) ambient.add(held);
  }
  return ambient.has(object);
}
