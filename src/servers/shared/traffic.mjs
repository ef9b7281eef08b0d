import { ignore } from '../../core/seam/shared.mjs';
import { Connections } from './connections.mjs';

/** @import { Server } from 'node:net' */
/** @import { Workload } from '../../core/seam/types.js' */
/** @import { Exchange } from './exchange.mjs' */
/** @import { Settings } from './options.mjs' */

/** @typedef {'container' | 'server'} Party Either may begin to end first, and either may end first. */

// Node has no event for a connection that becomes idle, or for a server whose `close` has been called.
const SWEEP_INTERVAL = 20;
const GOING_AWAY = 1001;

/**
 * The requests in hand of one adapter, and how they come to an end: they are served for `grace` more, then cut off.
 * @implements {Workload}
 */
export class Traffic {
  /** @type {Exchange[]} In no order. A Set that keeps emptying would be rehashed each time. */
  #exchanges = [];
  /** @type {Map<Server, Connections>} */
  #servers = new Map();
  /** @type {WeakSet<object>} Connections that will close after a response, so that no later request can be answered. */
  #lastServed = new WeakSet();
  /** @type {NodeJS.Timeout | undefined} */
  #graceTimer;
  /** @type {NodeJS.Timeout | undefined} */
  #sweeper;
  /** @type {Set<Party>} */
  #ending = new Set();
  #refusing = false;
  #graceOver = false;
  /** @type {Promise<void> | undefined} */
  #drained;
  #onDrained = ignore;
  #leaveContainer;
  #settings;
  #servesUs;

  /**
   * @param {Settings} settings
   * @param {(server: Server) => boolean} [servesUs] Recognises a server from which no request has come.
   */
  constructor(settings, servesUs) {
    this.#settings = settings;
    this.#servesUs = servesUs;
    this.#leaveContainer = settings.seam.addWorkload(this);
    this.#refusing = Boolean(settings.seam.disposal);
    Connections.observe();
  }

  /** @param {Server} server */
  servedBy(server) {
    if (!this.#servers.has(server)) this.#servers.set(server, Connections.of(server));
  }

  /**
   * Counts a request, unless it comes too late.
   * @param {Exchange} exchange
   */
  admit(exchange) {
    const { socket } = exchange;
    if (socket?.server) this.servedBy(socket.server);
    const canAnswer = !this.#graceTimer || this.#closeAfter(exchange);
    if (!canAnswer || this.#refusing) return false;
    exchange.index = this.#exchanges.push(exchange) - 1;
    return true;
  }

  /** @param {Exchange} exchange */
  leave(exchange) {
    if (exchange.index < 0) return;
    const last = /** @type {Exchange} */ (this.#exchanges.pop());
    if (last !== exchange) this.#exchanges[(last.index = exchange.index)] = last;
    exchange.index = -1;
    if (!this.#exchanges.length) this.#onDrained();
  }

  closing() {
    this.startGrace('container');
    // Until the disposal has ended, a `stop` method or a disposer may be closing a server.
    queueMicrotask(() => this.#settings.seam.disposal?.catch(ignore).then(() => this.finish('container')));
  }

  /**
   * From now on nothing keeps a closed server waiting for longer than that.
   * @param {Party} [party] It has begun to end.
   */
  startGrace(party = 'server') {
    this.#ending.add(party);
    if (this.#graceTimer) return;
    this.#graceTimer = setTimeout(() => this.#cutAll(), this.#settings.grace).unref();
    this.#sweeper = setInterval(() => this.#sweep(), SWEEP_INTERVAL).unref();
    // Requests that share a connection are all owed their answers; the sweep closes it after the last.
    const bySocket = new Map();
    for (const exchange of this.#exchanges) bySocket.set(exchange.socket, !bySocket.has(exchange.socket) && exchange);
    for (const only of bySocket.values()) if (only) this.#closeAfter(only);
  }

  drain() {
    this.#refusing = true;
    if (!this.#exchanges.length) return undefined;
    this.#graceTimer?.ref();
    for (const { webSocket } of [...this.#exchanges]) webSocket?.close(GOING_AWAY);
    return (this.#drained ??= new Promise((resolve) => (this.#onDrained = resolve)));
  }

  /** @param {Party} [party] It has ended. */
  finish(party = 'server') {
    this.#ending.delete(party);
    if (this.#ending.size) return;
    this.#sweep();
    clearTimeout(this.#graceTimer);
    clearInterval(this.#sweeper);
    this.#graceTimer = undefined;
    this.#leaveContainer();
  }

  /**
   * Tells an HTTP/1 client not to use the connection again. Gives false if an earlier response has said so.
   * @param {Exchange} exchange
   */
  #closeAfter({ socket, raw }) {
    if (!socket?.server || !raw || raw.stream || raw.headersSent) return true;
    if (this.#lastServed.has(socket)) return false;
    this.#lastServed.add(socket);
    raw.setHeader('connection', 'close');
    return true;
  }

  #cutAll() {
    this.#refusing = this.#graceOver = true;
    for (const exchange of [...this.#exchanges]) exchange.cut();
    for (const server of Connections.servers) if (this.#servesUs?.(server)) this.servedBy(server);
    this.#sweep();
  }

  #sweep() {
    for (const connections of this.#servers.values()) {
      if (!connections.unwanted) continue;
      connections.dismiss();
      if (this.#graceOver) connections.destroy();
      // Node takes a connection for idle while the end of a response is still being written.
      else if (this.#exchanges.every(({ work }) => work.closed)) connections.closeIdle();
    }
  }
}
