import { finished } from 'node:stream';
import { LinkError, isFunction } from '../../core/seam/shared.mjs';
import { forClient } from '../shared/client-errors.mjs';
import { Exchange } from '../shared/exchange.mjs';
import { ownHook, scopeRouteOf } from './hooks.mjs';
import { expectSocket } from './sockets.mjs';
import { Traffic } from '../shared/traffic.mjs';

/** @import { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify' */
/** @import { onErrorHookHandler, onRequestHookHandler, onResponseHookHandler, onSendHookHandler } from 'fastify' */
/** @import { Settings } from '../shared/options.mjs' */

const EXCHANGE = Symbol('latelink.exchange');
const SEND = Symbol('latelink.send');

/** @type {(request: any) => Exchange} It gives nothing before the plugin's first hook. */
export const exchangeOf = (request) => request[EXCHANGE];

/** @this {FastifyRequest} */
function getScope() {
  const exchange = exchangeOf(this);
  if (exchange) return exchange.scope;
  throw new LinkError('E_CONFIG', 'request.scope is not there yet', {
    hint: 'Register latelink/fastify before the hook that uses it',
  });
}

/**
 * Replaces `reply.then`, only to notice `await reply` and `return reply`, which never settle once the client has left.
 * @this {FastifyReply}
 * @param {Parameters<FastifyReply['then']>} callbacks
 */
function thenNoticed(...callbacks) {
  if (!this.sent) exchangeOf(this.request).work.awaitDelivery();
  Object.getPrototypeOf(this).then.apply(this, callbacks);
}

/**
 * Replaces `reply.send`, through which every error of a hook, a parser or a handler reaches Fastify.
 * @this {FastifyReply & { [SEND]: FastifyReply['send'] }}
 * @param {unknown} payload
 */
function sendForClient(payload) {
  if (payload instanceof Error) payload = forClient(payload, exchangeOf(this.request).host.container);
  return this[SEND](payload);
}

/** @param {any} payload A Node stream, a web stream, or a `Response` that has one. */
function streamOf(payload) {
  return isFunction(payload?.pipe) ? payload : [payload, payload?.body].find((body) => body instanceof ReadableStream);
}

/**
 * Gives `request.scope` to every request of a Fastify context, and makes closing wait for those in hand.
 * @param {FastifyInstance} app
 * @param {Settings} settings
 */
export function addScopes(app, settings) {
  const traffic = new Traffic(settings);
  traffic.servedBy(app.server);
  /** @type {Exchange['host']} */
  const host = {
    ...settings,
    traffic,
    sendsResults: true,
    report: (err, request) => request.log.error({ err }, "Cannot dispose the request's scope"),
    explain: (error) => error,
  };

  /** @type {(request: any, reply: any) => Exchange} */
  function attach(request, reply) {
    // Each time, since `reply.callNotFound()` hands a request to another route.
    scopeRouteOf(request, exchangeOf);
    if (request[EXCHANGE]) return request[EXCHANGE];
    reply.then = thenNoticed;
    // An earlier hook may have replaced it too.
    reply[SEND] = reply.send;
    reply.send = sendForClient;
    return (request[EXCHANGE] = new Exchange(host, request, reply, reply.raw));
  }

  /** @type {onRequestHookHandler} */
  const onRequest = (request, reply, done) => {
    const exchange = attach(request, reply);
    if ('ws' in request && request.headers.upgrade) expectSocket(request, exchange);
    exchange.enter(done);
  };
  /** @type {onErrorHookHandler} An earlier onRequest hook that replies or throws skips ours. */
  const onError = (request, reply, _error, done) => void attach(request, reply).enter(done);
  /** @type {onSendHookHandler} */
  const onSend = (request, reply, payload, done) => {
    const { work } = attach(request, reply);
    const stream = typeof payload === 'object' && streamOf(payload);
    // It may outlive the connection, to clean up after itself or to be drained for a HEAD request.
    if (stream) {
      work.answered = true;
      finished(stream, { writable: false, error: false }, work.expect());
    }
    done();
  };
  /** @type {onResponseHookHandler} Fastify keeps `reply.elapsedTime` only for a route with such a hook, or a logger. */
  const onResponse = (_request, _reply, done) => done();

  app.decorateRequest(EXCHANGE, null);
  app.decorateRequest('scope', { getter: getScope });
  app.addHook('onRequest', ownHook(onRequest));
  app.addHook('onError', ownHook(onError));
  app.addHook('onSend', ownHook(onSend));
  app.addHook('onResponse', ownHook(onResponse));
  app.addHook('preClose', async () => traffic.startGrace());
  app.addHook('onClose', async () => {
    // The server has waited for its connections, but not for handlers whose clients have left.
    await traffic.drain();
    traffic.finish();
  });
  return traffic;
}
