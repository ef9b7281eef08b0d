import { METHODS } from 'node:http';
import { Router } from 'express';
import { ignore, isFunction } from '../seam/shared.mjs';
import { loadControllers } from './controllers.mjs';
import { Exchange } from './exchange.mjs';
import { readOptions } from './options.mjs';

/** @import { Request, RequestHandler, Response } from 'express' */
/** @import { Container } from '../../types.js' */
/** @import * as Public from '../../types/express.js' */
/** @import { Route } from '../../types/http.js' */

/** @typedef {(request: Request, response: Response) => Exchange} Attach */

export { http } from './http.mjs';

/** @type {WeakMap<Container, symbol>} Where a request keeps its exchange, so that routers on one container share a scope. */
const slots = new WeakMap();

/**
 * Runs a route's middleware in the request's scope, which an earlier one may have lost. Express tells error handlers by their length.
 * @param {Function} middleware
 * @param {Attach} attach
 */
function scoped(middleware, attach) {
  const requestAt = middleware.length === 4 ? 1 : 0;
  /** @param {any[]} args */
  const run = (...args) => {
    const exchange = attach(args[requestAt], args[requestAt + 1]);
    return exchange.hold(exchange.enter(() => middleware(...args)));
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

/** @type {typeof Public.default} */
export default async function router(options) {
  const { settings, forFramework } = readOptions('latelink/express', options, [
    'caseSensitive',
    'mergeParams',
    'strict',
  ]);
  const addRoutes = await loadControllers(settings.container, settings.codes);
  // Express has no logger; a disposer's failure is heard as the container's `fail` event.
  const host = { ...settings, report: ignore, sendsResults: false };
  const slot = slots.get(settings.container) ?? Symbol('latelink.exchange');
  slots.set(settings.container, slot);

  /** @type {(request: any, response: Response) => Exchange} */
  const attach = (request, response) => {
    const exchange = (request[slot] ??= new Exchange(host, request, response, response));
    request.scope = exchange.scope;
    return exchange;
  };

  const routes = Router(forFramework).use((request, response, next) => void attach(request, response).enter(next));
  addRoutes((route, handle) => {
    const { verbs, stack } = readRoute(route);
    /** @type {RequestHandler} */
    const handler = (request, response, next) => {
      const exchange = attach(request, response);
      return exchange.hold(
        exchange.enter(() => handle(exchange.scope, [request, response, next])),
        true,
      );
    };
    for (const verb of verbs)
      routes[verb](route.path, ...stack.map((middleware) => scoped(middleware, attach)), handler);
  });
  return routes;
}
