import { LinkError, isFunction } from '../seam/shared.mjs';
import { Exchange } from './exchange.mjs';
import { Traffic } from './traffic.mjs';

/** @import { FastifyInstance, FastifyReply, FastifyRequest, RouteOptions, onResponseHookHandler, onSendHookHandler } from 'fastify' */
/** @import { Settings } from './options.mjs' */

const EXCHANGE = Symbol('latelink.exchange');

/** @type {(request: any) => Exchange} */
const exchangeOf = (request) => request[EXCHANGE];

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
  if (!this.sent) exchangeOf(this.request).awaitDelivery();
  Object.getPrototypeOf(this).then.apply(this, callbacks);
}

/** @param {any} payload A Node stream, a web stream, or a `Response` that has one. */
function streamOf(payload) {
  return isFunction(payload?.pipe) ? payload : [payload, payload?.body].find((body) => body instanceof ReadableStream);
}

/** @type {onSendHookHandler} */
function expectHooks(request, _reply, _payload, done) {
  // After callNotFound() the application's onResponse hooks run without the route's, so only the grace ends this wait.
  exchangeOf(request).expectHooks(true);
  done();
}

/** @type {onResponseHookHandler} A route's own hooks run after the application's, so this is the last. */
function hooksDone(request, _reply, done) {
  exchangeOf(request)?.expectHooks(false);
  done();
}

/**
 * Keeps the scope for the route's handler and its `onResponse` hooks.
 * @param {RouteOptions} route
 */
function watchRoute(route) {
  const { handler, onSend = [], onResponse = [] } = route;
  route.onSend = [onSend, expectHooks].flat();
  route.onResponse = [onResponse, hooksDone].flat();
  route.handler = function (request, reply) {
    const exchange = exchangeOf(request);
    // A plugin may take the handler over and give it other arguments, as WebSocket plugins do.
    if (!exchange) return handler.call(this, request, reply);
    reply.then = thenNoticed;
    return exchange.hold(
      exchange.enter(() => handler.call(this, request, reply)),
      true,
    );
  };
}

/**
 * Gives `request.scope` to every request of a Fastify context, and disposes the container with it.
 * @param {FastifyInstance} app
 * @param {Settings} settings
 */
export function addScopes(app, settings) {
  const traffic = Traffic.of(settings.container);
  /** @type {(err: unknown, request: FastifyRequest) => void} */
  const report = (err, request) => request.log.error({ err }, "Cannot dispose the request's scope");
  const host = { ...settings, traffic, report, sendsResults: true };

  /** @type {(request: any, reply: FastifyReply) => Exchange} */
  const attach = (request, reply) => (request[EXCHANGE] ??= new Exchange(host, request, reply, reply.raw));

  app.decorateRequest(EXCHANGE, null);
  app.decorateRequest('scope', { getter: getScope });
  app.addHook('onRoute', watchRoute);
  app.addHook('onRequest', (request, reply, done) => void attach(request, reply).enter(done));
  // An earlier onRequest hook that replies or throws skips the one above.
  app.addHook('onError', (request, reply, _error, done) => void attach(request, reply).enter(done));
  app.addHook('onSend', (request, reply, payload, done) => {
    const exchange = attach(request, reply);
    const stream = typeof payload === 'object' && streamOf(payload);
    if (stream) exchange.follow(stream);
    done();
  });
  app.addHook('onClose', async () => {
    // The server has waited for its connections, but not for handlers whose clients have left.
    await traffic.drained(settings.grace);
    await settings.container.dispose();
  });
}
