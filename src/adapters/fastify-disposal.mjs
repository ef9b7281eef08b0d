import { AsyncLocalStorage } from 'node:async_hooks';

/** @import { FastifyInstance } from 'fastify' */
/** @import { Settings } from './options.mjs' */

/**
 * The instance that `Fastify()` gave, from which every plugin's context inherits.
 * @param {FastifyInstance} app
 * @returns {FastifyInstance}
 */
const rootOf = (app) => (Object.hasOwn(app, 'close') ? app : rootOf(Object.getPrototypeOf(app)));

/**
 * Disposes the container from within Fastify's closing. A module of the container may own this very server and close it
 * in turn. Fastify would queue that call behind the hook that waits for it, so it is answered at once instead.
 * @param {FastifyInstance} app
 * @param {Settings} settings
 */
export async function disposeWithServer(app, { container, seam }) {
  // Then it may be the container that is closing the server, and waits for this.
  if (seam.closing) return;
  const root = rootOf(app);
  const { close } = root;
  const withinDisposal = new AsyncLocalStorage();
  /** @type {any} */ (root).close = function (/** @type {any} */ callback) {
    if (!withinDisposal.getStore()) return close.call(this, callback);
    return callback ? queueMicrotask(callback) : Promise.resolve();
  };
  try {
    await withinDisposal.run(true, () => container.dispose());
  } finally {
    root.close = close;
    withinDisposal.disable();
  }
}
