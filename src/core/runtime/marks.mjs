// Remembers an owner for each object. A private field does that at a fraction of a WeakMap's cost, and as invisibly:
// no reflection shows it, and no proxy hears of it.

/** `super(object)` makes that object `this`, so that a subclass adds its fields to it. */
class Existing {
  /** @param {object} object */
  constructor(object) {
    return object;
  }
}

/** @type {WeakMap<object, object> | undefined} An engine may refuse new private fields to what is not extensible. */
let refused;

export class Mark extends Existing {
  #owner;

  /**
   * @param {object} object
   * @param {object} owner
   */
  constructor(object, owner) {
    super(object);
    this.#owner = owner;
  }

  /** @param {object} object */
  static read(object) {
    return #owner in object ? object.#owner : refused?.get(object);
  }

  /** @type {(object: object, owner: object) => void} */
  static write(object, owner) {
    try {
      if (#owner in object) object.#owner = owner;
      else new Mark(object, owner);
    } catch {
      (refused ??= new WeakMap()).set(object, owner);
    }
  }
}
