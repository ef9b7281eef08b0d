// Makes what the linker is given in place of a module: its data as it is written, and an empty function for each of its own.
import { runInThisContext } from 'node:vm';
import { staticOf } from '../../../core/seam/linker.mjs';
import { isFunction } from '../../../core/seam/shared.mjs';
import { Unknown, guesses, isDescriptor, signatureOf, stubUnknown } from '../source/facts.mjs';
import { readDescriptor, staticsOf } from './descriptors.mjs';

/** @import { Dialect } from '../../../../types.js' */
/** @import { Node } from '../../../core/seam/types.js' */
/** @import { Export, Place, Stub } from './types.js' */

/**
 * A namespace for a module whose exports cannot all be seen. It has every name, except those whose presence alone
 * would change how the module links.
 * @param {Record<string, unknown>} namespace
 */
function openUp(namespace) {
  /** @param {string | symbol} name */
  const admit = (name) => {
    if (typeof name === 'string' && name !== 'then' && !isDescriptor(name) && !(name in namespace)) {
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
  /** @type {(name: string, descriptor: { value?: unknown, at?: Place }) => unknown} */
  const readable = (name, descriptor) => {
    const reading = readDescriptor(descriptor);
    unread[name] = [...new Set([...unread[name], ...reading.unread])];
    return reading.value;
  };
  for (const [name, exported] of exports) {
    const { value } = exported;
    // A promise would call a real `then`.
    if (name === 'then') namespace.then = true;
    else if (isDescriptor(name)) namespace[name] = readable(name, exported);
    else namespace[name] = value instanceof Unknown ? stubUnknown(value) : value;
    for (const [key, descriptor] of staticsOf(value))
      Object.defineProperty(value, key, { value: readable(key, descriptor), configurable: true });
  }
  return { namespace: open ? openUp(namespace) : namespace, exports, unread };
}

/**
 * The keys that a function destructures in its parameter list, where a dialect can see them.
 * @param {unknown} stub
 */
export const keysInSignature = (stub) =>
  signatureOf(stub)?.taken.flatMap(({ name, inSignature }) => (inSignature ? name : [])) ?? [];

/**
 * A dialect reads a function's own text, so it is shown an empty function that spells the same keys.
 * Only those keys are compiled, each as a quoted string; nothing of the application is.
 * @param {Dialect} dialect
 * @returns {Dialect}
 */
export const readingStubs = (dialect) => ({
  parse: (code) => dialect.parse(code),
  describe(exported, namespace) {
    const signature = isFunction(exported) && !guesses.has(exported) && signatureOf(exported);
    if (!signature) return dialect.describe(exported, namespace);
    const keys = keysInSignature(exported).map((name, index) => `${JSON.stringify(name)}: _${index}`);
    const parameters = keys.length ? `({ ${keys.join(', ')} })` : '()';
    const spelled = runInThisContext(
      signature.isClass ? `(class { constructor${parameters} {} })` : `(function ${parameters} {})`,
    );
    for (const [name] of staticsOf(exported)) spelled[name] = Reflect.get(exported, name);
    return dialect.describe(spelled, namespace);
  },
});

/**
 * The dialect in which a node's dependencies are written, if they are in one.
 * @param {Node} node
 */
export function dialectOf({ record, id }) {
  const { root, namespace } = record ?? {};
  if (!root?.dialect || !namespace) return undefined;
  const isDeclared =
    Object.hasOwn(namespace, '__deps__') || staticOf(namespace[id.exportName ?? 'default'], '__deps__');
  return isDeclared ? undefined : root.dialect;
}
