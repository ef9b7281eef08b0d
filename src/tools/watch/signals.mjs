// Lets each signal reach the application once. A terminal signals both processes, while `kill` and Docker signal only
// the supervisor, which cannot tell the two apart. So it passes on every signal, and the application's process pairs
// each with the one that it may have got directly.
import { constants } from 'node:os';

/** @typedef {'direct' | 'forwarded'} Route */

/** @type {NodeJS.Signals[]} */
export const FORWARDED_SIGNALS =
  process.platform === 'win32'
    ? ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK']
    : ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR2'];

/** How long a signal waits for its twin, in milliseconds. */
const TWIN_WINDOW = 1000;

/** @param {NodeJS.Signals} signal The exit code of a process that this signal has ended. */
export const statusAfter = (signal) => 128 + constants.signals[signal];

export class Signals {
  /** @type {Set<{ signal: NodeJS.Signals, route: Route }>} Those that were delivered, and whose twin may yet come. */
  #single = new Set();
  #isDelivering = false;

  constructor() {
    // A listener would not do: it cannot hold a signal back, and it would keep the signal from ending the process.
    const { emit } = process;
    /** @type {(event: any, ...args: unknown[]) => boolean} */
    const emitOnce = (event, ...args) =>
      (FORWARDED_SIGNALS.includes(event) && !this.#isDelivering && this.#isTwin(event, 'direct')) ||
      Reflect.apply(emit, process, [event, ...args]);
    Object.assign(process, { emit: emitOnce });
    // Node takes hold of `process.emit` when a signal gets its first listener, which a preloaded module may have added.
    for (const signal of FORWARDED_SIGNALS) {
      const listeners = /** @type {NodeJS.SignalsListener[]} */ (process.rawListeners(signal));
      process.removeAllListeners(signal);
      for (const listener of listeners) process.on(signal, listener);
    }
  }

  /** @param {NodeJS.Signals} signal One that the supervisor got. */
  forward(signal) {
    if (!this.#isTwin(signal, 'forwarded')) this.deliver(signal);
  }

  /**
   * Emits a signal. It is not really sent, since on Windows that would end the process at once.
   * @param {NodeJS.Signals} signal
   */
  deliver(signal) {
    this.#isDelivering = true;
    try {
      if (!Reflect.apply(process.emit, process, [signal, signal, constants.signals[signal]])) {
        process.exit(statusAfter(signal));
      }
    } finally {
      this.#isDelivering = false;
    }
  }

  /**
   * Whether this signal has already come by the other route.
   * @param {NodeJS.Signals} signal
   * @param {Route} route
   */
  #isTwin(signal, route) {
    const twin = [...this.#single].find((other) => other.signal === signal && other.route !== route);
    if (twin) return this.#single.delete(twin);
    const arrival = { signal, route };
    this.#single.add(arrival);
    // The extra turn lets in a twin that came while a listener blocked the event loop.
    setTimeout(() => setImmediate(() => this.#single.delete(arrival)), TWIN_WINDOW).unref();
    return false;
  }
}
