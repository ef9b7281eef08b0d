import { ASYNC_DISPOSE } from './build/lifecycle.mjs';

/** @import * as Public from '../../types.js' */
/** @import { ScopeState } from './scope-state.mjs' */

/** @implements {Public.Scope} */
export class Scope {
  #inner;

  /**
   * @param {ScopeState} parent
   * @param {Readonly<Record<string, unknown>>} [values]
   * @param {{ name?: string }} [options]
   */
  constructor(parent, values = {}, options) {
    this.name = options?.name;
    this.#inner = parent.open(values, this.name);
  }

  get state() {
    return this.#inner.state;
  }

  /** @type {(code: any) => Promise<any>} */
  get(code) {
    return this.#inner.get(code);
  }

  /** @type {(code: any) => any} */
  getSync(code) {
    return this.#inner.getSync(code);
  }

  /** @type {Public.Scope['createScope']} */
  createScope(values, options) {
    return new Scope(this.#inner, values, options);
  }

  /** @param {unknown} [when] Not public: see `AT_ONCE`. */
  dispose(when) {
    return this.#inner.dispose(when);
  }

  [ASYNC_DISPOSE]() {
    return this.dispose();
  }
}
