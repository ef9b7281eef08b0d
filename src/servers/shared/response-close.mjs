/** @import { IncomingMessage, ServerResponse } from 'node:http' */
/** @import { Http2ServerResponse } from 'node:http2' */
/** @import { Server, Socket } from 'node:net' */

/** @typedef {ServerResponse & Partial<Pick<Http2ServerResponse, 'stream'>>} RawResponse */

/** @typedef {Socket & { server?: Server }} Connection A shim's has no server, and few of a socket's methods. */

/** @typedef {(stranded?: boolean) => void} Listener `stranded`: the response itself will never emit `close`. */

/** @type {WeakMap<object, Set<Listener>>} By connection, so that any number of pipelined requests add one listener to it. */
const queues = new WeakMap();

/**
 * A pipelined response has no socket until those before it are sent, and hears nothing if the client leaves meanwhile.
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
  const close = (stranded = false) => queue.delete(close) && listener(stranded);
  queue.add(close);
  response.on('close', close);
}

/**
 * Calls `listener` when the response is sent or its client has left; at once if that is past. It may be called again.
 * @param {Connection | undefined} socket
 * @param {RawResponse} response
 * @param {Listener} listener
 */
export function onResponseClose(socket, response, listener) {
  // On HTTP/2 the stream is asked, since the response to an abandoned HEAD request never closes.
  const channel = response.stream ?? response;
  if (channel.destroyed || socket?.destroyed) listener();
  else if (response.stream) channel.on('close', listener);
  else if (socket?.server) response.socket ? response.on('close', listener) : watchQueued(socket, response, listener);
  // It is the server that closes a response which has finished, and a serverless shim has none.
  else if (response.writableEnded) process.nextTick(listener);
  else response.on('close', listener).on('finish', () => process.nextTick(listener));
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
