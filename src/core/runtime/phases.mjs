import { LinkError, messageOf } from '../base/errors.mjs';
import { isFunction } from '../base/values.mjs';

/** @import { Instance } from './instance.mjs' */

/** @typedef {'start' | 'stop' | 'dispose'} Phase */

/**
 * Runs a `start`, a `stop` or a disposer. Only user code brings a promise in: under AsyncLocalStorage each one is dear,
 * and servers dispose a scope per request.
 * @param {Instance} instance
 * @param {Phase} phase
 * @param {PropertyKey | Function} method
 * @returns {Promise<void> | void} A failure is always a rejection.
 */
export function runPhase(instance, phase, method) {
  const { raw, link, scope } = instance;
  const since = scope.runtime.events.now();
  let result;
  try {
    result = isFunction(method) ? method(raw) : raw[method]();
  } catch (cause) {
    result = Promise.reject(cause);
  }
  if (result) return awaitPhase(instance, phase, result, since);
  scope.runtime.events.timed(phase, link.node.code, since);
}

/**
 * @param {Instance} instance
 * @param {Phase} phase
 * @param {unknown} result
 * @param {number} since
 */
async function awaitPhase({ raw, link, scope }, phase, result, since) {
  const { code, record } = link.node;
  try {
    await result;
  } catch (cause) {
    const refusedWrite = cause instanceof TypeError && /read.?only|not extensible|delete/i.test(messageOf(cause));
    const unfreeze = 'It is frozen: keep state in #private fields, or set freeze: false in __link__';
    const hint = refusedWrite && Object.isFrozen(raw) ? unfreeze : undefined;
    const details = { chain: [code], url: record?.url, hint, cause };
    throw new LinkError(phase === 'start' ? 'E_START' : 'E_DISPOSE', `Cannot ${phase} '${code}'`, details);
  }
  scope.runtime.events.timed(phase, code, since);
}
