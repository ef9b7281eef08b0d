import { isFunction } from './values.mjs';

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
    new new Proxy(/** @type {new () => object} */ (fn), { construct: () => fn })();
    return true;
  } catch {
    return false;
  }
}

/**
 * `length` misses a parameter with a default, and a constructor that is inherited.
 * @param {Function} fn
 * @returns {boolean}
 */
export function declaresParameter(fn) {
  if (fn.length) return true;
  // Comments and strings are not told from code, so in doubt the answer is yes: a spare dependency does less harm than a missing one.
  const lists = isClass(fn)
    ? sourceOf(fn)
        .split(/(?<![.\w])constructor\s*\(/)
        .slice(1)
    : sourceOf(fn).split('(', 2).slice(1);
  return lists.length
    ? lists.some((list) => !/^\s*(?:\/\*[^*]*\*\/\s*)?\)/.test(list))
    : declaresParameter(Object.getPrototypeOf(fn));
}

/**
 * The function that builds with `fn`: with `new`, or by calling it.
 * @param {any} fn
 * @returns {(deps: object) => unknown}
 */
export const makerOf = (fn) => (isConstructible(fn) ? (deps) => new fn(deps) : fn);

/**
 * Whether `fn` is sure to give an object that it has just made, so that no other owner need be looked for.
 * @param {Function} fn
 */
export const alwaysCreates = (fn) => !fn;
