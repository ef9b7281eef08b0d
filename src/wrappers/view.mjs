// The proxy that a wrapper gives out in place of its subject. It works on frozen objects and with #private fields.
import { isFunction } from '../core/seam/shared.mjs';

const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/**
 * An empty thing of the same kind, since `typeof` and `Array.isArray` ask a proxy's target.
 * @param {object} subject
 * @returns {object}
 */
function blankLike(subject) {
  // A bound function can be constructed, yet has no fixed `prototype` of its own.
  const blank = isFunction(subject) ? function () {}.bind(null) : Array.isArray(subject) ? [] : {};
  // Node's console goes past the traps, and would print the blank.
  return Object.setPrototypeOf(blank, { [INSPECT]: () => subject });
}

/**
 * Whether a getter, its own or an inherited one, answers for this key.
 * @param {object} subject
 * @param {string | symbol} key
 */
function isAccessor(subject, key) {
  for (let holder = subject; holder; holder = Object.getPrototypeOf(holder)) {
    const descriptor = Reflect.getOwnPropertyDescriptor(holder, key);
    if (descriptor) return 'get' in descriptor;
  }
  return false;
}

/**
 * A proxy that acts on `subject` in every way, but shows each function in a data property through `present`.
 *
 * A proxy may not differ from its target on a frozen property. So the target is a blank, which is given the presented
 * properties whenever the engine is about to compare.
 * @param {any} subject
 * @param {(key: string | symbol, fn: Function) => Function} present Must give the same result for the same arguments.
 * @param {(self: unknown, args: unknown[]) => unknown} call Stands for calling `subject` itself.
 */
export function createView(subject, present, call) {
  const blank = blankLike(subject);

  /** @param {string | symbol} key */
  const mirror = (key) => {
    const descriptor = Reflect.getOwnPropertyDescriptor(subject, key);
    if (!descriptor) return void Reflect.deleteProperty(blank, key);
    if (isFunction(descriptor.value)) descriptor.value = present(key, descriptor.value);
    Reflect.defineProperty(blank, key, descriptor);
    return descriptor;
  };

  /** Tells whether the subject is closed to new properties, and if so makes the blank its exact copy. */
  const mirrorIfClosed = () => {
    if (Reflect.isExtensible(subject)) return false;
    for (const key of [...Reflect.ownKeys(blank), ...Reflect.ownKeys(subject)]) mirror(key);
    Reflect.setPrototypeOf(blank, Reflect.getPrototypeOf(subject));
    return Reflect.preventExtensions(blank);
  };

  /** @type {any} */
  const view = new Proxy(blank, {
    // Accessors get the subject as `this`, for their #private fields.
    get(_, key) {
      const value = subject[key];
      return isFunction(value) && !isAccessor(subject, key) ? present(key, value) : value;
    },
    set: (_, key, value) => Reflect.set(subject, key, value),
    has: (_, key) => Boolean(mirror(key)) || key in subject,
    getOwnPropertyDescriptor: (_, key) => mirror(key),
    defineProperty: (_, key, descriptor) => Reflect.defineProperty(subject, key, descriptor) && Boolean(mirror(key)),
    deleteProperty: (_, key) => Reflect.deleteProperty(subject, key) && !mirror(key),
    ownKeys() {
      mirrorIfClosed();
      return Reflect.ownKeys(subject);
    },
    isExtensible: () => !mirrorIfClosed(),
    preventExtensions: () => Reflect.preventExtensions(subject) && mirrorIfClosed(),
    getPrototypeOf: () => Reflect.getPrototypeOf(subject),
    setPrototypeOf: (_, prototype) => Reflect.setPrototypeOf(subject, prototype),
    apply: (_, self, args) => call(self, args),
    construct: (_, args, newTarget) => Reflect.construct(subject, args, newTarget === view ? subject : newTarget),
  });
  return view;
}
