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

export const ignore = () => {};
