// Keeps a request's scope for as long as the websocket that @fastify/websocket makes of it is open.

/** @import { EventEmitter } from 'node:events' */
/** @import { Exchange } from '../shared/exchange.mjs' */

/** @type {WeakMap<object, Exchange>} By Node's own request, since the websocket server knows no other. */
const upgrading = new WeakMap();
/** @type {WeakSet<EventEmitter>} */
const watchedServers = new WeakSet();

/**
 * @param {EventEmitter & { close(code: number): void }} webSocket
 * @param {object} rawRequest
 */
function onConnection(webSocket, rawRequest) {
  const exchange = upgrading.get(rawRequest);
  if (!exchange) return;
  const { work } = exchange;
  exchange.webSocket = webSocket;
  exchange.enterEventsOf(webSocket);
  work.waitFor(new Promise((resolve) => webSocket.once('close', resolve)), () => work.close());
}

/**
 * @param {any} request A request that asks for an upgrade.
 * @param {Exchange} exchange
 */
export function expectWebSocket(request, exchange) {
  /** @type {EventEmitter | undefined} */
  const server = request.server.websocketServer;
  if (!server) return;
  if (!watchedServers.has(server)) watchedServers.add(server.prependListener('connection', onConnection));
  upgrading.set(request.raw, exchange);
}
