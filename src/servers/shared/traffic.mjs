// The requests that one adapter has in hand, and what becomes of them when the container or the server closes.
//
// Closing goes in these steps:
// 1. `startGrace`: `dispose()` has been called, or Fastify's `close()`. Requests are still served, for the `stop` methods
//    have yet to run, but each HTTP/1 response says that its connection will close.
// 2. `drain`: the `stop` methods have run, or Fastify's server has closed. A new request that needs the container gets
//    503, websockets that use it are closed, and the caller waits for the requests in hand.
// 3. The grace runs out, if that comes first. A request that uses the container loses its connection and then its
//    scope. Any other request goes on, but can no longer begin to use the container.
// 4. `finish`: the disposal or Fastify's `close()` is over, and the adapter leaves the container.
//
// Apart from these steps, a closed server loses its connections as they become idle, and the rest at step 3 or `grace`
// after it was closed, whichever comes first. That is the work of connections.mjs, and needs no disposal.
import { ignore } from '../../core/seam/shared.mjs';
import { connectionsOf, recognizeServers } from './connections.mjs';

/** @import { Server } from 'node:net' */
/** @import { Seam, Workload } from '../../core/seam/types.js' */
/** @import { Connections } from './connections.mjs' */
/** @import { Exchange } from './exchange.mjs' */
/** @import { Settings } from './options.mjs' */

/** The close code of a websocket whose server shuts down. */
const GOING_AWAY = 1001;

/**
 * Calls `callback` when the disposal that is just beginning has ended. Its promise exists once `dispose()` has returned.
 * @param {Seam} seam
 * @param {() => void} callback
 */
export const afterDisposal = (seam, callback) => queueMicrotask(() => seam.disposal?.then(callback, callback));

/** @implements {Workload} */
export class Traffic {
  /** @type {Exchange[]} In no order. An array is faster than a Set, which is rehashed each time it empties. */
  #exchanges = [];
  /** @type {Map<Server, Connections>} */
  #servers = new Map();
  /** @type {WeakSet<object>} The connections that will close after a response that has been told so. */
  #closingSockets = new WeakSet();
  /** @type {NodeJS.Timeout | undefined} Set from step 1 to step 4. */
  #graceTimer;
  #refusing;
  /** @type {Promise<void> | undefined} */
  #drained;
  #onDrained = ignore;
  #leaveContainer;
  #settings;

  /** @param {Settings} settings */
  constructor(settings) {
    this.#settings = settings;
    this.#leaveContainer = settings.seam.addWorkload(this);
    this.#refusing = Boolean(settings.seam.disposal);
  }

  /**
   * Notes a server that brings requests to this adapter.
   * @param {Server} server
   */
  servedBy(server) {
    let connections = this.#servers.get(server);
    if (!connections) {
      this.#servers.set(server, (connections = connectionsOf(server)));
      connections.watch(this.#settings.grace);
    }
    return connections;
  }

  /**
   * Takes a request in hand. Gives false if it comes too late to use the container.
   * @param {Exchange} exchange
   */
  admit(exchange) {
    const server = exchange.socket?.server;
    const serverClosed = server && this.servedBy(server).closed;
    if ((serverClosed || this.#graceTimer) && !this.#closeConnectionAfter(exchange)) return false;
    if (this.#refusing) return false;
    exchange.index = this.#exchanges.push(exchange) - 1;
    return true;
  }

  /** @param {Exchange} exchange */
  remove(exchange) {
    if (exchange.index < 0) return;
    // The last one takes its place in the list.
    const last = /** @type {Exchange} */ (this.#exchanges.pop());
    if (last !== exchange) this.#exchanges[(last.index = exchange.index)] = last;
    exchange.index = -1;
    if (!this.#exchanges.length) this.#onDrained();
  }

  closing() {
    this.startGrace();
    afterDisposal(this.#settings.seam, () => this.finish());
  }

  startGrace() {
    if (this.#graceTimer) return;
    this.#graceTimer = setTimeout(() => this.#endGrace(), this.#settings.grace).unref();
    recognizeServers();
    // Pipelined requests share a connection and are all owed their answers, so it is left to close once it is idle.
    /** @type {Map<unknown, Exchange | undefined>} */
    const aloneOn = new Map();
    for (const each of this.#exchanges) aloneOn.set(each.socket, aloneOn.has(each.socket) ? undefined : each);
    for (const exchange of aloneOn.values()) if (exchange) this.#closeConnectionAfter(exchange);
  }

  drain() {
    this.#refusing = true;
    if (!this.#exchanges.length) return undefined;
    // Without this, the process would exit under a request that waits for nothing but the grace.
    this.#graceTimer?.ref();
    for (const { webSocket, usesContainer } of [...this.#exchanges]) if (usesContainer) webSocket?.close(GOING_AWAY);
    return (this.#drained ??= new Promise((resolve) => (this.#onDrained = resolve)));
  }

  finish() {
    clearTimeout(this.#graceTimer);
    this.#graceTimer = undefined;
    for (const connections of this.#servers.values()) {
      connections.check();
      connections.overdue = false;
    }
    this.#leaveContainer();
  }

  #endGrace() {
    this.#refusing = true;
    for (const exchange of [...this.#exchanges]) exchange.cutOff();
    for (const connections of this.#servers.values()) {
      connections.overdue = true;
      connections.check();
    }
  }

  /**
   * Tells an HTTP/1 client not to use the connection again. Gives false if an earlier response on it has been told so,
   * for then this request can never be answered.
   * @param {Exchange} exchange
   */
  #closeConnectionAfter({ socket, rawResponse }) {
    if (!socket?.server || !rawResponse || rawResponse.stream || rawResponse.headersSent) return true;
    if (this.#closingSockets.has(socket)) return false;
    this.#closingSockets.add(socket);
    rawResponse.setHeader('connection', 'close');
    return true;
  }
}
