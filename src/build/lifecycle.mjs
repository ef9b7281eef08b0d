import { LinkError, messageOf } from '../errors.mjs';
import { isFunction } from '../values.mjs';
import { invokable } from './steps.mjs';

/** @import { Keeper } from '../internal.js' */
/** @import { ScopeState } from '../scope-state.mjs' */
/** @import { Instance } from './instance.mjs' */

// Not every browser has these yet; the fallbacks are the ones that compilers use.
/** @type {typeof Symbol.asyncDispose} */
export const ASYNC_DISPOSE = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');
const DISPOSERS = [ASYNC_DISPOSE, Symbol.dispose ?? Symbol.for('Symbol.dispose')];

/**
 * Makes `holder` depend on `target`, unless that closes a cycle: there the eager edges decide.
 * @param {Keeper} holder
 * @param {Instance} target
 */
function addLazyNeed(holder, target) {
  /** @type {Set<Keeper>} */
  const reached = new Set([target]);
  for (const { needs } of reached) for (const need of needs) reached.add(need);
  if (!reached.has(holder)) holder.needs.push(target);
}

/**
 * What a scope owns, dependants before their dependencies, and otherwise the newest first.
 * @param {ScopeState} scope
 */
export function dependantsFirst({ owned, lazyLinks, instances }) {
  const newestFirst = [...owned].reverse();
  if (!lazyLinks.length) return newestFirst;

  for (const { holder, targets } of lazyLinks) for (const target of targets) addLazyNeed(holder, target);
  // A link that was never called may yet be, by a disposer.
  for (const { holder, deferred, targets } of lazyLinks) {
    const target = instances.get(deferred.node.key);
    if (target?.node.factory && !targets.size) addLazyNeed(holder, target);
  }

  /** @type {Map<Instance, number>} How many things each waits for: its dependants, and its own turn. */
  const waits = new Map(owned.map((instance) => [instance, 1]));
  for (const { needs } of owned) for (const need of needs) waits.set(need, Number(waits.get(need)) + 1);
  const order = [];
  for (const turn of newestFirst) {
    const freed = [turn];
    for (const instance of freed) {
      waits.set(instance, Number(waits.get(instance)) - 1);
      if (waits.get(instance) !== 0) continue;
      order.push(instance);
      for (const need of instance.needs) freed.push(need);
    }
  }
  return order;
}

/**
 * Runs a `start` or a disposer.
 * @param {Instance} instance
 * @param {'start' | 'dispose'} phase
 * @param {PropertyKey | Function} method
 */
export async function runPhase({ raw, node: { code, record }, scope: { linker: { events } } }, phase, method) {
  const since = events.now();
  try {
    await (isFunction(method) ? method(raw) : raw[method]());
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

/** @param {Instance} instance */
export const disposerOf = ({ node, raw, relayed }) =>
  node.lifecycle.dispose ?? (relayed ? undefined : DISPOSERS.find((symbol) => invokable(raw, symbol)));
