// Lets a Fastify and a container close each other. `close()` waits for the `onClose` hooks, and `dispose()` waits for
// the `stop` methods and disposers, so where each calls the other they would wait for ever. Three rules prevent that:
// 1. The closing hooks, and a disposal that one of them begins, run in an async context that marks them.
// 2. In that context, `close()`, a kept promise of it, and a repeated `dispose()` resolve at once.
// 3. A promise that the application wraps around either call cannot be seen. So while both are under way, `close()`
//    waits for its hooks only for a limited time.
import { AsyncLocalStorage, AsyncResource } from 'node:async_hooks';
import { ignore } from '../../core/seam/shared.mjs';
import { MAX_TIMER } from '../shared/options.mjs';
import { afterDisposal } from '../shared/traffic.mjs';

/** @import { FastifyInstance } from './framework.js' */
/** @import { Settings } from '../shared/options.mjs' */

/** The shortest limit of rule 3, in milliseconds. */
const SHORT_WAIT = 500;

/** @type {WeakMap<FastifyInstance, Map<Settings['container'], () => Promise<void>>>} */
const disposers = new WeakMap();

/**
 * The instance that `Fastify()` gave, from which every plugin's context inherits.
 * @param {FastifyInstance} app
 * @returns {FastifyInstance}
 */
const rootOf = (app) => (Object.hasOwn(app, 'close') ? app : rootOf(Object.getPrototypeOf(app)));

/** @param {number} waited */
function warnOfWaiting(waited) {
  const message = `Fastify's close() stopped waiting for its hooks and for container.dispose() after ${waited} ms`;
  const detail =
    'If they wait for each other, call app.close() and container.dispose() directly, ' +
    "and not through a function that keeps the promise. If they are slow, raise 'grace'.";
  process.emitWarning(message, { type: 'LatelinkWarning', detail });
}

/**
 * Applies the rules, once for each server and container, however often the plugin is registered.
 * @param {FastifyInstance} app
 * @param {Settings} settings
 * @param {boolean} loadedByModule Whether a module of the container registered the plugin, and so will close the server.
 * @returns {() => Promise<void>} Disposes the container from one of the server's hooks.
 */
export function allowMutualClose(app, settings, loadedByModule) {
  const root = rootOf(app);
  const byContainer = disposers.get(root) ?? new Map();
  const dispose = byContainer.get(settings.container) ?? applyRules(root, settings, loadedByModule);
  disposers.set(root, byContainer.set(settings.container, dispose));
  return dispose;
}

/** @type {typeof allowMutualClose} */
function applyRules(root, { container, seam, grace }, loadedByModule) {
  const close = /** @type {(this: FastifyInstance) => Promise<undefined>} */ (root.close);
  /** @type {AsyncLocalStorage<boolean>} */
  const closingContext = new AsyncLocalStorage();
  /** @type {Set<(value?: unknown) => void>} The `resolve` of each call of `close` that is waiting. */
  const waitingCalls = new Set();
  /** @type {NodeJS.Timeout | undefined} */
  let limit;
  let disposing = false;
  let serverClosed = false;
  let hooksOver = false;
  const isInHooks = () => !hooksOver && Boolean(closingContext.getStore());

  /**
   * Rule 3. The hooks get `grace` of their own, after the requests have had theirs.
   * @param {boolean} [expectsClose] Whether a module is about to call `close`, unless it awaits a kept promise instead.
   */
  function restartLimit(expectsClose) {
    clearTimeout(limit);
    if (!disposing || !waitingCalls.size) return;
    const wait = expectsClose ? SHORT_WAIT : Math.max(grace, SHORT_WAIT) + (serverClosed ? 0 : grace);
    const giveUp = () => {
      if (!expectsClose) warnOfWaiting(wait);
      for (const resolve of waitingCalls) resolve();
    };
    limit = setTimeout(giveUp, Math.min(wait, MAX_TIMER));
  }

  /** Rule 2. The module has shown that it does not wait for the earlier call, so that call needs no limit. */
  function resolveAtOnce() {
    clearTimeout(limit);
    return Promise.resolve();
  }

  /** @extends {Promise<any>} */
  class ClosePromise extends Promise {
    static [Symbol.species] = Promise;

    /** @type {Promise<any>['then']} */
    then(...callbacks) {
      return isInHooks() ? resolveAtOnce().then(...callbacks) : super.then(...callbacks);
    }
  }

  const leaveContainer = seam.addWorkload({
    drain: () => undefined,
    isCalling: isInHooks,
    closing() {
      disposing = true;
      restartLimit(loadedByModule && isInHooks());
      afterDisposal(seam, () => {
        disposing = false;
        clearTimeout(limit);
      });
    },
  });

  function onHooksOver() {
    hooksOver = true;
    clearTimeout(limit);
    closingContext.disable();
    leaveContainer();
  }

  /** @param {FastifyInstance} context */
  function closeServerAndHooks(context) {
    if (isInHooks()) return resolveAtOnce();
    if (hooksOver) return close.call(context);
    const closing = closingContext.run(true, () => close.call(context)).finally(onHooksOver);
    return new ClosePromise((resolve, reject) => {
      if (waitingCalls.add(resolve).size === 1) restartLimit();
      closing.then(resolve, reject);
    });
  }

  /** @type {any} */ (root).close = function (/** @type {Function | undefined} */ callback) {
    if (!callback) return closeServerAndHooks(this);
    // Fastify takes `(error)`, `(error, done)` or `(error, context, done)`.
    const rest = callback.length === 2 ? [ignore] : [this, ignore];
    const report = (/** @type {unknown} */ error) => process.nextTick(callback.bind(this), error ?? null, ...rest);
    closeServerAndHooks(this).then(report, report);
    return this;
  };

  // The hooks go on from the callback of the server's `close`. Node calls it from the last connection, where the context
  // would be lost. The server's `close` listeners are kept out of the context, since Fastify does not wait for them.
  const { server } = root;
  const closeServer = server.close;
  server.close = (/** @type {((error?: Error) => void) | undefined} */ callback) => {
    if (!isInHooks()) return closeServer.call(server, callback);
    const runHooks = AsyncResource.bind((/** @type {Error | undefined} */ error) => {
      serverClosed = true;
      restartLimit();
      callback?.(error);
    });
    return closingContext.run(false, () => closeServer.call(server, runHooks));
  };

  return () => closingContext.run(true, () => container.dispose());
}
