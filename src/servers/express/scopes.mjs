// Gives `request.scope` to every request that reaches a router, and tracks the middleware and handlers of its routes.
import { ignore, isPromise } from '../../core/seam/shared.mjs';
import { forClient } from '../shared/client-errors.mjs';
import { observeServers } from '../shared/connections.mjs';
import { Exchange } from '../shared/exchange.mjs';
import { Traffic } from '../shared/traffic.mjs';
import { handlersIn } from './internals.mjs';

/** @import { NextFunction, Request, Response, Router } from './framework.js' */
/** @import { Container } from '../../../types.js' */
/** @import { Recognizer } from '../shared/connections.mjs' */
/** @import { Endpoint } from '../shared/endpoint.mjs' */
/** @import { Adapter } from '../shared/exchange.mjs' */
/** @import { Settings } from '../shared/options.mjs' */

/** @typedef {(request: Request, response: Response, next: NextFunction) => void} Middleware */

/** @typedef {(request: Request, response: Response) => Exchange} ExchangeFor Makes it, if the request has none yet. */

/** @type {WeakMap<Container, symbol>} Where a request keeps its exchange. The routers of one container share it. */
const exchangeKeys = new WeakMap();
/** @type {WeakMap<Function, Traffic>} */
const trafficByRouter = new WeakMap();

/** @type {Recognizer} */
function recognizeServer(server) {
  for (const listener of server.listeners('request')) {
    for (const handler of handlersIn(listener)) trafficByRouter.get(handler)?.servedBy(server);
  }
}

/**
 * @param {Router} router An empty one.
 * @param {Settings} settings
 */
export function addScopes(router, settings) {
  const { container } = settings;
  /** @type {Adapter} */
  const adapter = {
    ...settings,
    traffic: new Traffic(settings),
    // Express has no logger. The container's `fail` event reports a disposer's failure.
    report: ignore,
    // Outside production, Express answers an error with its stack.
    explain: (error, request) => forClient(error, container, request?.app?.get('env') !== 'production'),
  };
  trafficByRouter.set(router, adapter.traffic);
  observeServers(recognizeServer);
  const key = exchangeKeys.get(container) ?? Symbol('latelink.exchange');
  exchangeKeys.set(container, key);

  /**
   * @param {any} request
   * @param {Response} response
   * @returns {Exchange}
   */
  function exchangeFor(request, response) {
    if (!request[key]) {
      request[key] = new Exchange(adapter, request, response, response);
      // Express has no hooks, so applications listen to these two instead.
      for (const emitter of [request, response]) request[key].enterEventsOf(emitter);
    }
    request.scope = request[key].scope;
    return request[key];
  }
  /** @type {Middleware} */
  const enterScope = (request, response, next) => exchangeFor(request, response).enter(next);
  router.use(enterScope);
  return exchangeFor;
}

/**
 * Express 5 would do this with a promise that it is given, and Express 4 would let the process crash.
 * @param {unknown} result
 * @param {NextFunction} next
 */
function passOnRejection(result, next) {
  if (isPromise(result)) result.catch((error) => next(error || new Error('Rejected promise')));
}

/**
 * Runs a route's middleware in the scope of its request, which an earlier one may have lost, and waits for its promise.
 * @param {Function} middleware
 * @param {ExchangeFor} exchangeFor
 */
export function trackMiddleware(middleware, exchangeFor) {
  // Express tells error handlers by their length.
  const takesError = middleware.length === 4;
  const tracked = (/** @type {any[]} */ ...args) => {
    const [request, response, next] = takesError ? args.slice(1) : args;
    const exchange = exchangeFor(request, response);
    if (takesError) args[0] = exchange.explain(args[0]);
    passOnRejection(
      exchange.runHook(() => middleware(...args)),
      (/** @type {unknown} */ error) => exchange.enter(() => next(error)),
    );
  };
  return Object.defineProperties(tracked, { length: { value: middleware.length }, name: { value: middleware.name } });
}

/**
 * The last two functions of a controller's route: one gets the controller, and one calls its method.
 * @param {Endpoint} endpoint
 * @param {ExchangeFor} exchangeFor
 * @returns {Middleware[]}
 */
export const handlersOf = (endpoint, exchangeFor) => [
  function prepare(request, response, next) {
    endpoint.prepare(exchangeFor(request, response), next);
  },
  function handle(request, response, next) {
    const exchange = exchangeFor(request, response);
    /** @param {unknown} [signal] */
    const handOver = (signal) => {
      exchange.work.handOver();
      exchange.enter(() => next(signal));
    };
    passOnRejection(
      exchange.runHandler(() => endpoint.handle(exchange, [request, response, handOver])),
      handOver,
    );
  },
];
