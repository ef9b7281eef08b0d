import { runInThisContext } from 'node:vm';
import { isFunction } from '../../../core/seam/shared.mjs';
import {
  Unknown,
  doubts,
  guesses,
  isKnownObject,
  withFactsOf,
  places,
  signatures,
  stubUnknown,
} from '../source/facts.mjs';

/** @import { Dialect } from '../../../../types.js' */
/** @import { Export, Place, Stub } from './types.js' */

const DESCRIPTORS = ['__deps__', '__link__'];

/**
 * A descriptor without the parts that cannot be read, whose places are added to `unread`.
 * @param {unknown} value
 * @param {Place[]} unread
 * @param {Place | undefined} at Where it is written, for an unknown value that has no place of its own.
 * @returns {unknown}
 */
function readablePart(value, unread, at) {
  const doubt = value instanceof Unknown ? (at ?? value.at) : isKnownObject(value) && doubts.get(value);
  if (doubt) unread.push(doubt);
  if (value instanceof Unknown) return Object.create(null);
  if (!isKnownObject(value)) return value;
  const written = places.get(value);
  const entries = Object.entries(value).flatMap(([key, inner]) => {
    const readable = readablePart(inner, unread, written?.get(key)?.value);
    return inner instanceof Unknown ? [] : [[key, readable]];
  });
  return withFactsOf(Object.fromEntries(entries), value);
}

/**
 * Answers every name, but those whose presence alone would change how the module links.
 * @param {Record<string, unknown>} namespace
 */
function openUp(namespace) {
  /** @param {string | symbol} name */
  const admit = (name) => {
    if (typeof name === 'string' && name !== 'then' && !DESCRIPTORS.includes(name) && !(name in namespace)) {
      namespace[name] = stubUnknown(new Unknown());
    }
    return name;
  };
  return new Proxy(namespace, {
    has: (target, name) => Reflect.has(target, admit(name)),
    getOwnPropertyDescriptor: (target, name) => Reflect.getOwnPropertyDescriptor(target, admit(name)),
  });
}

/**
 * What the linker is given in place of a module.
 * @param {{ exports: Map<string, Export>, open: boolean }} module
 * @returns {Stub}
 */
export function stubModule({ exports, open }) {
  const namespace = Object.create(null, { [Symbol.toStringTag]: { value: 'Module' } });
  /** @type {Stub['unread']} */
  const unread = { __deps__: [], __link__: [] };
  for (const [name, { value, at }] of exports) {
    // A promise would call a real `then`.
    if (name === 'then') namespace.then = true;
    else if (DESCRIPTORS.includes(name)) namespace[name] = readablePart(value, unread[name], at);
    else namespace[name] = value instanceof Unknown ? stubUnknown(value) : value;
  }
  return { namespace: open ? openUp(namespace) : namespace, exports, unread };
}

/**
 * A dialect reads a function's own text, so it is shown an empty function that spells the same keys.
 * Only those keys are compiled, each as a quoted string; nothing of the application is.
 * @param {Dialect} dialect
 * @returns {Dialect}
 */
export const readingStubs = (dialect) => ({
  parse: (code) => dialect.parse(code),
  describe(exported, namespace) {
    const signature = isFunction(exported) && !guesses.has(exported) && signatures.get(exported);
    if (!signature) return dialect.describe(exported, namespace);
    const keys = signature.taken
      .filter(({ inSignature }) => inSignature)
      .map(({ name }, index) => `${JSON.stringify(name)}: _${index}`);
    const parameters = keys.length ? `({ ${keys.join(', ')} })` : '()';
    const spelled = runInThisContext(
      signature.isClass ? `(class { constructor${parameters} {} })` : `(function ${parameters} {})`,
    );
    return dialect.describe(spelled, namespace);
  },
});
