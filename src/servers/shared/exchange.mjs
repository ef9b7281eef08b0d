import { runInScope } from '../../hosts/node/ambient.mjs';
import { LinkError, isFunction } from '../../core/seam/shared.mjs';
import { shuttingDown } from './client-errors.mjs';
import { scopeValues } from './http.mjs';
import { RequestScope } from './request-scope.mjs';
import { RequestWork } from './request-work.mjs';
import { breakOff } from './response-close.mjs';

/** @import { EventEmitter } from 'node:events' */
/** @import { Scope } from '../../../types.js' */
/** @import { Settings } from './options.mjs' */
/** @import { Connection, RawResponse } from './response-close.mjs' */
/** @import { Traffic } from './traffic.mjs' */

/**
 * @typedef {object} Framework
 * @property {Traffic} traffic
 * @property {boolean} sendsResults Whether what a handler returns is then sent as the response.
 * @property {(error: unknown, request: any) => void} report Told of disposers that failed.
 * @property {(error: unknown, request: any) => unknown} explain Gives what `request.scope` throws in place of an error.
 */

/** One request, its response and their scope, which it opens on first use and disposes when their work is over. */
export class Exchange {
  scope = new RequestScope(this);
  /** Its place in the traffic, which alone writes this. */
  index = -1;
  /** @type {{ close(code: number): void } | undefined} */
  webSocket;
  /** @type {Connection | undefined} */
  socket;
  /** @type {RawResponse | undefined} */
  raw;
  work;
  host;
  /** @type {Scope | undefined} */
  #opened;
  #ended = false;
  #admitted;
  #request;
  #response;

  /**
   * @param {Settings & Framework} host
   * @param {any} request The framework's own, as is `response`.
   * @param {unknown} response
   * @param {RawResponse} raw
   */
  constructor(host, request, response, raw) {
    this.host = host;
    this.#request = request;
    this.#response = response;
    this.socket = request.socket;
    this.raw = raw;
    this.work = new RequestWork(this, this.socket, raw, host.grace);
    this.#admitted = host.traffic.admit(this);
  }

  get state() {
    return this.#opened?.state ?? (this.#ended || !this.#admitted ? 'disposed' : 'active');
  }

  /** Throws if the request came too late to use the container. */
  checkAdmitted() {
    if (!this.#admitted) throw shuttingDown();
  }

  open() {
    if (this.#opened) return this.#opened;
    this.checkAdmitted();
    if (this.#ended) throw new LinkError('E_DISPOSED', "Scope 'request' is disposed");
    // It outlives a failed build, since the hooks that follow a refusal still need it.
    return (this.#opened = this.host.seam.openScope(scopeValues(this.#request, this.#response), 'request'));
  }

  /** @param {unknown} error */
  explain(error) {
    return this.host.explain(error, this.#request);
  }

  /**
   * Calls `task` with this as the current scope.
   * @template Result
   * @param {() => Result} task
   */
  enter(task) {
    return this.host.ambient ? runInScope(this.scope, task) : task();
  }

  /**
   * Makes this the current scope in an emitter's listeners, which would else run in that of whatever caused the event.
   * @param {EventEmitter} emitter
   */
  enterEventsOf(emitter) {
    if (!this.host.ambient) return;
    const { emit } = emitter;
    emitter.emit = (...args) => runInScope(this.scope, () => Reflect.apply(emit, emitter, args));
  }

  /**
   * Keeps the scope until `result` settles, if it is a promise.
   * @param {any} result
   * @param {boolean} [fromHandler]
   */
  hold(result, fromHandler) {
    // Fastify's reply is a thenable, but no work.
    if (!isFunction(result?.then) || result === this.#response) return result;
    // Adopted once, since a query builder runs its query on each `then`.
    const promise = Promise.resolve(result);
    const { work } = this;
    work.hold();
    promise.then(
      (value) => {
        if (fromHandler && (value === undefined || !this.host.sendsResults)) work.answered = true;
        work.release();
      },
      () => work.release(),
    );
    return promise;
  }

  /** Ends a request that has outlasted the grace. The client loses its connection before the scope is rolled back. */
  cut() {
    if (this.raw && !this.work.closed) breakOff(this.socket, this.raw);
    this.end();
  }

  end() {
    const request = this.#request;
    this.#ended = true;
    this.work.forget();
    // Every timer and connection made during the request carries this as its ambient scope, for as long as it lives.
    this.#request = this.#response = this.socket = this.raw = this.webSocket = undefined;
    // The container's own disposal waits for one that has begun.
    if (this.#opened) this.host.seam.close(this.#opened)?.catch((error) => this.host.report(error, request));
    this.host.traffic.leave(this);
  }

  /** Ends the scope early. The request goes on, and is still waited for. */
  disposeScope() {
    this.#ended = true;
    return this.#opened?.dispose();
  }
}
