// The public face of a scope. runtime/scope-state.mjs has what lies behind it.
import { dispose } from '../runtime/disposal.mjs';
import { ASYNC_DISPOSE } from '../base/values.mjs';
import { get, getSync } from '../runtime/requests.mjs';

/** @import * as Public from '../../../types.js' */
/** @import { ScopeState } from '../runtime/scope-state.mjs' */

/** @type {(scope: Public.Scope) => ScopeState} What lies behind a scope's public face. */
export let stateOf;

/** @implements {Public.Scope} */
export class Scope {
  #state;

  static {
    stateOf = (scope) => /** @type {Scope} */ (scope).#state;
  }

  /** @param {ScopeState} state */
  constructor(state) {
    this.name = state.name;
    this.#state = state;
  }

  get state() {
    return this.#state.state;
  }

  /** @type {(code: any) => Promise<any>} */
  get(code) {
    return get(this.#state, code);
  }

  /** @type {(code: any) => any} */
  getSync(code) {
    return getSync(this.#state, code);
  }

  /** @type {Public.Scope['createScope']} */
  createScope(values, options) {
    return new Scope(this.#state.open(values, options?.name));
  }

  dispose() {
    return dispose(this.#state);
  }

  [ASYNC_DISPOSE]() {
    return this.dispose();
  }
}
