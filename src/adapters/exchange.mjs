import { finished } from 'node:stream';
import { AT_ONCE, RESOLVED } from '../previous/build/lifecycle.mjs';
import { LinkError, isFunction } from '../seam/shared.mjs';
import { runInScope } from '../hosts/node/ambient.mjs';
import { scopeValues } from './http.mjs';
import { RequestScope } from './request-scope.mjs';
import { onResponseClose } from './response-close.mjs';

/** @import { Readable } from 'node:stream' */
/** @import { Scope } from '../../types.js' */
/** @import { Settings } from './options.mjs' */
/** @import { RawResponse } from './response-close.mjs' */
/** @import { Traffic } from './traffic.mjs' */

/**
 * @typedef {object} Framework
 * @property {Traffic} [traffic]
 * @property {boolean} sendsResults Whether what a handler returns is then sent as the response.
 * @property {(error: unknown, request: any) => void} report Told of disposers that failed.
 */

const SCOPE_OPTIONS = { name: 'request' };

/**
 * One request and its response. It decides when their scope ends: once the response has closed, and
 * - every promise that it holds has settled, however long that takes;
 * - nothing else seems to be at work. That can only be guessed, so it is waited for no longer than `grace`.
 */
export class Exchange {
  scope = new RequestScope(this);
  /** @type {Scope & { dispose(when?: typeof AT_ONCE): Promise<void> } | undefined} */
  #opened;
  /** @type {NodeJS.Timeout | undefined} */
  #graceTimer;
  #promises = 0;
  #streams = 0;
  #hooksFollow = false;
  /** Nothing more will be done to answer. */
  #answered = false;
  #awaitsDelivery = false;
  #closed = false;
  /** The client left before the response could be delivered. */
  #cut = false;
  #graceOver = false;
  #counted = false;
  #ended = false;
  #host;
  #request;
  #response;
  /** @type {RawResponse | undefined} */
  #raw;

  /**
   * @param {Settings & Framework} host
   * @param {any} request The framework's own, as is `response`.
   * @param {unknown} response
   * @param {RawResponse} raw
   */
  constructor(host, request, response, raw) {
    this.#host = host;
    this.#request = request;
    this.#response = response;
    this.#raw = raw;
    onResponseClose(raw.req, raw, (stranded) => this.#close(stranded));
  }

  get state() {
    return this.#opened?.state ?? (this.#ended ? 'disposed' : 'active');
  }

  open() {
    if (this.#ended && !this.#opened) throw new LinkError('E_DISPOSED', "Scope 'request' is disposed");
    this.#count();
    return (this.#opened ??= this.#host.container.createScope(
      scopeValues(this.#request, this.#response),
      SCOPE_OPTIONS,
    ));
  }

  /**
   * Calls `task` with this as the current scope.
   * @param {() => unknown} task
   */
  enter(task) {
    return this.#host.ambient ? runInScope(this.scope, task) : task();
  }

  /**
   * Keeps the scope until `result` settles, if it is a promise.
   * @param {any} result
   * @param {boolean} [fromHandler]
   */
  hold(result, fromHandler) {
    // Fastify's reply is a thenable, but no work.
    if (this.#ended || !isFunction(result?.then) || result === this.#response) return result;
    // Adopted once, since a query builder runs its query on each `then`.
    const promise = Promise.resolve(result);
    this.#count();
    this.#promises++;
    promise.then(
      (value) => {
        if (fromHandler && (value === undefined || !this.#host.sendsResults)) this.#answered = true;
        this.#release();
      },
      () => this.#release(),
    );
    return promise;
  }

  /**
   * The response is this stream. It may outlive the connection, to clean up after itself or to be drained for a HEAD request.
   * @param {Readable | ReadableStream} stream
   */
  follow(stream) {
    this.#answered = true;
    this.#streams++;
    finished(/** @type {Readable} */ (stream), { writable: false, error: false }, () => {
      this.#streams--;
      this.#settle();
    });
  }

  /**
   * Whether hooks are still to run after the response is delivered.
   * @param {boolean} follow
   */
  expectHooks(follow) {
    this.#hooksFollow = follow;
    this.#settle();
  }

  /** The handler is waiting for the response to be delivered, and so will never resume if the client leaves first. */
  awaitDelivery() {
    this.#awaitsDelivery = true;
    this.#settle();
  }

  /**
   * Ends the scope now.
   * @param {typeof AT_ONCE} [when]
   */
  dispose(when) {
    this.#ended = true;
    clearTimeout(this.#graceTimer);
    // Every timer and connection made during the request carries this as its ambient scope, for as long as it lives.
    this.#request = this.#response = this.#raw = undefined;
    // The container's own disposal waits for one that has begun.
    const disposal = this.#opened?.dispose(when);
    if (this.#counted) this.#host.traffic?.leave();
    this.#counted = false;
    return disposal;
  }

  #count() {
    if (this.#counted || this.#ended) return;
    this.#counted = true;
    this.#host.traffic?.enter();
  }

  #release() {
    this.#promises--;
    this.#settle();
  }

  /** @param {boolean} [stranded] */
  #close(stranded) {
    const raw = this.#raw;
    if (!raw) return;
    this.#closed = true;
    this.#cut = stranded === true || !raw.writableEnded;
    this.#answered ||= raw.writableEnded || raw.headersSent;
    if (!this.#answered) {
      // Hooks and callbacks go on without the client. A closed response emits nothing, so their last act is the only sign.
      const { end } = raw;
      raw.end = (/** @type {any[]} */ ...args) => {
        this.#answered = true;
        setImmediate(() => this.#settle());
        return Reflect.apply(end, raw, args);
      };
    }
    this.#settle();
  }

  #settle() {
    if (!this.#closed || this.#ended || (this.#promises && !(this.#cut && this.#awaitsDelivery))) return;
    const busy =
      !this.#answered || this.#streams > 0 || (this.#hooksFollow && !this.#cut && this.#raw?.writableFinished);
    if (!busy || this.#graceOver) {
      this.#ended = true;
      // After the response's other listeners, which may still use what the scope built.
      return process.nextTick(Exchange.#end, this);
    }
    this.#graceTimer ??= setTimeout(() => {
      this.#graceOver = true;
      this.#settle();
    }, this.#host.grace).unref();
  }

  /** @param {Exchange} exchange */
  static #end(exchange) {
    const request = exchange.#request;
    const disposal = exchange.dispose(AT_ONCE);
    if (disposal !== RESOLVED) disposal?.catch((error) => exchange.#host.report(error, request));
  }
}
