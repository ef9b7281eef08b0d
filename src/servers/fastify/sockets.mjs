// For @fastify/websocket, which answers a request by calling its handler with a WebSocket.

/** @import { EventEmitter } from 'node:events' */
/** @import { Exchange } from '../shared/exchange.mjs' */

/** @typedef {EventEmitter & { close(code: number): void, pause(): void, resume(): void }} WebSocket */

/** @type {WeakMap<object, Exchange>} By Node's own request, which is all that the socket server tells of. */
const upgrading = new WeakMap();
/** @type {WeakSet<EventEmitter>} */
const heard = new WeakSet();

/**
 * Keeps the scope for as long as the socket is open, and makes it the current one in the socket's listeners.
 * @param {WebSocket} socket
 * @param {object} rawRequest
 */
function adopt(socket, rawRequest) {
  const exchange = upgrading.get(rawRequest);
  if (!exchange) return;
  exchange.webSocket = socket;
  exchange.enterEventsOf(socket);
  exchange.hold(new Promise((resolve) => socket.once('close', resolve)).then(() => exchange.work.close()));
}

/**
 * @param {any} request One that asks for an upgrade.
 * @param {Exchange} exchange
 */
export function expectSocket(request, exchange) {
  /** @type {EventEmitter | undefined} */
  const server = request.server.websocketServer;
  if (!server) return;
  if (!heard.has(server)) heard.add(server.prependListener('connection', adopt));
  upgrading.set(request.raw, exchange);
}

/**
 * Holds back messages while a controller is built, since it has no listeners yet.
 * @param {WebSocket} socket
 * @param {Promise<unknown>} building
 */
export function pauseDuring(socket, building) {
  const resume = () => socket.resume();
  socket.pause();
  building.then(resume, resume);
}
