// Tells whether an edit has changed anything that the linker can see of a module.
import { types } from 'node:util';
import { isFunction } from '../../../core/seam/shared.mjs';
import { LINK_DESCRIPTORS, Unknown, guesses, signatureOf } from '../source/facts.mjs';
import { keysInSignature } from './stubs.mjs';

/** @import { Stub } from './types.js' */

/**
 * Whether two stubs of one module have the same exports, with the same data and the same kinds of function.
 * @param {Stub} before
 * @param {Stub} after
 * @param {boolean} hasDialect A dialect takes the keys of a function's parameter for its dependencies.
 */
export function linksAlike(before, after, hasDialect) {
  /** @param {Stub} stub */
  const visibleIn = ({ source, namespace, exports }) => ({
    error: source?.error?.message,
    answersEveryName: types.isProxy(namespace),
    // Such a namespace has gained the names that it was asked for, so only those of the source are compared.
    exports: [...exports.keys()].map((name) => [name, namespace[name]]),
  });

  /** @param {Function} stub */
  const visibleOf = (stub) => ({
    isClass: signatureOf(stub)?.isClass,
    length: stub.length,
    guessed: guesses.has(stub),
    statics: LINK_DESCRIPTORS.map((name) => Reflect.get(stub, name)),
    keys: hasDialect && keysInSignature(stub),
  });

  /** @type {Map<unknown, unknown>} What has been compared with what. Data may hold itself. */
  const paired = new Map();
  /** @type {(first: any, second: any) => boolean} */
  const alike = (first, second) => {
    if (Object.is(first, second) || (first instanceof Unknown && second instanceof Unknown)) return true;
    if (Object(first) !== first || Object.getPrototypeOf(first) !== Object.getPrototypeOf(second ?? 0)) return false;
    if (paired.has(first)) return paired.get(first) === second;
    paired.set(first, second);
    if (isFunction(first))
      return Boolean(signatureOf(first) && signatureOf(second)) && alike(visibleOf(first), visibleOf(second));
    const [keys, others] = [Object.keys(first), Object.keys(second)];
    return (
      keys.length === others.length &&
      keys.every((key, index) => key === others[index] && alike(first[key], second[key]))
    );
  };
  return alike(visibleIn(before), visibleIn(after));
}
