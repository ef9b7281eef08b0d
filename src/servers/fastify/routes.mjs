// Adds the controllers' routes to Fastify. Each gets its controller in a last `preHandler` hook.
import { promisify } from 'node:util';
import { exchangeOf, ownHook } from './tracking.mjs';

/** @import { FastifyInstance, FastifyReply, FastifyRequest, RouteOptions } from './framework.js' */
/** @import { AddRoutes } from '../shared/controllers.mjs' */
/** @import { Endpoint } from '../shared/endpoint.mjs' */
/** @import { Exchange } from '../shared/exchange.mjs' */

/** The route option that carries the endpoint to the `onRoute` hook, also for the HEAD route that Fastify adds. */
const ENDPOINT = Symbol('latelink.endpoint');

/**
 * Other plugins add their hooks in `onRoute` too. This one runs after theirs, so a controller is built only for a
 * request that every guard has let through.
 * @param {RouteOptions & { [ENDPOINT]?: Endpoint }} route
 */
function addPreparation(route) {
  const endpoint = route[ENDPOINT];
  if (!endpoint) return;
  /** @type {(request: FastifyRequest, reply: FastifyReply, done: (error?: Error) => void) => void} */
  const prepare = (request, _reply, done) => endpoint.prepare(exchangeOf(request), done);
  route.preHandler = [route.preHandler ?? [], ownHook(prepare)].flat();
}

/**
 * Serves a route that another plugin has made of the handler alone, without its hooks.
 * @param {Endpoint} endpoint
 * @param {Exchange} exchange
 * @param {unknown[]} args
 */
async function prepareAndHandle(endpoint, exchange, args) {
  await promisify((/** @type {(error: unknown) => void} */ next) => endpoint.prepare(exchange, next))();
  const result = endpoint.handle(exchange, args);
  // An async handler returns the reply to say that it answers later.
  return result === undefined ? args[1] : result;
}

/**
 * Fastify calls the handler with `(request, reply)`, and @fastify/websocket calls it with `(socket, request)`.
 * @param {Endpoint} endpoint
 */
function handlerOf(endpoint) {
  return (/** @type {unknown[]} */ ...args) => {
    const exchange = exchangeOf(args[0]) ?? exchangeOf(args[1]);
    const handle = () =>
      endpoint.isPrepared(exchange) ? endpoint.handle(exchange, args) : prepareAndHandle(endpoint, exchange, args);
    // Fastify never sees what a websocket's handler returns, so it has to be tracked here.
    return exchange.webSocket ? exchange.runHook(handle) : handle();
  };
}

/**
 * Gives a plugin that adds the routes.
 * @param {AddRoutes} addRoutes
 */
export const routesPlugin = (addRoutes) => async (/** @type {FastifyInstance} */ context) => {
  context.addHook('onRoute', addPreparation);
  addRoutes((route, endpoint) => {
    context.route({
      .../** @type {any} */ (route),
      url: route.path,
      handler: handlerOf(endpoint),
      [ENDPOINT]: endpoint,
    });
  });
};
