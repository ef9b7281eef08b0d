// Fastify's `close` waits for its hooks, and `dispose` for the `stop` methods and disposers. Where each calls the other,
// the later call must not wait for the earlier.
import { AsyncLocalStorage, AsyncResource } from 'node:async_hooks';

/** @import { FastifyInstance } from 'fastify' */
/** @import { Settings } from '../shared/options.mjs' */

/** How long a server's owner has to call `close`, before it is taken to be waiting for a call that it made earlier. */
const PATIENCE = 500;

/**
 * The instance that `Fastify()` gave, from which every plugin's context inherits.
 * @param {FastifyInstance} app
 * @returns {FastifyInstance}
 */
const rootOf = (app) => (Object.hasOwn(app, 'close') ? app : rootOf(Object.getPrototypeOf(app)));

/**
 * Lets a server and a container close each other, whichever begins.
 * @param {FastifyInstance} app
 * @param {Settings} settings
 * @param {boolean} owned Whether the server is known to be a module's.
 * @returns {() => Promise<void>} Disposes the container from one of the server's hooks.
 */
export function tieClosing(app, { container, seam }, owned) {
  const root = rootOf(app);
  const close = /** @type {(callback?: Function) => any} */ (root.close);
  /** @type {AsyncLocalStorage<boolean>} Set in the closing hooks, and in a disposal that one of them begins. */
  const hooks = new AsyncLocalStorage();
  /** @type {Set<(value?: unknown) => void>} Each answers a call of `close` before its hooks have ended. */
  const calls = new Set();
  /** @type {NodeJS.Timeout | undefined} */
  let patience;
  let closed = false;
  const inHooks = () => !closed && Boolean(hooks.getStore());

  /**
   * A promise that a `stop` has kept, and awaits again, is answered like a new call.
   * @extends {Promise<any>}
   */
  class Closing extends Promise {
    static [Symbol.species] = Promise;

    /** @type {Promise<any>['then']} */
    then(...callbacks) {
      if (!inHooks()) return super.then(...callbacks);
      clearTimeout(patience);
      return Promise.resolve().then(...callbacks);
    }
  }

  const leaveContainer = seam.addWorkload({
    drain: () => undefined,
    isCalling: inHooks,
    closing() {
      // Behind an async function of the owner's, a kept promise cannot be seen.
      if (owned && inHooks()) patience = setTimeout(() => calls.forEach((answer) => answer()), PATIENCE);
    },
  });

  function end() {
    closed = true;
    clearTimeout(patience);
    hooks.disable();
    leaveContainer();
  }

  /** @type {any} */ (root).close = function (/** @type {any} */ callback) {
    if (inHooks()) {
      clearTimeout(patience);
      return callback ? (queueMicrotask(callback), this) : Promise.resolve();
    }
    if (closed) return close.call(this, callback);
    if (callback) {
      // Fastify chooses a callback's arguments by their number.
      const last = new Proxy(callback, { apply: (...call) => (end(), Reflect.apply(...call)) });
      return hooks.run(true, () => close.call(this, last));
    }
    const ended = hooks.run(true, () => close.call(this)).finally(end);
    return new Closing((resolve, reject) => {
      calls.add(resolve);
      ended.then(resolve, reject);
    });
  };

  // The hooks go on from this callback, which the last connection calls. The server's listeners hold nothing up.
  const { server } = app;
  const closeServer = server.close;
  server.close = (callback) => {
    if (!inHooks()) return closeServer.call(server, callback);
    const resume = callback && AsyncResource.bind(callback);
    return hooks.run(false, () => closeServer.call(server, resume));
  };

  return () => hooks.run(true, () => container.dispose());
}
