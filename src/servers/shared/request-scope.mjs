// What `request.scope` and `currentScope()` give. It stands for a real scope, which is opened only when something is
// asked of it, so a request that needs none pays for none.
import { ASYNC_DISPOSE } from '../../core/seam/shared.mjs';

/** @import { Scope } from '../../../types.js' */
/** @import { Exchange } from './exchange.mjs' */

/** @implements {Scope} */
export class RequestScope {
  #exchange;

  /** @param {Exchange} exchange */
  constructor(exchange) {
    this.#exchange = exchange;
  }

  get name() {
    return 'request';
  }

  get state() {
    return this.#exchange.state;
  }

  /** @type {(code: any) => Promise<any>} */
  async get(code) {
    try {
      return await this.#exchange.work.waitFor(this.#exchange.open().get(code));
    } catch (error) {
      throw this.#exchange.explain(error);
    }
  }

  /** @type {(code: any) => any} */
  getSync(code) {
    try {
      return this.#exchange.open().getSync(code);
    } catch (error) {
      throw this.#exchange.explain(error);
    }
  }

  /** @type {Scope['createScope']} */
  createScope(values, options) {
    return this.#exchange.open().createScope(values, options);
  }

  async dispose() {
    await this.#exchange.disposeScope();
  }

  [ASYNC_DISPOSE]() {
    return this.dispose();
  }
}
