// The entry `latelink/express`: makes a router that gives each request a scope and serves the controllers.
import { METHODS } from 'node:http';
import { demand, isFunction } from '../../core/seam/shared.mjs';
import { loadControllers } from '../shared/controllers.mjs';
import { declareHttp, offerMount } from '../shared/http.mjs';
import { readOptions } from '../shared/options.mjs';
import { expressFor, fileCalling } from './own-express.mjs';
import { addScopes, handlersOf, trackMiddleware } from './scopes.mjs';

/** @import { NextFunction } from './framework.js' */
/** @import { Container } from '../../../types.js' */
/** @import * as Public from '../../../types/express.js' */
/** @import { Route } from '../../../types/http.js' */

export { http } from '../shared/http.mjs';

const ROUTER_OPTIONS = ['caseSensitive', 'mergeParams', 'strict'];

/**
 * Gives a route's methods as Express names them, and its middleware as a flat list.
 * @param {Route} route
 */
function readRoute({ method, middleware = [], ...rest }) {
  // Express has no route options, so any other key would be dropped in silence, and with it perhaps a guard.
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
 * Once it is tracked, it conceals each error that leaves the router.
 * @type {(error: unknown, request: unknown, response: unknown, next: NextFunction) => void}
 */
const passOnError = (error, _request, _response, next) => next(error);

/**
 * @param {Public.MountOptions} options
 * @param {string | undefined} caller The file whose Express makes the router.
 * @param {Container} [injector]
 */
async function createRouter(options, caller, injector) {
  const { settings, forFramework } = readOptions('latelink/express', options, ROUTER_OPTIONS, injector);
  await declareHttp(settings.container);
  const router = (await expressFor(caller)).Router?.(forFramework);
  demand(isFunction(router?.use), 'latelink/express needs Express 4 or 5');
  const addRoutes = await loadControllers(settings);

  const exchangeFor = addScopes(router, settings);
  addRoutes((route, endpoint) => {
    const { verbs, stack } = readRoute(route);
    const middleware = stack.map((each) => trackMiddleware(each, exchangeFor));
    for (const verb of verbs) router[verb](route.path, ...middleware, ...handlersOf(endpoint, exchangeFor));
  });
  return router.use(trackMiddleware(passOnError, exchangeFor));
}

offerMount('Latelink_Express$', (container) => {
  /** @type {Public.Mount} */
  const mount = (options = {}) => createRouter(options, fileCalling(mount), container);
  return mount;
});

/** @type {typeof Public.default} */
export default function router(options) {
  return createRouter(options, fileCalling(router));
}
