import { LinkError, isPromise } from '../../core/seam/shared.mjs';
import { loadControllers } from '../shared/controllers.mjs';
import { tieClosing } from './mutual-close.mjs';
import { addScopes, exchangeOf } from './scopes.mjs';
import { pauseDuring } from './sockets.mjs';
import { declareHttp, offerMount } from '../shared/http.mjs';
import { readOptions } from '../shared/options.mjs';

/** @import { FastifyInstance } from 'fastify' */
/** @import { Container } from '../../../types.js' */
/** @import * as Public from '../../../types/fastify.js' */
/** @import { Endpoint } from '../shared/controllers.mjs' */
/** @import { Settings } from '../shared/options.mjs' */
/** @import { Traffic } from '../shared/traffic.mjs' */

export { http } from '../shared/http.mjs';

const SHARED = Symbol('latelink.shared');
const FASTIFY_OPTIONS = ['prefix', 'logLevel', 'logSerializers'];

// What fastify-plugin would set: `request.scope` must reach the hooks and routes beside the plugin.
const PLUGIN_MARKS = {
  [Symbol.for('skip-override')]: true,
  [Symbol.for('fastify.display-name')]: 'latelink',
  [Symbol.for('plugin-meta')]: { name: 'latelink', fastify: '^4.19.0 || 5.x' },
};

/**
 * A context has one `request.scope`, which its first registration sets up and later ones share.
 * @param {FastifyInstance & { [SHARED]?: { settings: Settings, traffic: Traffic } }} app
 * @param {Settings} settings
 * @param {Partial<Public.PluginOptions>} options As they were written, without defaults.
 */
function shareScopes(app, settings, options) {
  const shared = app[SHARED];
  if (!shared) {
    const traffic = addScopes(app, settings);
    app.decorate(SHARED, { settings, traffic });
    return traffic;
  }
  const first = shared.settings;
  const given = { ...options, container: settings.container };
  const differing = /** @type {const} */ (['container', 'ambient', 'grace']).find(
    (name) => (given[name] ?? first[name]) !== first[name],
  );
  if (!differing) return shared.traffic;
  throw new LinkError(
    'E_CONFIG',
    `latelink/fastify is already registered in this context with another '${differing}'`,
    {
      hint: 'Register each inside a plugin of its own',
    },
  );
}

/**
 * Fastify calls it with `(request, reply)`, and @fastify/websocket with `(socket, request)`.
 * @param {Endpoint} endpoint
 */
function handlerOf({ obtain, call }) {
  return (/** @type {any} */ first, /** @type {any} */ second) => {
    const exchange = exchangeOf(first) ?? exchangeOf(second);
    const delivery = obtain(exchange);
    if (!exchange.webSocket) return call(delivery, [first, second]);
    const result = exchange.enter(() => call(delivery, [first, second]));
    if (isPromise(delivery)) pauseDuring(first, delivery);
    return exchange.hold(result);
  };
}

/** @param {Container} [injector] The container that injects the plugin, and so is not the plugin's to dispose. */
function pluginFor(injector) {
  /** @type {Public.Mount} */
  const plugin = async (app, options) => {
    const { settings, forFramework } = readOptions('latelink/fastify', options, FASTIFY_OPTIONS, injector);
    // A module that is being built or started is, in all likelihood, what loads the plugin.
    const owned = Boolean(injector) || settings.seam.busy;
    await declareHttp(settings.container);
    const traffic = shareScopes(app, settings, options);
    const dispose = tieClosing(app, settings, owned);
    if (!injector) app.addHook('onClose', async () => (await traffic.drain(), dispose()));
    const addRoutes = await loadControllers(settings);
    // Fastify ignores `prefix` on a plugin that shares its parent's context, so the routes get a context of their own.
    await app.register(
      async (context) =>
        addRoutes((route, endpoint) => {
          context.route({ .../** @type {any} */ (route), url: route.path, handler: handlerOf(endpoint) });
        }),
      forFramework,
    );
  };
  return Object.assign(plugin, PLUGIN_MARKS);
}

offerMount('Latelink_Fastify$', pluginFor);

export default pluginFor();
