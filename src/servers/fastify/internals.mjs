// Everything that the plugin reads of Fastify's private state. Fastify has no public way to put a hook first, or to
// surround the hooks and handlers of others. test/servers/internals.test.mjs fails when any of this changes.
import { LinkError } from '../../core/seam/shared.mjs';

/** @import { FastifyInstance, FastifyRequest } from './framework.js' */

/** @typedef {{ func?: Function }} ErrorHandler Its prototype is the one that runs if it throws. */

/**
 * @typedef {{ handler: Function, errorHandler: ErrorHandler } & { [hook: string]: any }} RouteRecord What Fastify runs
 * for a route. Under each hook's name it has a list of bound functions, or null.
 */

/**
 * Gives a function that reads the property whose symbol has this description.
 * @param {string} description
 * @returns {(object: any, app: FastifyInstance) => any}
 */
function readerOf(description) {
  /** @type {symbol | undefined} Each copy of Fastify in the process has symbols of its own. */
  let lastKey;
  return (object, app) => {
    if (lastKey && lastKey in object) return object[lastKey];
    for (let holder = object; holder; holder = Object.getPrototypeOf(holder)) {
      lastKey = Object.getOwnPropertySymbols(holder).find((key) => key.description === description);
      if (lastKey) return object[lastKey];
    }
    throw new LinkError('E_CONFIG', `latelink/fastify does not work with Fastify ${app.version}`, {
      hint: `It has no '${description}'`,
    });
  };
}

const hooksOf = readerOf('fastify.hooks');
const childrenOf = readerOf('fastify.children');
const recordOf = readerOf('fastify.context');
const notFoundRecordOf = readerOf('fastify.404ContextKey');

/**
 * Adds an `onRequest` hook as `addHook` does, but before all those that are there already.
 * @param {FastifyInstance} app
 * @param {Function} hook
 */
export function addFirstHook(app, hook) {
  hooksOf(app, app).onRequest.unshift(hook);
  for (const child of childrenOf(app, app)) addFirstHook(child, hook);
}

/** @type {(request: FastifyRequest) => RouteRecord} */
export const routeRecordOf = (request) => recordOf(request, request.server);

/** @type {(request: FastifyRequest) => RouteRecord | null} The record to which `reply.callNotFound()` would switch. */
export const notFoundRecordFor = (request) => notFoundRecordOf(routeRecordOf(request), request.server);
