// Counts the promises that disposal has to wait for.
import { ignore } from '../base/values.mjs';

export class Work {
  /** @type {Set<Promise<unknown>>} */
  #open = new Set();

  get isIdle() {
    return !this.#open.size;
  }

  /**
   * @param {Promise<unknown>} promise
   * @returns {Promise<unknown>} Resolves once it no longer counts.
   */
  add(promise) {
    /** @type {Promise<unknown>} */
    const settled = promise.catch(ignore).then(() => this.#open.delete(settled));
    this.#open.add(settled);
    return settled;
  }

  /** Resolves once all that is open now has settled. It gives no promise while nothing is open. */
  settled() {
    return this.#open.size ? Promise.all(this.#open) : undefined;
  }
}
