// The one account of whether a request still has work. Both adapters report to it, and it decides when the request ends.
//
// A request ends in these steps:
// 1. Its response closes, because it was delivered or because the client left.
// 2. Every promise that a handler or a hook returned settles. This is waited for without limit.
// 3. Work that has no promise comes to an end. It may never do so, so it is waited for no longer than `grace`. It is
//    - the answer, if the client left before it began: hooks and callbacks go on until one of them ends the response,
//      or until a handler's promise settles and that handler has not handed the request over;
//    - each callback that an adapter expects, such as the end of a stream.
// 4. The framework gets one more turn. If it starts more work in that turn, the wait begins again at step 2.
// 5. The owner is told, and disposes the scope.
import { isFunction } from '../../core/seam/shared.mjs';
import { onResponseClose } from './response-close.mjs';

/** @import { Connection, RawResponse } from './response-close.mjs' */

export class RequestWork {
  /** Whether the response has been delivered, or its client has left. */
  closed = false;
  /** Whether the answer has been given, or will not end with a call of `response.end`. */
  answered = false;
  #clientLeft = false;
  #promises = 0;
  #callbacks = 0;
  #handovers = 0;
  /** Whether the last handler to have the request has finished without an answer. */
  #givenUp = false;
  #graceOver = false;
  /** @type {NodeJS.Timeout | undefined} */
  #graceTimer;
  #grace;
  /** @type {{ end(): void } | undefined} */
  #owner;
  /** @type {RawResponse | undefined} */
  #response;

  /**
   * @param {{ end(): void }} owner Its `end` is called once, and never from this constructor.
   * @param {Connection | undefined} socket
   * @param {RawResponse} response
   * @param {number} grace
   */
  constructor(owner, socket, response, grace) {
    this.#owner = owner;
    this.#response = response;
    this.#grace = grace;
    onResponseClose(socket, response, (neverSent) => this.close(neverSent));
  }

  /**
   * Waits for `result` if it is a thenable, and gives what the caller should use in its place.
   * @param {any} result
   * @param {() => void} [onSettled]
   */
  waitFor(result, onSettled) {
    if (!isFunction(result?.then)) return result;
    // A query builder runs its query on each `then`, so everybody shares one promise of it.
    const promise = Promise.resolve(result);
    const release = () => {
      onSettled?.();
      this.#promises--;
      this.#endIfIdle();
    };
    this.#promises++;
    promise.then(release, release);
    return promise;
  }

  /**
   * Calls a handler, and waits for its promise. A handler that returns no promise may answer at any later time.
   * @param {() => unknown} handler
   */
  waitForHandler(handler) {
    const handovers = this.#handovers;
    return this.waitFor(handler(), () => (this.#givenUp ||= handovers === this.#handovers));
  }

  /** Notes that the framework has been asked to go on with the request, so an answer may follow the handler's end. */
  handOver() {
    this.#handovers++;
    this.#givenUp = false;
  }

  /** Stops waiting for one of the promises, which may never settle, until the returned function is called. */
  suspendPromise() {
    this.#promises--;
    this.#endIfIdle();
    return () => void this.#promises++;
  }

  /** Waits until the returned function is called, but no longer than `grace` after the promises. */
  expectCallback() {
    let called = false;
    this.#callbacks++;
    return () => {
      if (called) return;
      called = true;
      this.#callbacks--;
      this.#endIfIdle();
    };
  }

  /** @param {boolean} [neverSent] Whether the response lost its connection while it waited behind another. */
  close(neverSent) {
    const response = this.#response;
    if (!response || this.closed) return;
    this.closed = true;
    this.#clientLeft = neverSent === true || !response.writableEnded;
    this.answered ||= response.writableEnded || response.headersSent;
    if (!this.answered) this.#watchForAnswer(response);
    this.#endIfIdle();
  }

  /** Stops watching, and lets go of the response. */
  forget() {
    clearTimeout(this.#graceTimer);
    this.#owner = this.#response = undefined;
  }

  /**
   * A closed response emits no more events, so the call of its `end` is the only sign of the answer.
   * @param {RawResponse} response
   */
  #watchForAnswer(response) {
    const { end } = response;
    response.end = (/** @type {any[]} */ ...args) => {
      this.answered = true;
      this.#endIfIdle();
      return Reflect.apply(end, response, args);
    };
  }

  /** @param {boolean} [frameworkHadTurn] */
  #endIfIdle(frameworkHadTurn) {
    if (!this.closed || !this.#owner || this.#promises > 0) return;
    const mayGoOn = this.#callbacks > 0 || !(this.answered || this.#givenUp);
    if (mayGoOn && !this.#graceOver) {
      this.#graceTimer ??= setTimeout(() => {
        this.#graceOver = true;
        this.#endIfIdle();
      }, this.#grace).unref();
    } else if (frameworkHadTurn) this.#owner.end();
    // Node tells a request that it was aborted some ticks after its response has closed.
    else if (this.#clientLeft) setImmediate(RequestWork.#afterTurn, this);
    else process.nextTick(RequestWork.#afterTurn, this);
  }

  /** @param {RequestWork} work */
  static #afterTurn(work) {
    work.#endIfIdle(true);
  }
}
