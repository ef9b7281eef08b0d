// What is known of the values that the reader makes. It is kept beside them, so that the linker sees only plain data.

/** @import { Place, Signature } from '../types.js' */

/** A value that only running the module would tell. */
export class Unknown {
  /** @param {Place} [at] */
  constructor(at) {
    this.at = at;
  }
}

/** @type {WeakMap<object, Map<string, { key: Place, value: Place }>>} Where each property of an object was written. */
export const places = new WeakMap();

/** @type {WeakMap<object, Place>} Where an object gets properties that cannot be read. */
export const doubts = new WeakMap();

/** @type {WeakMap<Function, Signature>} */
export const signatures = new WeakMap();

/** @type {WeakMap<Function, Unknown>} Stubs that stand for what may be no function at all. */
export const guesses = new WeakMap();

/**
 * A function that the linker cannot tell from the real one, as long as it does not call it.
 * @param {Signature} signature
 */
export function stubFunction(signature) {
  const stub = signature.isClass ? class {} : () => {};
  Object.defineProperty(stub, 'length', { value: Number(signature.declaresParameter) });
  signatures.set(stub, signature);
  return stub;
}

/**
 * Gives an unknown export the benefit of the doubt.
 * @param {Unknown} unknown
 */
export function stubUnknown(unknown) {
  const stub = stubFunction({ isClass: false, declaresParameter: true, taken: [], open: true });
  guesses.set(stub, unknown);
  return stub;
}
