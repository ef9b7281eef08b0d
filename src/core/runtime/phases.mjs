// Calls one `start`, `stop` or disposer, and turns its outcome into an event or an error.
import { LinkError } from '../base/errors.mjs';
import { isFunction } from '../base/values.mjs';
import { frozenWriteHint } from './frozen-writes.mjs';
import { awaitEnding } from './stalls.mjs';

/** @import { Instance } from './instance.mjs' */

/** @typedef {'start' | 'stop' | 'dispose'} Phase */

/**
 * It gives a promise only when user code did. Servers dispose a scope for each request, and under AsyncLocalStorage every
 * promise is costly.
 * @param {Instance} instance
 * @param {Phase} phase
 * @param {PropertyKey | Function} method
 * @returns {Promise<void> | undefined} A failure is always a rejection.
 */
export function runPhase(instance, phase, method) {
  const { link, scope } = instance;
  const { events, callers } = scope.runtime;
  const since = events.now();
  const endsContainer = phase !== 'start' && !scope.parent && scope.disposal;
  let result;
  try {
    result = endsContainer ? callers.run(instance, call.bind(undefined, instance, method)) : call(instance, method);
  } catch (cause) {
    result = Promise.reject(cause);
  }
  if (result) return awaitPhase(instance, phase, endsContainer ? awaitEnding(instance, phase, result) : result, since);
  events.timed(phase, link.node.code, since);
}

/** @type {(instance: Instance, method: PropertyKey | Function) => unknown} */
const call = ({ raw }, method) => (isFunction(method) ? method(raw) : raw[method]());

/**
 * @param {Instance} instance
 * @param {Phase} phase
 * @param {unknown} result
 * @param {number} since
 */
async function awaitPhase(instance, phase, result, since) {
  const { code, record } = instance.link.node;
  try {
    await result;
  } catch (cause) {
    const details = { chain: [code], url: record?.url, hint: frozenWriteHint(instance, cause), cause };
    throw new LinkError(phase === 'start' ? 'E_START' : 'E_DISPOSE', `Cannot ${phase} '${code}'`, details);
  }
  instance.scope.runtime.events.timed(phase, code, since);
}
