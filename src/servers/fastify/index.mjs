// The entry `latelink/fastify`: the plugin that gives each request a scope and serves the controllers.
import { LinkError } from '../../core/seam/shared.mjs';
import { loadControllers } from '../shared/controllers.mjs';
import { declareHttp, offerMount } from '../shared/http.mjs';
import { readOptions } from '../shared/options.mjs';
import { allowMutualClose } from './mutual-close.mjs';
import { routesPlugin } from './routes.mjs';
import { adapterOf, addScopes } from './scopes.mjs';

/** @import { Container } from '../../../types.js' */
/** @import * as Public from '../../../types/fastify.js' */
/** @import { FastifyInstance } from './framework.js' */
/** @import { Settings } from '../shared/options.mjs' */

export { http } from '../shared/http.mjs';

const FASTIFY_OPTIONS = ['prefix', 'logLevel', 'logSerializers'];

// These are what fastify-plugin would set, so that `request.scope` reaches the hooks and routes beside the plugin.
const PLUGIN_MARKS = {
  [Symbol.for('skip-override')]: true,
  [Symbol.for('fastify.display-name')]: 'latelink',
  [Symbol.for('plugin-meta')]: { name: 'latelink', fastify: '^4.19.0 || 5.x' },
};

/**
 * A context has one `request.scope`, so a later registration in it must agree with the first.
 * @param {Settings} first
 * @param {Partial<Public.PluginOptions>} later The options as they were written, without defaults.
 */
function checkAgreement(first, later) {
  const names = /** @type {const} */ (['container', 'ambient', 'grace']);
  const differing = names.find((name) => (later[name] ?? first[name]) !== first[name]);
  if (!differing) return;
  const summary = `latelink/fastify is already registered in this context with another '${differing}'`;
  throw new LinkError('E_CONFIG', summary, { hint: 'Register each inside a plugin of its own' });
}

/**
 * @param {Container} [injector] The container that injects the plugin. The plugin never disposes that one.
 * @returns {Public.Mount}
 */
function pluginFor(injector) {
  /** @type {(app: FastifyInstance, options: Partial<Public.PluginOptions>) => Promise<void>} */
  const plugin = async (app, options) => {
    const { settings, forFramework } = readOptions('latelink/fastify', options, FASTIFY_OPTIONS, injector);
    const loadedByModule = Boolean(injector) || settings.seam.busy;
    await declareHttp(settings.container);
    const adapter = adapterOf(app) ?? addScopes(app, settings);
    checkAgreement(adapter, { ...options, container: settings.container });
    const disposeContainer = allowMutualClose(app, adapter, loadedByModule);
    if (!injector) {
      app.addHook('onClose', async () => {
        await adapter.traffic.drain();
        await disposeContainer();
      });
    }
    // Fastify ignores `prefix` on a plugin that shares its parent's context, so the routes get a context of their own.
    await app.register(routesPlugin(await loadControllers(settings)), forFramework);
  };
  return Object.assign(plugin, PLUGIN_MARKS);
}

offerMount('Latelink_Fastify$', pluginFor);

export default pluginFor();
