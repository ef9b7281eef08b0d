// Surrounds everything that Fastify runs for a route: its hooks, its handler and its error handlers. Each then runs in
// the scope of its request, and the request's work includes it.
import { isFunction } from '../../core/seam/shared.mjs';
import { notFoundRecordFor, routeRecordOf } from './internals.mjs';

/** @import { FastifyRequest } from './framework.js' */
/** @import { Exchange } from '../shared/exchange.mjs' */
/** @import { ErrorHandler, RouteRecord } from './internals.mjs' */

/** Where a request keeps its exchange. */
export const EXCHANGE = Symbol('latelink.exchange');

const BEFORE_ANSWER = [
  'onRequest',
  'preParsing',
  'preValidation',
  'preHandler',
  'preSerialization',
  'onSend',
  'onError',
];
/** No answer follows these hooks, so only their `done` tells that they are over. */
const AFTER_ANSWER = ['onResponse', 'onRequestAbort', 'onTimeout'];
const OWN_NAME = 'latelink/fastify';

/** @type {WeakSet<object>} The records that are done, and the functions made for them, which records may share. */
const tracked = new WeakSet();

/** @type {(request: any) => Exchange} */
export const exchangeOf = (request) => request[EXCHANGE];

/**
 * Marks a hook of the plugin's own, which needs no tracking. Fastify binds each hook, and only the name survives that.
 * @template {Function} Hook
 * @param {Hook} hook
 */
export const ownHook = (hook) => Object.defineProperty(hook, 'name', { value: OWN_NAME });

/**
 * @param {Function} original
 * @param {number} requestIndex Which argument is the request.
 * @param {(exchange: Exchange, args: any[]) => unknown} run Calls the original.
 */
function surround(original, requestIndex, run) {
  if (tracked.has(original) || original.name === `bound ${OWN_NAME}`) return original;
  const surrounded = (/** @type {any[]} */ ...args) => {
    const exchange = exchangeOf(args[requestIndex]);
    // A not-found route also serves requests from outside the plugin's context.
    return exchange ? run(exchange, args) : original(...args);
  };
  tracked.add(surrounded);
  return surrounded;
}

/**
 * @param {Function} hook
 * @param {boolean} afterAnswer
 */
function trackHook(hook, afterAnswer) {
  return surround(hook, 0, (exchange, args) => {
    const done = args.pop();
    const onOver = afterAnswer ? exchange.work.expectCallback() : undefined;
    args.push((/** @type {unknown} */ error, /** @type {unknown} */ payload) => {
      onOver?.();
      // A pool or a queue may call back in the scope of another request.
      exchange.enter(() => done(error, payload));
    });
    try {
      const result = exchange.runHook(() => hook(...args));
      if (isFunction(result?.then)) onOver?.();
      return result;
    } catch (error) {
      onOver?.();
      throw error;
    }
  });
}

/**
 * @param {Function} handler
 * @param {number} requestIndex
 */
function trackHandler(handler, requestIndex) {
  return surround(handler, requestIndex, (exchange, args) => {
    // @fastify/websocket answers on the socket itself, whether or not the handshake succeeds.
    if (args[requestIndex].ws) exchange.work.answered = true;
    return exchange.runHandler(() => handler(...args));
  });
}

/**
 * Gives a tracked copy of a chain of error handlers. Its last link is shared by every Fastify in the process.
 * @param {ErrorHandler} chain
 * @returns {ErrorHandler}
 */
function trackErrorHandlers(chain) {
  if (!chain.func) return chain;
  const next = trackErrorHandlers(Object.getPrototypeOf(chain));
  return Object.assign(Object.create(next), { func: trackHandler(chain.func, 1) });
}

/** @param {RouteRecord} record */
function trackRecord(record) {
  tracked.add(record);
  record.handler = trackHandler(record.handler, 0);
  record.errorHandler = trackErrorHandlers(record.errorHandler);
  for (const name of [...BEFORE_ANSWER, ...AFTER_ANSWER]) {
    /** @type {Function[]} */
    const hooks = record[name] ?? [];
    // The list is changed in place, since Fastify is walking the `onRequest` hooks right now.
    for (const [index, hook] of hooks.entries()) hooks[index] = trackHook(hook, AFTER_ANSWER.includes(name));
  }
}

/**
 * Tracks the route of a request, if this is its first request.
 * @param {FastifyRequest} request
 */
export function trackRouteOf(request) {
  const record = routeRecordOf(request);
  if (tracked.has(record)) return;
  trackRecord(record);
  const notFound = notFoundRecordFor(request);
  if (notFound) trackRecord(notFound);
}
