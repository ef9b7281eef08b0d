import { onResponseClose } from './response-close.mjs';

/** @import { Connection, RawResponse } from './response-close.mjs' */

/**
 * Tells when the work of one request is over: once its response has closed, and
 * - every promise that it holds has settled, however long that takes;
 * - nothing else seems to be at work. That can only be guessed, so it is waited for no longer than `grace`.
 */
export class RequestWork {
  /** The response is delivered, or the client has left. */
  closed = false;
  /** Nothing more will be done to answer. */
  answered = false;
  #promises = 0;
  /** How many of the promises wait for the response to be delivered, and so never settle if the client leaves first. */
  #awaitingDelivery = 0;
  #callbacks = 0;
  #clientLeft = false;
  #graceOver = false;
  /** @type {NodeJS.Timeout | undefined} */
  #graceTimer;
  #grace;
  /** @type {{ end(): void } | undefined} */
  #owner;
  /** @type {RawResponse | undefined} */
  #response;

  /**
   * @param {{ end(): void }} owner Told once, never at once.
   * @param {Connection | undefined} socket
   * @param {RawResponse} response
   * @param {number} grace
   */
  constructor(owner, socket, response, grace) {
    this.#owner = owner;
    this.#response = response;
    this.#grace = grace;
    onResponseClose(socket, response, (stranded) => this.close(stranded));
  }

  hold() {
    this.#promises++;
  }

  release() {
    this.#promises--;
    this.#settle();
  }

  awaitDelivery() {
    this.#awaitingDelivery++;
    this.#settle();
  }

  /** Waits, up to the grace, until the function that it gives is called. */
  expect() {
    let called = false;
    this.#callbacks++;
    return () => {
      if (called) return;
      called = true;
      this.#callbacks--;
      this.#settle();
    };
  }

  /** @param {boolean} [stranded] */
  close(stranded) {
    const response = this.#response;
    if (!response || this.closed) return;
    this.closed = true;
    this.#clientLeft = stranded === true || !response.writableEnded;
    this.answered ||= response.writableEnded || response.headersSent;
    if (!this.answered) this.#awaitAnswer(response);
    this.#settle();
  }

  /** Stops watching, and lets go of the response. */
  forget() {
    clearTimeout(this.#graceTimer);
    this.#owner = this.#response = undefined;
  }

  /**
   * Hooks and callbacks go on without the client. A closed response emits nothing, so their last act is the only sign.
   * @param {RawResponse} response
   */
  #awaitAnswer(response) {
    const { end } = response;
    response.end = (/** @type {any[]} */ ...args) => {
      this.answered = true;
      this.#settle();
      return Reflect.apply(end, response, args);
    };
  }

  get #isHeld() {
    return this.#promises > (this.#clientLeft ? this.#awaitingDelivery : 0);
  }

  get #seemsBusy() {
    return !this.#graceOver && (!this.answered || this.#callbacks > 0);
  }

  #settle() {
    if (!this.closed || !this.#owner || this.#isHeld) return;
    if (this.#seemsBusy) {
      this.#graceTimer ??= setTimeout(() => {
        this.#graceOver = true;
        this.#settle();
      }, this.#grace).unref();
    }
    // The response's other listeners and the next hook come first. A request hears of its abortion some ticks later.
    else if (this.#clientLeft) setImmediate(RequestWork.#endIfIdle, this);
    else process.nextTick(RequestWork.#endIfIdle, this);
  }

  /** @param {RequestWork} work */
  static #endIfIdle(work) {
    if (work.#isHeld || work.#seemsBusy) work.#settle();
    else work.#owner?.end();
  }
}
