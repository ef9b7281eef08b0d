import { subscribe } from 'node:diagnostics_channel';

/** @import { Server as HttpServer } from 'node:http' */
/** @import { Http2Session } from 'node:http2' */
/** @import { Server, Socket } from 'node:net' */

/** @type {WeakMap<object, Connections>} */
const byServer = new WeakMap();
/** @type {Set<Socket & { server: Server }>} Those of every server in the process. */
const accepted = new Set();
let subscribed = false;

/**
 * @template {Socket | Http2Session} Item
 * @param {Set<Item>} open
 * @param {Item} item
 */
function keepWhileOpen(open, item) {
  open.add(item);
  item.once('close', () => open.delete(item));
}

/** What a server's `close` waits for. Node has no way to end all of it: upgraded sockets and HTTP/2 are left out. */
export class Connections {
  /** @type {Set<Http2Session>} */
  #sessions = new Set();
  /** @type {Server & Partial<Pick<HttpServer, 'closeIdleConnections' | 'closeAllConnections'>>} */
  #server;

  /** @param {Server} server */
  constructor(server) {
    this.#server = server;
    server.on('session', (session) => keepWhileOpen(this.#sessions, session));
  }

  /** A router first meets its server in a request, and must by then know of the connections that came before. */
  static observe() {
    if (subscribed) return;
    subscribed = true;
    subscribe('net.server.socket', (/** @type {any} */ { socket }) => {
      if (socket.server) keepWhileOpen(accepted, socket);
    });
  }

  /** The servers that have a connection open. */
  static get servers() {
    return new Set([...accepted].map(({ server }) => server));
  }

  /** @param {Server} server */
  static of(server) {
    const connections = byServer.get(server) ?? new Connections(server);
    byServer.set(server, connections);
    return connections;
  }

  /** Whether the server has been closed. One that still listens may have other work than ours. */
  get unwanted() {
    return !this.#server.listening;
  }

  /** Asks HTTP/2 clients to finish their streams and leave. */
  dismiss() {
    for (const session of this.#sessions) session.close();
  }

  closeIdle() {
    this.#server.closeIdleConnections?.();
  }

  destroy() {
    this.#server.closeAllConnections?.();
    for (const socket of accepted) if (socket.server === this.#server) socket.destroy();
  }
}
