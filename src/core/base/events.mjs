// A container's events, and the warnings that it has given.
import { demand } from './errors.mjs';
import { suggest } from './suggestions.mjs';
import { ignore, isFunction } from './values.mjs';

/** @import { Events, Warning } from '../../../types.js' */

/** @type {(keyof Events)[]} */
const NAMES = ['load', 'build', 'start', 'stop', 'dispose', 'fail', 'warn'];

export class Emitter {
  /** @type {{ topic: string, listener: (event: any) => unknown }[]} */
  #subscriptions = [];

  /** This is checked before any clock is read, so that events cost nothing while nobody listens. */
  listening = false;

  /** @type {Map<string, Warning>} */
  warnings = new Map();

  /**
   * @param {keyof Events} topic
   * @param {(event: any) => unknown} listener
   */
  on(topic, listener) {
    demand(NAMES.includes(topic), `Unknown event '${topic}'. ${suggest(String(topic), NAMES)}`);
    demand(isFunction(listener), 'on() takes a function');
    const subscription = { topic, listener };
    this.#subscriptions = [...this.#subscriptions, subscription];
    this.listening = true;
    return () => {
      this.#subscriptions = this.#subscriptions.filter((other) => other !== subscription);
      this.listening = this.#subscriptions.length > 0;
    };
  }

  /**
   * @template {keyof Events} Name
   * @param {Name} name
   * @param {Events[Name]} event
   */
  emit(name, event) {
    for (const { topic, listener } of this.#subscriptions) {
      // The promise swallows a throw and a rejection alike.
      if (topic === name) new Promise((resolve) => resolve(listener(event))).catch(ignore);
    }
  }

  /** The start of a timing, or 0 when nobody would hear of it. */
  now() {
    return this.listening ? performance.now() : 0;
  }

  /**
   * @param {'load' | 'build' | 'start' | 'stop' | 'dispose'} name
   * @param {string} code
   * @param {number} since
   * @param {{ url?: string }} [extra]
   */
  timed(name, code, since, extra) {
    if (since) this.emit(name, { code, duration: performance.now() - since, ...extra });
  }

  /**
   * Each code gets one warning on a topic, since a transient would otherwise repeat it without end.
   * @param {string} code
   * @param {string} message
   * @param {string} [topic]
   */
  warn(code, message, topic = '') {
    const key = `${topic} ${code}`;
    if (this.warnings.has(key)) return;
    this.warnings.set(key, { code, message });
    this.emit('warn', { code, message });
  }

  logAll() {
    for (const name of NAMES) {
      this.on(name, ({ code, duration, error, message }) =>
        console.debug(`[latelink] ${name} ${code} ${error?.message ?? message ?? `${duration.toFixed(1)} ms`}`),
      );
    }
  }
}
