// Makes a wrapper that runs a function of the user's around each method call.
import { demand, format, isClass, isFunction, isString } from '../core/seam/shared.mjs';
import { createView } from './view.mjs';

/** @import * as Public from '../../types/wrappers.js' */

/**
 * Classes, and what every object or function inherits, are no methods of the service.
 * @param {string | symbol} key
 * @param {Function} fn
 */
const isMethod = (key, fn) =>
  key !== 'constructor' &&
  !isClass(fn) &&
  ![Object.prototype, Function.prototype].some((common) => Reflect.getOwnPropertyDescriptor(common, key)?.value === fn);

/** @type {typeof Public.intercept} */
export function intercept(around) {
  demand(isFunction(around), 'intercept() takes a function: (call, next) => result');

  return (subject, context) => {
    if (Object(subject) !== subject) return subject;
    demand(
      context?.depId,
      'A wrapper takes a value and {depId}; pass it to addWrapper(), or export it from the module',
    );
    const code = format(context.depId);

    /** @type {(method: string, fn: Function, self: unknown, args: unknown[]) => unknown} */
    const invoke = (method, fn, self, args) =>
      around({ code, method, args }, (given = args) => {
        demand(Array.isArray(given), 'next() takes nothing, or an array of arguments');
        return Reflect.apply(fn, self, given);
      });

    /**
     * A proxy keeps the method's name, length and properties. It runs on the subject, which alone has the #private fields.
     * @param {string | symbol} key
     * @param {Function} fn
     */
    const wrapMethod = (key, fn) =>
      new Proxy(fn, {
        apply(_, __, args) {
          // Symbols name protocols, such as iteration and disposal, whose results the engine depends on.
          const result = isString(key) ? invoke(key, fn, subject, args) : Reflect.apply(fn, subject, args);
          return result === subject ? view : result;
        },
      });

    /** @type {Map<string | symbol, { fn: Function, shown: Function }>} So that `view.method === view.method`. */
    const methods = new Map();
    const view = createView(
      subject,
      (key, fn) => {
        let known = methods.get(key);
        if (known?.fn !== fn && known?.shown !== fn)
          methods.set(key, (known = { fn, shown: isMethod(key, fn) ? wrapMethod(key, fn) : fn }));
        return known.shown;
      },
      (self, args) => invoke('', subject, self, args),
    );
    return view;
  };
}
