/** @import { Container } from '../../types.js' */

/** @type {WeakMap<Container, Traffic>} */
const byContainer = new WeakMap();

/** Counts the requests that are using a container, through however many registrations, so that closing can wait for them. */
export class Traffic {
  #count = 0;
  /** @type {(() => void)[]} */
  #waiting = [];

  /** @param {Container} container */
  static of(container) {
    const traffic = byContainer.get(container) ?? new Traffic();
    byContainer.set(container, traffic);
    return traffic;
  }

  enter() {
    this.#count++;
  }

  leave() {
    if (--this.#count === 0) while (this.#waiting.length) this.#waiting.pop()?.();
  }

  /**
   * Resolves when no request is left, or after `limit` milliseconds.
   * @param {number} limit
   * @returns {Promise<void>}
   */
  async drained(limit) {
    if (!this.#count) return;
    await new Promise((resolve) => {
      const timer = setTimeout(resolve, limit);
      this.#waiting.push(() => resolve(clearTimeout(timer)));
    });
  }
}
