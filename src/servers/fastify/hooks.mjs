// Fastify has no public way to surround a hook, or to learn of its not-found routes. So this file, and no other, reads
// the record that it keeps of each route.
import { LinkError, isFunction } from '../../core/seam/shared.mjs';

/** @import { FastifyReply, FastifyRequest } from 'fastify' */
/** @import { Exchange } from '../shared/exchange.mjs' */

/** @typedef {(request: FastifyRequest) => Exchange | null} Find */

const LEADING = ['onRequest', 'preParsing', 'preValidation', 'preHandler', 'preSerialization', 'onSend', 'onError'];
/** No answer follows these, so only their `done` tells that they are over. */
const TRAILING = ['onResponse', 'onRequestAbort', 'onTimeout'];
const OWN_NAME = 'latelink/fastify';

/** @type {WeakSet<object>} Records, and the hook lists and handlers that several of them share. */
const scoped = new WeakSet();
/** @type {symbol | undefined} */
let recordKey;

/** @param {object} item */
const isNew = (item) => !scoped.has(item) && Boolean(scoped.add(item));

/** @param {any} request */
function recordOf(request) {
  if (recordKey && request[recordKey]) return request[recordKey];
  recordKey = Object.getOwnPropertySymbols(request).find(({ description }) => description === 'fastify.context');
  if (recordKey) return request[recordKey];
  throw new LinkError('E_CONFIG', `latelink/fastify does not work with Fastify ${request.server.version}`);
}

/**
 * @param {Function} hook
 * @param {boolean} trailing
 * @param {Find} find
 */
function scopedHook(hook, trailing, find) {
  return (/** @type {any[]} */ ...args) => {
    const exchange = find(args[0]);
    if (!exchange) return hook(...args);
    const done = args.pop();
    const over = trailing ? exchange.work.expect() : undefined;
    args.push((/** @type {unknown} */ error, /** @type {unknown} */ payload) => {
      over?.();
      // A pool or a queue may call back in the scope of another request.
      exchange.enter(() => done(error, payload));
    });
    try {
      const result = exchange.hold(exchange.enter(() => hook(...args)));
      if (isFunction(result?.then)) over?.();
      return result;
    } catch (error) {
      over?.();
      throw error;
    }
  };
}

/**
 * @param {Function} handler
 * @param {Find} find
 */
function scopedHandler(handler, find) {
  return (/** @type {FastifyRequest} */ request, /** @type {FastifyReply} */ reply) => {
    const exchange = find(request);
    if (!exchange) return handler(request, reply);
    // @fastify/websocket answers on the bare socket, whether or not the handshake succeeds.
    if (/** @type {{ ws?: boolean }} */ (request).ws) exchange.work.answered = true;
    return exchange.hold(
      exchange.enter(() => handler(request, reply)),
      true,
    );
  };
}

/**
 * Makes the handler and every hook of a request's route run in the scope of their request, and keep it until they end.
 * @param {FastifyRequest} request
 * @param {Find} find
 */
export function scopeRouteOf(request, find) {
  const record = recordOf(request);
  if (!isNew(record)) return;
  if (!scoped.has(record.handler)) scoped.add((record.handler = scopedHandler(record.handler, find)));
  for (const name of [...LEADING, ...TRAILING]) {
    /** @type {Function[] | null} */
    const hooks = record[name];
    if (!hooks || !isNew(hooks)) continue;
    // In place, since Fastify is walking one of these lists right now.
    for (const [at, hook] of hooks.entries())
      if (hook.name !== `bound ${OWN_NAME}`) hooks[at] = scopedHook(hook, TRAILING.includes(name), find);
  }
}

/**
 * Marks one of the plugin's hooks, which need no surrounding. Fastify binds each hook, and only the name survives that.
 * @template {Function} Hook
 * @param {Hook} hook
 */
export const ownHook = (hook) => Object.defineProperty(hook, 'name', { value: OWN_NAME });
