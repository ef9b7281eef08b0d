import { METHODS } from 'node:http';
import express from 'express';
import { demand, ignore, isFunction, isPromise } from '../../core/seam/shared.mjs';
import { forClient } from '../shared/client-errors.mjs';
import { loadControllers } from '../shared/controllers.mjs';
import { Exchange } from '../shared/exchange.mjs';
import { declareHttp, offerMount } from '../shared/http.mjs';
import { readOptions } from '../shared/options.mjs';
import { Traffic } from '../shared/traffic.mjs';

/** @import { ErrorRequestHandler, Request, Response } from 'express' */
/** @import { Container } from '../../../types.js' */
/** @import * as Public from '../../../types/express.js' */
/** @import { Route } from '../../../types/http.js' */
/** @import { Settings } from '../shared/options.mjs' */

/** @typedef {(request: Request, response: Response) => Exchange} Attach */

export { http } from '../shared/http.mjs';

const ROUTER_OPTIONS = ['caseSensitive', 'mergeParams', 'strict'];

/** @type {WeakMap<Container, symbol>} Where a request keeps its exchange, so that routers on one container share a scope. */
const slots = new WeakMap();

/**
 * Whether an application or a router has `routes` mounted in it.
 * @param {any} handler
 * @param {Function} routes
 * @returns {boolean}
 */
function leadsTo(handler, routes) {
  // An application of Express 4 keeps its router in `_router`, and throws when it is asked for `router`.
  const { stack = [] } = (handler.lazyrouter ? handler._router : handler.router) ?? handler;
  return handler === routes || stack.some((/** @type {any} */ layer) => leadsTo(layer.handle, routes));
}

/**
 * @param {Settings} settings
 * @param {Function} routes
 * @returns {Attach}
 */
function scopesFor(settings, routes) {
  const { container } = settings;
  /** @type {Exchange['host']} */
  const host = {
    ...settings,
    traffic: new Traffic(settings, (server) => server.listeners('request').some((app) => leadsTo(app, routes))),
    sendsResults: false,
    // Express has no logger; a disposer's failure is heard as the container's `fail` event.
    report: ignore,
    // Outside production, Express answers an error with its stack.
    explain: (error, request) => forClient(error, container, request?.app?.get('env') !== 'production'),
  };
  const slot = slots.get(container) ?? Symbol('latelink.exchange');
  slots.set(container, slot);

  return (/** @type {any} */ request, response) => {
    if (!request[slot]) {
      request[slot] = new Exchange(host, request, response, response);
      // Their listeners are what Express has for hooks.
      for (const emitter of [request, response]) request[slot].enterEventsOf(emitter);
    }
    request.scope = request[slot].scope;
    return request[slot];
  };
}

/**
 * Runs a route's middleware in the request's scope, which an earlier one may have lost.
 * @param {Function} middleware
 * @param {Attach} attach
 * @param {boolean} [isHandler]
 */
function scoped(middleware, attach, isHandler) {
  // Express tells error handlers by their length.
  const takesError = middleware.length === 4;
  /** @param {any[]} args */
  const run = (...args) => {
    const [request, response, next] = takesError ? args.slice(1) : args;
    const exchange = attach(request, response);
    if (takesError) args[0] = exchange.explain(args[0]);
    exchange.enter(() => {
      const result = exchange.hold(middleware(...args), isHandler);
      // Express 5 would do this for a promise that it is given; Express 4 would let the process crash.
      if (isPromise(result)) result.catch((error) => next(error || new Error('Rejected promise')));
    });
  };
  return Object.defineProperties(run, { length: { value: middleware.length }, name: { value: middleware.name } });
}

/**
 * Express has no route options, so any other key would be dropped in silence, and with it perhaps a guard.
 * @param {Route} route
 */
function readRoute({ method, middleware = [], ...rest }) {
  const unknown = Object.keys(rest).find((key) => key !== 'path' && key !== 'handler');
  if (unknown) throw new TypeError(`Express takes method, path, handler and middleware, not '${unknown}'`);
  const verbs = [method].flat().map((verb) => verb.toUpperCase());
  const unsupported = verbs.find((verb) => verb !== 'ALL' && !METHODS.includes(verb));
  if (unsupported !== undefined) throw new TypeError(`'${unsupported}' is no HTTP method`);
  const stack = /** @type {unknown[]} */ ([middleware]).flat(Infinity);
  if (!stack.every(isFunction)) throw new TypeError("'middleware' must be a function, or an array of them");
  return { verbs: verbs.map((verb) => /** @type {'all'} */ (verb.toLowerCase())), stack };
}

/**
 * @param {Public.MountOptions} options
 * @param {Container} [injector]
 */
async function createRouter(options, injector) {
  demand(isFunction(express.Router?.()?.use), 'latelink/express needs Express 4 or 5');
  const { settings, forFramework } = readOptions('latelink/express', options, ROUTER_OPTIONS, injector);
  await declareHttp(settings.container);
  const addRoutes = await loadControllers(settings);

  const routes = express.Router(forFramework);
  const attach = scopesFor(settings, routes);
  routes.use((request, response, next) => attach(request, response).enter(next));
  addRoutes((route, { obtain, call }) => {
    const { verbs, stack } = readRoute(route);
    /** @type {(request: Request, response: Response, next: Function) => unknown} */
    const handler = (request, response, next) => call(obtain(attach(request, response)), [request, response, next]);
    const handlers = [...stack.map((middleware) => scoped(middleware, attach)), scoped(handler, attach, true)];
    for (const verb of verbs) routes[verb](route.path, ...handlers);
  });
  /** @type {ErrorRequestHandler} */
  const passOn = (error, _request, _response, next) => next(error);
  return routes.use(scoped(passOn, attach));
}

offerMount(
  'Latelink_Express$',
  (container) => /** @type {Public.Mount} */ ((options = {}) => createRouter(options, container)),
);

/** @type {typeof Public.default} */
export default (options) => createRouter(options);
