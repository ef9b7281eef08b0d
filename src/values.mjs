// Questions about users' values, which may be proxies that throw on any read.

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
 * Much cheaper than `instanceof` or `getPrototypeOf`, where the types are many.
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
 * @param {unknown} value
 * @returns {value is Promise<unknown>}
 */
export function isPromise(value) {
  try {
    return value instanceof Promise;
  } catch {
    return false;
  }
}

/** @param {Function} fn */
export const sourceOf = (fn) => Function.prototype.toString.call(fn);

/** @param {unknown} value */
export const isClass = (value) => isFunction(value) && /^class\b(?!\s*\()/.test(sourceOf(value));

/** @param {Function} fn */
export function isConstructible(fn) {
  // Arrows, methods and async functions are the common refusals; asking the engine about each would cost a throw.
  if (!fn.prototype && !fn.name.startsWith('bound ')) return false;
  try {
    // The trap keeps `fn` from running. Reflect.construct would do too, at thirty times the cost.
    new (new Proxy(/** @type {new () => object} */ (fn), { construct: () => fn }))();
    return true;
  } catch {
    return false;
  }
}

export const ignore = () => {};
