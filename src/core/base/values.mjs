// Small questions about users' values, and helpers for promises. A value may be a proxy that throws on any read.

/**
 * @param {unknown} value
 * @returns {value is Function}
 */
export const isFunction = (value) => typeof value === 'function';

/**
 * @param {unknown} value
 * @returns {value is string}
 */
export const isString = (value) => typeof value === 'string';

/**
 * @param {unknown} value
 * @returns {value is Record<string, any>}
 */
export const isRecord = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);

/**
 * A function counts as an object.
 * @param {unknown} value
 * @returns {value is Record<PropertyKey, any>}
 */
export const isObject = (value) => (typeof value === 'object' ? value !== null : typeof value === 'function');

/**
 * @param {any} value
 * @param {PropertyKey} name
 */
export function hasMethod(value, name) {
  try {
    return isFunction(value[name]);
  } catch {
    return false;
  }
}

/**
 * Whether `type` is a value's constructor. Where the types are many, this is much cheaper than `instanceof`.
 * @param {any} value
 * @param {Function} type
 */
export function isMadeBy(value, type) {
  try {
    return value.constructor === type;
  } catch {
    return false;
  }
}

/**
 * A native promise, of any realm. Any other thenable is a value, such as a query that has not run.
 * @param {unknown} value
 * @returns {value is Promise<unknown>}
 */
export function isPromise(value) {
  try {
    if (value instanceof Promise) return true;
    return isObject(value) && 'then' in value && value[Symbol.toStringTag] === 'Promise';
  } catch {
    return false;
  }
}

export const ignore = () => {};

// Safari has neither symbol. The fallbacks are the ones that compilers use.
/** @type {typeof Symbol.asyncDispose} */
export const ASYNC_DISPOSE = /** @type {any} */ (Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose'));
const DISPOSE = Symbol.dispose ?? Symbol.for('Symbol.dispose');
const HAS_DISPOSE_SYMBOLS = ASYNC_DISPOSE === Symbol.asyncDispose && DISPOSE === Symbol.dispose;

/**
 * The key of the method with which a value disposes itself.
 * @param {unknown} value
 * @returns {PropertyKey | undefined}
 */
export function symbolDisposerOf(value) {
  if (hasMethod(value, ASYNC_DISPOSE)) return ASYNC_DISPOSE;
  if (hasMethod(value, DISPOSE)) return DISPOSE;
  if (HAS_DISPOSE_SYMBOLS) return undefined;
  // A polyfill may have come since. Without one, `[Symbol.dispose]() {}` defines a method that is called 'undefined'.
  return [Symbol.asyncDispose, Symbol.dispose, 'undefined'].find((key) => key && hasMethod(value, key));
}

export const RESOLVED = Promise.resolve();

/**
 * Like `Promise.all`, but of several failures the first in the list is thrown, whichever came first in time.
 * @template Value
 * @param {(Promise<Value> | Value)[]} promises
 */
export async function allInOrder(promises) {
  return (await Promise.allSettled(promises)).map((outcome) => {
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  });
}

/**
 * Whether it has `on` and `emit`, as loggers, pools, sockets and servers do.
 * @param {object} value
 */
export function isEmitter(value) {
  try {
    return 'emit' in value && hasMethod(value, 'emit') && hasMethod(value, 'on');
  } catch {
    return false;
  }
}
