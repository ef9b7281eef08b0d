/** @import { IncomingMessage, ServerResponse } from 'node:http' */
/** @import { Http2ServerResponse } from 'node:http2' */

/** @typedef {ServerResponse & Partial<Pick<Http2ServerResponse, 'stream'>>} RawResponse */

/** @typedef {(stranded?: boolean) => void} Listener `stranded`: the response itself will never emit `close`. */

/** @type {WeakMap<object, Set<Listener>>} By connection, so that any number of pipelined requests add one listener to it. */
const queues = new WeakMap();

/**
 * A pipelined response has no socket until those before it are sent, and hears nothing if the client leaves meanwhile.
 * @param {IncomingMessage['socket']} socket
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
 * Calls `listener` once, when the response is sent or its client has left; at once if that is past.
 * @param {IncomingMessage} request
 * @param {RawResponse} response
 * @param {Listener} listener
 */
export function onResponseClose({ socket }, response, listener) {
  // On HTTP/2 the stream is asked, since the response to an abandoned HEAD request never closes.
  const channel = response.stream ?? response;
  if (channel.destroyed || socket?.destroyed) listener();
  else if (response.stream || response.socket || !socket) channel.on('close', listener);
  else watchQueued(socket, response, listener);
}
