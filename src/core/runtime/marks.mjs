// Remembers an owner for each object. A private field does that at a fraction of a WeakMap's cost, and as invisibly:
// no reflection shows it, and no proxy hears of it.

/** @typedef {{ flags: number }} Owner It has ceased to own once it is `RELEASED`. */

/** `super(object)` makes that object `this`, so that a subclass adds its fields to it. */
class Existing {
  /** @param {object} object */
  constructor(object) {
    return object;
  }
}

/** @type {WeakMap<object, Owner> | undefined} An engine may refuse new private fields to what is not extensible. */
let refused;

export class Mark extends Existing {
  #owner;

  /**
   * @param {object} object
   * @param {Owner} owner
   */
  constructor(object, owner) {
    super(object);
    this.#owner = owner;
  }

  /** @param {object} object */
  static read(object) {
    return #owner in object ? object.#owner : refused?.get(object);
  }

  /**
   * @param {object} object
   * @param {Owner} owner
   * @param {Owner} [former] What `read` gave.
   */
  static write(object, owner, former) {
    try {
      if (former && #owner in object) object.#owner = owner;
      else new Mark(object, owner);
    } catch {
      (refused ??= new WeakMap()).set(object, owner);
    }
  }
}
