// What is known of the values that the reader makes. It is kept beside them, so that the linker sees only plain data.
import { declaresParameter, isFunction, isRecord } from '../../../core/seam/shared.mjs';

/** @import { Descriptor, Place, Signature, Written } from '../base/types.js' */

/** @type {Descriptor[]} The descriptors that the linker reads. A function may have them as statics. */
export const LINK_DESCRIPTORS = ['__deps__', '__link__'];

/**
 * @param {unknown} name
 * @returns {name is Descriptor}
 */
export const isDescriptor = (name) => name === '__deps__' || name === '__link__';

/** A value that only running the module would tell. */
export class Unknown {
  /** @param {Place} [at] */
  constructor(at) {
    this.at = at;
  }
}

/** @type {WeakMap<object, Map<string, Written>>} Where each property of an object, or each entry of an array, was written. */
export const places = new WeakMap();

/** @type {WeakMap<object, Place>} The whole of an object or an array that is written as a literal. */
export const literals = new WeakMap();

/** @type {WeakMap<object, Place>} Where an object or an array gets members that cannot be read. */
export const doubts = new WeakMap();

/** @type {WeakMap<Function, Signature>} */
export const signatures = new WeakMap();

/** @type {WeakMap<Function, Unknown>} Stubs that stand for what may be no function at all. */
export const guesses = new WeakMap();

/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
export const isKnownObject = (value) => isRecord(value) && !(value instanceof Unknown);

/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
export const hasMembers = (value) => isKnownObject(value) || Array.isArray(value);

/** @param {unknown} value */
export const signatureOf = (value) => (isFunction(value) ? signatures.get(value) : undefined);

/**
 * Gives `copy` all that is known of `original`.
 * @template {object} Copy
 * @param {Copy} copy
 * @param {object} original
 */
export function withFactsOf(copy, original) {
  for (const facts of /** @type {WeakMap<object, unknown>[]} */ ([places, literals, doubts]))
    if (facts.has(original)) facts.set(copy, facts.get(original));
  return copy;
}

/**
 * A deep copy, so that the doubts and the statics which one module gives to an import go when that module is read again.
 * @param {unknown} value
 * @param {Map<unknown, unknown>} [copies]
 * @returns {unknown}
 */
export function copyOf(value, copies = new Map()) {
  const signature = !copies.has(value) && signatureOf(value);
  if (signature) copies.set(value, stubFunction({ ...signature, statics: Object.create(signature.statics) }));
  if (!hasMembers(value) || copies.has(value)) return copies.get(value) ?? value;
  const copy = withFactsOf(Array.isArray(value) ? [] : Object.create(null), value);
  copies.set(value, copy);
  for (const [key, inner] of Object.entries(value)) copy[key] = copyOf(inner, copies);
  return copy;
}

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
 * The signature of a function that may take and give anything.
 * @returns {Signature}
 */
export const openSignature = () => ({
  isClass: false,
  declaresParameter: true,
  taken: [],
  open: true,
  positional: [],
  variadic: true,
  statics: {},
  origins: [],
});

/**
 * Gives an unknown export the benefit of the doubt.
 * @param {Unknown} unknown
 */
export function stubUnknown(unknown) {
  const stub = stubFunction(openSignature());
  guesses.set(stub, unknown);
  return stub;
}

/**
 * The signature of a global or a built-in class, which is asked itself, having no source to read.
 * @param {Function} platformClass
 * @returns {Signature}
 */
export function platformSignature(platformClass) {
  const members = new Set();
  const accessors = new Set();
  for (let prototype = platformClass.prototype; prototype; prototype = Object.getPrototypeOf(prototype)) {
    for (const [name, { set }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      members.add(name);
      if (set) accessors.add(name);
    }
  }
  const takes = declaresParameter(platformClass);
  const instance = { members, accessors, routines: [], open: false };
  return { ...openSignature(), isClass: true, declaresParameter: takes, open: takes, instance };
}
