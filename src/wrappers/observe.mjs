// The wrappers `timed` and `logged`, which report each call and change nothing about it.
import { demand, ignore, isFunction, isPromise } from '../core/seam/shared.mjs';
import { intercept } from './intercept.mjs';

/** @import * as Public from '../../types/wrappers.js' */

/**
 * A wrapper that reports each call once it is over, and changes nothing about it.
 * @param {(call: Public.LoggedCall) => unknown} observer
 */
const observe = (observer) =>
  intercept((call, next) => {
    const since = performance.now();

    /** @param {{ failed: boolean, result?: unknown, error?: unknown }} outcome */
    const report = (outcome) => {
      // As with the container's listeners, a failing observer must not break what it watches.
      try {
        const pending = observer({ ...call, duration: performance.now() - since, ...outcome });
        if (isPromise(pending)) pending.catch(ignore);
      } catch {
        // Its error is dropped.
      }
    };
    /** @param {unknown} result */
    const succeed = (result) => {
      report({ failed: false, result });
      return result;
    };
    /** @param {unknown} error */
    const fail = (error) => {
      report({ failed: true, error });
      throw error;
    };

    let result;
    try {
      result = next();
    } catch (error) {
      fail(error);
    }
    // Only a native promise is followed: calling `then` on a query builder would run the query.
    return isPromise(result) ? result.then(succeed, fail) : succeed(result);
  });

/** @type {typeof Public.timed} */
export function timed(listener) {
  demand(isFunction(listener), 'timed() takes a function');
  return observe(({ code, method, duration, failed, error }) =>
    listener({ code, method, duration, failed, ...(failed && { error }) }),
  );
}

/** @type {typeof Public.logged} */
export function logged(sink) {
  demand(isFunction(sink), 'logged() takes a function, such as console.log');
  return observe(sink);
}
