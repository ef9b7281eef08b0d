import { LinkError, messageOf } from '../errors.mjs';
import { SINGLETON } from '../plan/node.mjs';
import { isFunction } from '../values.mjs';
import { startOrder } from './order.mjs';
import { invokable } from './steps.mjs';

/** @import { ScopeState } from '../scope-state.mjs' */
/** @import { Instance } from './instance.mjs' */

// Not every browser has these yet; the fallbacks are the ones that compilers use.
/** @type {typeof Symbol.asyncDispose} */
export const ASYNC_DISPOSE = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');
export const DISPOSERS = [ASYNC_DISPOSE, Symbol.dispose ?? Symbol.for('Symbol.dispose')];

/**
 * Runs a `start` or a disposer.
 * @param {Instance} instance
 * @param {'start' | 'dispose'} phase
 * @param {PropertyKey | Function} method
 */
async function runPhase({ raw, node: { code, record }, scope: { linker: { events } } }, phase, method) {
  const since = events.now();
  try {
    const result = isFunction(method) ? method(raw) : raw[method]();
    // Each await costs two promises, which AsyncLocalStorage makes dear.
    if (result) await result;
  } catch (cause) {
    const wroteToFrozen = cause instanceof TypeError && /read.?only|not extensible|delete/i.test(messageOf(cause)) && Object.isFrozen(raw);
    throw new LinkError(phase === 'start' ? 'E_START' : 'E_DISPOSE', `Cannot ${phase} '${code}'`, {
      chain: [code],
      url: record?.url,
      hint: wroteToFrozen ? 'It is frozen: keep state in #private fields, or set freeze: false in __link__' : undefined,
      cause,
    });
  }
  events.timed(phase, code, since);
}

/** @param {ScopeState} scope */
export async function startOwned(scope) {
  for (const instance of startOrder(scope)) {
    const { lifetime, lifecycle: { start } } = instance.node;
    if (!start || lifetime !== SINGLETON || !instance.done || instance.started) continue;
    scope.guard();
    instance.started = true;
    await runPhase(instance, 'start', start);
  }
}

/**
 * @param {ScopeState} scope
 * @param {LinkError[]} errors Gathers the failures.
 * @param {Instance[]} [instances] Dependencies first.
 */
export async function releaseOwned(scope, errors, instances = startOrder(scope)) {
  // Two factories may give one object.
  const disposed = new Set();
  for (const instance of instances.reverse()) {
    const { node, raw, relayed } = instance;
    const disposer = node.lifecycle.dispose ?? (relayed || disposed.has(raw) ? undefined : DISPOSERS.find((symbol) => invokable(raw, symbol)));
    instance.released = true;
    if (!disposer) continue;
    disposed.add(raw);
    try {
      await runPhase(instance, 'dispose', disposer);
    } catch (/** @type {any} */ error) {
      errors.push(error);
      scope.linker.events.emit('fail', { code: node.code, error });
    }
  }
}
