// Ends the connections of a closed server, since its `close` waits for all of them. Node ends only those that are idle
// at the moment of the call, and even `closeAllConnections` leaves out upgraded sockets and HTTP/2.
import { subscribe } from 'node:diagnostics_channel';
// A test's fake timers must not be handed an interval that lasts as long as its server.
import { clearInterval, setInterval } from 'node:timers';

/** @import { Server as HttpServer } from 'node:http' */
/** @import { Http2Session } from 'node:http2' */
/** @import { Server, Socket } from 'node:net' */

/** @typedef {(server: Server) => void} Recognizer Calls `servedBy` on each traffic that the server leads to. */

/** In milliseconds. Node has no event for a call of `close`, or for a connection that becomes idle. */
const CHECK_INTERVAL = 100;

/** @type {WeakMap<Server, Connections>} */
const byServer = new WeakMap();
/** @type {Set<Server>} Every server in the process that has a connection open. */
const connected = new Set();
/** @type {Set<Recognizer>} */
const recognizers = new Set();

/** @param {Server} server */
const recognize = (server) => recognizers.forEach((recognizer) => recognizer(server));

/**
 * Notes the connections of every server in the process, and shows each server to `recognizer` at its first. An adapter
 * that met its server only in a request would miss the connections that never send one.
 * @param {Recognizer} recognizer
 */
export function observeServers(recognizer) {
  if (!recognizers.size) {
    subscribe('net.server.socket', (/** @type {any} */ { socket }) => {
      if (!socket.server) return;
      const isFirst = !byServer.has(socket.server);
      connectionsOf(socket.server).add(socket);
      if (isFirst) recognize(socket.server);
    });
  }
  recognizers.add(recognizer);
}

/** Looks at the servers again, since an adapter may have been mounted after the first connection. */
export const recognizeServers = () => connected.forEach(recognize);

/** @param {Server} server */
export function connectionsOf(server) {
  const connections = byServer.get(server) ?? new Connections(server);
  byServer.set(server, connections);
  return connections;
}

export class Connections {
  /** Whether a shutdown has used up its grace already, so that closing the server gives no more. */
  overdue = false;
  /** @type {number | undefined} The longest grace of the server's adapters. A server with none is left alone. */
  #grace;
  /** A server that is only handed connections never listens, and must not be taken for a closed one. */
  #hasListened = false;
  /** @type {number | undefined} */
  #closedAt;
  /** @type {NodeJS.Timeout | undefined} */
  #checker;
  /** @type {Set<Socket>} */
  #sockets = new Set();
  /** @type {Set<Http2Session>} */
  #sessions = new Set();
  /** @type {Server & Partial<Pick<HttpServer, 'closeIdleConnections' | 'closeAllConnections'>>} */
  #server;

  /** @param {Server} server */
  constructor(server) {
    this.#server = server;
  }

  get closed() {
    return this.#hasListened && !this.#server.listening;
  }

  /**
   * Makes sure that the server loses its connections `grace` after it is closed.
   * @param {number} grace
   */
  watch(grace) {
    if (this.#grace === undefined) {
      this.#hasListened ||= this.#server.listening;
      for (const event of ['connection', 'secureConnection']) this.#server.on(event, (socket) => this.add(socket));
      this.#server.on('session', (/** @type {Http2Session} */ session) => {
        this.#sessions.add(session.once('close', () => this.#sessions.delete(session)));
      });
    }
    this.#grace = Math.max(grace, this.#grace ?? 0);
    this.#keepChecking();
  }

  /** @param {Socket} socket */
  add(socket) {
    if (this.#sockets.has(socket)) return;
    this.#hasListened ||= this.#server.listening;
    connected.add(this.#server);
    this.#sockets.add(socket.once('close', () => this.#remove(socket)));
    this.#keepChecking();
  }

  /** If the server is closed, ends its idle connections, or all of them once the grace is over. */
  check() {
    this.#closedAt = this.closed ? (this.#closedAt ?? performance.now()) : undefined;
    if (this.#closedAt === undefined) return;
    // This asks HTTP/2 clients to finish their streams and leave.
    for (const session of this.#sessions) session.close();
    if (this.overdue || performance.now() - this.#closedAt >= Number(this.#grace)) {
      this.#server.closeAllConnections?.();
      for (const socket of this.#sockets) socket.destroy();
    }
    // Node takes a connection for idle while the end of its response is still being written.
    else if (![...this.#sockets].some((socket) => socket.writableLength)) this.#server.closeIdleConnections?.();
  }

  #keepChecking() {
    if (this.#grace === undefined || !this.#sockets.size) return;
    this.#checker ??= setInterval(() => this.check(), CHECK_INTERVAL).unref();
  }

  /** @param {Socket} socket */
  #remove(socket) {
    this.#sockets.delete(socket);
    if (this.#sockets.size) return;
    connected.delete(this.#server);
    clearInterval(this.#checker);
    this.#checker = this.#closedAt = undefined;
  }
}
