// Notices that a response is over, and breaks one off, on HTTP/1, on HTTP/2 and behind a serverless shim.
/** @import { IncomingMessage, ServerResponse } from 'node:http' */
/** @import { Http2ServerResponse } from 'node:http2' */
/** @import { Server, Socket } from 'node:net' */

/** @typedef {ServerResponse & Partial<Pick<Http2ServerResponse, 'stream'>>} RawResponse */

/** @typedef {Socket & { server?: Server }} Connection A serverless shim's socket has no server, and few methods. */

/** @typedef {(neverSent?: boolean) => void} Listener It gets true if the response was still waiting for its turn. */

/** @type {WeakMap<object, Set<Listener>>} The waiting responses of each connection, which share one listener on it. */
const queues = new WeakMap();

/**
 * A pipelined response has no socket until those before it are sent, and emits nothing if the client leaves meanwhile.
 * @param {Connection} socket
 * @param {RawResponse} response
 * @param {Listener} listener
 */
function watchQueued(socket, response, listener) {
  const queue = queues.get(socket) ?? new Set();
  if (!queues.has(socket)) {
    queues.set(socket, queue);
    socket.once('close', () => queue.forEach((close) => close(true)));
  }
  const close = (neverSent = false) => queue.delete(close) && listener(neverSent);
  queue.add(close);
  response.on('close', close);
}

/**
 * A response emits `close` only because its server makes it, and behind a shim there is no server.
 * @param {RawResponse} response
 * @param {Listener} listener
 */
function watchWithoutServer(response, listener) {
  if (response.writableEnded) process.nextTick(listener);
  else response.on('close', listener).on('finish', () => process.nextTick(listener));
}

/**
 * Calls `listener` when the response has been sent or its client has left, or at once if that has happened already.
 * It may be called more than once.
 * @param {Connection | undefined} socket
 * @param {RawResponse} response
 * @param {Listener} listener
 */
export function onResponseClose(socket, response, listener) {
  if ((response.stream ?? response).destroyed || socket?.destroyed) listener();
  // On HTTP/2 the response to an abandoned HEAD request never closes, but its stream does.
  else if (response.stream) response.stream.on('close', listener);
  else if (!socket?.server) watchWithoutServer(response, listener);
  else if (!response.socket) watchQueued(socket, response, listener);
  else response.on('close', listener);
}

/**
 * Ends a response so that its client cannot take it for a complete one.
 * @param {Connection | undefined} socket
 * @param {RawResponse} response
 */
export function breakOff(socket, response) {
  // Without an error, HTTP/2 tells the client that the stream ended well.
  if (response.stream) return void response.stream.destroy(new Error('The server is shutting down'));
  response.destroy();
  // A pipelined response has no socket of its own yet.
  if (socket?.server) socket.destroy();
}
