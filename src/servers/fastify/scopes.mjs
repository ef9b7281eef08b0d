// Gives `request.scope` to every request of a Fastify context, and tells the request's work what its reply is doing.
import { finished } from 'node:stream';
import { LinkError, isFunction } from '../../core/seam/shared.mjs';
import { forClient } from '../shared/client-errors.mjs';
import { observeServers } from '../shared/connections.mjs';
import { Exchange } from '../shared/exchange.mjs';
import { Traffic } from '../shared/traffic.mjs';
import { addFirstHook } from './internals.mjs';
import { expectWebSocket } from './sockets.mjs';
import { EXCHANGE, exchangeOf, ownHook, trackRouteOf } from './tracking.mjs';

/** @import { FastifyInstance, FastifyReply, FastifyRequest } from './framework.js' */
/** @import { Adapter } from '../shared/exchange.mjs' */
/** @import { Recognizer } from '../shared/connections.mjs' */
/** @import { Settings } from '../shared/options.mjs' */

const ADAPTER = Symbol('latelink.adapter');
const SEND = Symbol('latelink.send');

/** @type {(context: any) => Adapter | undefined} That of the nearest context in which the plugin is registered. */
export const adapterOf = (context) => context[ADAPTER];

/** @type {WeakMap<Function, Traffic>} */
const trafficByListener = new WeakMap();

/** @type {Recognizer} For `localhost`, Fastify opens one more server for each further address, with the same listener. */
function recognizeServer(server) {
  for (const listener of server.listeners('request')) trafficByListener.get(listener)?.servedBy(server);
}

/** @this {FastifyRequest} */
function getScope() {
  const exchange = exchangeOf(this);
  if (exchange) return exchange.scope;
  throw new LinkError('E_CONFIG', 'request.scope is not there yet', { hint: 'Use it in a hook or a handler' });
}

/**
 * Replaces `reply.then`. A promise that waits for the reply, through `await reply` or `return reply`, never settles on
 * Fastify 5 once the client has left.
 * @this {FastifyReply}
 * @param {() => void} onSent
 * @param {(error: Error) => void} [onFailed]
 */
function then(onSent, onFailed) {
  const { work } = exchangeOf(this.request);
  work.handOver();
  const resume = work.suspendPromise();
  Object.getPrototypeOf(this).then.call(
    this,
    () => (resume(), onSent()),
    onFailed && ((/** @type {Error} */ error) => (resume(), onFailed(error))),
  );
}

/**
 * Replaces `reply.send`, through which every error of a hook, a parser or a handler reaches Fastify.
 * @this {FastifyReply & { [SEND]: FastifyReply['send'] }}
 * @param {unknown} payload
 */
function send(payload) {
  const { work, adapter } = exchangeOf(this.request);
  work.handOver();
  return this[SEND](payload instanceof Error ? forClient(payload, adapter.container) : payload);
}

/**
 * @this {FastifyInstance}
 * @param {any} request
 * @param {any} reply
 * @param {() => void} done
 */
function onRequest(request, reply, done) {
  // The hook is there twice if the plugin was registered in a context, and later in its parent.
  if (exchangeOf(request)) return done();
  trackRouteOf(request);
  const exchange = (request[EXCHANGE] = new Exchange(
    /** @type {Adapter} */ (adapterOf(this)),
    request,
    reply,
    reply.raw,
  ));
  reply[SEND] = reply.send;
  reply.send = send;
  reply.then = then;
  if ('ws' in request && request.headers.upgrade) expectWebSocket(request, exchange);
  exchange.enter(done);
}

/** @param {any} payload It may be a Node stream, a web stream, or a `Response` that has one. */
function streamOf(payload) {
  return isFunction(payload?.pipe) ? payload : [payload, payload?.body].find((body) => body instanceof ReadableStream);
}

/** @param {any} stream */
const isUnread = (stream) => (stream instanceof ReadableStream ? !stream.locked : stream.readableFlowing === null);

/**
 * A stream may outlive the connection, to clean up or to be drained for a HEAD request.
 * @type {(request: FastifyRequest, reply: FastifyReply, payload: unknown, done: () => void) => void}
 */
const onSend = (request, reply, payload, done) => {
  const stream = typeof payload === 'object' && streamOf(payload);
  if (stream) {
    const { work } = exchangeOf(request);
    work.answered = true;
    const onOver = work.expectCallback();
    finished(stream, { writable: false, error: false }, onOver);
    // A later hook may have sent something else in its place, as one for ETags does.
    reply.raw.once('finish', () => isUnread(stream) && onOver());
  }
  done();
};

/**
 * Fastify keeps `reply.elapsedTime` only for a route with such a hook, or a logger.
 * @type {(request: FastifyRequest, reply: FastifyReply, done: () => void) => void}
 */
const onResponse = (_request, _reply, done) => done();

/**
 * @param {FastifyInstance} app
 * @param {Settings} settings
 */
export function addScopes(app, settings) {
  const traffic = new Traffic(settings);
  /** @type {Adapter} */
  const adapter = {
    ...settings,
    traffic,
    report: (err, request) => request.log.error({ err }, "Cannot dispose the request's scope"),
    // The error handler should get the whole error, and `send` conceals it from the client.
    explain: (error) => error,
  };
  observeServers(recognizeServer);
  for (const listener of app.server.listeners('request')) trafficByListener.set(listener, traffic);
  traffic.servedBy(app.server);

  app.decorate(ADAPTER, adapter);
  app.decorateRequest(EXCHANGE, null);
  app.decorateRequest('scope', { getter: getScope });
  // It goes first, since a hook that answers the request, as one for CORS does, skips every `onRequest` hook after it.
  addFirstHook(app, ownHook(onRequest));
  app.addHook('onSend', ownHook(onSend));
  app.addHook('onResponse', ownHook(onResponse));
  app.addHook('preClose', async () => traffic.startGrace());
  app.addHook('onClose', async () => {
    // The server has waited for its connections, but not for handlers whose clients have left.
    await traffic.drain();
    traffic.finish();
  });
  return adapter;
}
