import { LinkError, messageOf } from '../../container/errors.mjs';
import { SINGLETON } from '../plan/node.mjs';
import { isFunction } from '../../modules/values.mjs';
import { startOrder } from './order.mjs';
import { invokable } from './steps.mjs';

/** @import { ScopeState } from '../scope-state.mjs' */
/** @import { Instance } from './instance.mjs' */

// Not every browser has these yet; the fallbacks are the ones that compilers use.
/** @type {typeof Symbol.asyncDispose} */
export const ASYNC_DISPOSE = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');
export const DISPOSERS = [ASYNC_DISPOSE, Symbol.dispose ?? Symbol.for('Symbol.dispose')];

// As in a build, only user code brings promises in. Under AsyncLocalStorage each one is dear, and servers dispose a scope per request.

export const RESOLVED = Promise.resolve();
/** For a scope's `dispose`, from a caller with no build on its stack: begin now, and give `RESOLVED` if that was all. */
export const AT_ONCE = Symbol();

/**
 * @param {Instance} instance
 * @param {'start' | 'dispose'} phase
 * @param {unknown} cause
 */
function phaseError({ raw, node: { code, record } }, phase, cause) {
  const wroteToFrozen =
    cause instanceof TypeError && /read.?only|not extensible|delete/i.test(messageOf(cause)) && Object.isFrozen(raw);
  return new LinkError(phase === 'start' ? 'E_START' : 'E_DISPOSE', `Cannot ${phase} '${code}'`, {
    chain: [code],
    url: record?.url,
    hint: wroteToFrozen ? 'It is frozen: keep state in #private fields, or set freeze: false in __link__' : undefined,
    cause,
  });
}

/**
 * Runs a `start` or a disposer.
 * @param {Instance} instance
 * @param {'start' | 'dispose'} phase
 * @param {PropertyKey | Function} method
 * @returns {Promise<void> | void} A failure is always a rejection.
 */
function runPhase(instance, phase, method) {
  const {
    raw,
    node: { code },
    scope: {
      linker: { events },
    },
  } = instance;
  const since = events.now();
  let result;
  try {
    result = isFunction(method) ? method(raw) : raw[method]();
    if (!result) return events.timed(phase, code, since);
    result = Promise.resolve(result);
  } catch (cause) {
    result = Promise.reject(cause);
  }
  return result.then(
    () => events.timed(phase, code, since),
    (cause) => Promise.reject(phaseError(instance, phase, cause)),
  );
}

/** @param {unknown} value */
function disposerOf(value) {
  for (const symbol of DISPOSERS) if (invokable(value, symbol)) return symbol;
}

/** @param {ScopeState} scope */
export async function startOwned(scope) {
  for (const instance of [...startOrder(scope)]) {
    const {
      lifetime,
      lifecycle: { start },
    } = instance.node;
    if (!start || lifetime !== SINGLETON || !instance.done || instance.started) continue;
    scope.guard();
    instance.started = true;
    await runPhase(instance, 'start', start);
  }
}

/**
 * @param {ScopeState} scope
 * @param {LinkError[]} errors Gathers the failures.
 * @param {Instance[]} [instances] Dependencies first. It is emptied.
 * @param {Set<unknown>} [disposed] Two factories may give one object.
 * @returns {Promise<void> | void}
 */
export function releaseOwned(scope, errors, instances = startOrder(scope), disposed) {
  for (let instance; (instance = instances.pop());) {
    const { node, raw, relayed } = instance;
    const disposer = node.lifecycle.dispose ?? (relayed || disposed?.has(raw) ? undefined : disposerOf(raw));
    instance.released = true;
    if (!disposer) continue;
    if (instances.length) (disposed ??= new Set()).add(raw);
    const pending = runPhase(instance, 'dispose', disposer);
    if (!pending) continue;
    return pending
      .catch((error) => {
        errors.push(error);
        scope.linker.events.emit('fail', { code: node.code, error });
      })
      .then(() => releaseOwned(scope, errors, instances, disposed));
  }
}
