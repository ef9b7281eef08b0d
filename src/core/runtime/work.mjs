import { ignore } from '../base/values.mjs';

/** Promises that disposal waits for. */
export class Work {
  /** @type {Set<Promise<unknown>>} */
  #open = new Set();

  /** @param {Promise<unknown>} promise */
  add(promise) {
    /** @type {Promise<unknown>} */
    const settled = promise.catch(ignore).then(() => this.#open.delete(settled));
    this.#open.add(settled);
  }

  /** Resolves once all that is open now has settled. Nothing, if that is nothing. */
  settled() {
    return this.#open.size ? Promise.all(this.#open) : undefined;
  }
}
