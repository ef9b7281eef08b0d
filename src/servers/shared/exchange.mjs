// One request with its response, as both adapters see it. It opens the request's scope on first use, and disposes it
// when the request ends (see request-work.mjs) or is cut off (see traffic.mjs).
import { LinkError } from '../../core/seam/shared.mjs';
import { runInScope } from '../../hosts/node/ambient.mjs';
import { shuttingDown } from './client-errors.mjs';
import { scopeValues } from './http.mjs';
import { RequestScope } from './request-scope.mjs';
import { RequestWork } from './request-work.mjs';
import { breakOff } from './response-close.mjs';

/** @import { EventEmitter } from 'node:events' */
/** @import { Scope } from '../../../types.js' */
/** @import { Delivery } from '../../core/seam/types.js' */
/** @import { Endpoint } from './endpoint.mjs' */
/** @import { Settings } from './options.mjs' */
/** @import { Connection, RawResponse } from './response-close.mjs' */
/** @import { Traffic } from './traffic.mjs' */

/**
 * @typedef {object} AdapterParts
 * @property {Traffic} traffic
 * @property {(error: unknown, request: any) => void} report Is told when a disposer of the scope has failed.
 * @property {(error: unknown, request: any) => unknown} explain Gives what `request.scope` throws in place of an error.
 */

/** @typedef {Settings & AdapterParts} Adapter What all the requests of one plugin or router share. */

export class Exchange {
  scope = new RequestScope(this);
  /** Its place in the traffic's list. Only the traffic writes this. */
  index = -1;
  /** Whether it has been given a controller, or has opened its scope. */
  usesContainer = false;
  /** @type {{ endpoint: Endpoint, controller: Delivery } | undefined} The controller whose handler runs next. */
  prepared;
  /** @type {{ close(code: number): void } | undefined} */
  webSocket;
  /** @type {Connection | undefined} */
  socket;
  /** @type {RawResponse | undefined} */
  rawResponse;
  adapter;
  work;
  /** @type {Scope | undefined} */
  #opened;
  #ended = false;
  #admitted;
  #request;
  #response;

  /**
   * @param {Adapter} adapter
   * @param {any} request The framework's own request.
   * @param {unknown} response The framework's own response.
   * @param {RawResponse} rawResponse Node's response.
   */
  constructor(adapter, request, response, rawResponse) {
    this.adapter = adapter;
    this.#request = request;
    this.#response = response;
    this.socket = request.socket;
    this.rawResponse = rawResponse;
    this.work = new RequestWork(this, this.socket, rawResponse, adapter.grace);
    this.#admitted = adapter.traffic.admit(this);
  }

  get state() {
    return this.#opened?.state ?? (this.#ended || !this.#admitted ? 'disposed' : 'active');
  }

  /** Notes that the request uses the container, or throws a 503 if it is too late for that. */
  useContainer() {
    if (!this.#admitted) throw shuttingDown();
    this.usesContainer = true;
  }

  /** Gives the real scope. It goes on serving after a failed build, since error handlers and hooks still need it. */
  open() {
    if (this.#opened) return this.#opened;
    this.useContainer();
    if (this.#ended) throw new LinkError('E_DISPOSED', "Scope 'request' is disposed");
    return (this.#opened = this.adapter.seam.openScope(scopeValues(this.#request, this.#response), 'request'));
  }

  /** @param {unknown} error */
  explain(error) {
    return this.adapter.explain(error, this.#request);
  }

  /**
   * Calls `task` with this request's scope as the ambient one.
   * @template Result
   * @param {() => Result} task
   */
  enter(task) {
    return this.adapter.ambient ? runInScope(this.scope, task) : task();
  }

  /**
   * Makes this request's scope the ambient one in an emitter's listeners. They would otherwise run in the scope of
   * whatever caused the event.
   * @param {EventEmitter} emitter
   */
  enterEventsOf(emitter) {
    if (!this.adapter.ambient) return;
    const { emit } = emitter;
    emitter.emit = (...args) => runInScope(this.scope, () => Reflect.apply(emit, emitter, args));
  }

  /**
   * Calls a hook or a middleware in the scope, and keeps the scope until its promise settles.
   * @param {() => unknown} hook
   */
  runHook(hook) {
    return this.work.waitFor(this.enter(hook));
  }

  /**
   * Does the same for a handler, whose promise also says that no answer is still to come.
   * @param {() => unknown} handler
   */
  runHandler(handler) {
    return this.work.waitForHandler(() => this.enter(handler));
  }

  /** Parts a request that has outlasted the grace from the container. */
  cutOff() {
    if (!this.usesContainer) {
      this.#admitted = false;
      return this.adapter.traffic.remove(this);
    }
    // The connection goes first, so that the client never gets a success for work that the disposers roll back.
    if (this.rawResponse && !this.work.closed) breakOff(this.socket, this.rawResponse);
    this.end();
  }

  end() {
    const request = this.#request;
    const { seam, report, traffic } = this.adapter;
    this.#ended = true;
    this.work.forget();
    // Each timer and connection that was made during the request keeps this object alive, as its ambient scope.
    this.#request = this.#response = this.socket = this.rawResponse = this.webSocket = this.prepared = undefined;
    // The traffic need not wait for this disposal, since the container's own disposal does.
    if (this.#opened) seam.close(this.#opened)?.catch((error) => report(error, request));
    traffic.remove(this);
  }

  /** Disposes the scope early. The request goes on, and is still waited for. */
  disposeScope() {
    this.#ended = true;
    return this.#opened?.dispose();
  }
}
