import { LinkError } from '../seam/shared.mjs';
import { loadControllers } from './controllers.mjs';
import { addScopes } from './fastify-scopes.mjs';
import { readOptions } from './options.mjs';

/** @import { FastifyInstance } from 'fastify' */
/** @import * as Public from '../../types/fastify.js' */
/** @import { Settings } from './options.mjs' */

export { http } from './http.mjs';

const SETTINGS = Symbol('latelink.settings');

/**
 * A context has one `request.scope`, which its first registration sets up and later ones share.
 * @param {FastifyInstance & { [SETTINGS]?: Settings }} app
 * @param {Settings} settings
 * @param {Public.PluginOptions} options As they were written, without defaults.
 */
function shareScopes(app, settings, options) {
  const first = app[SETTINGS];
  if (!first) return addScopes(app.decorate(SETTINGS, settings), settings);
  const differing = /** @type {const} */ (['container', 'ambient', 'grace']).find(
    (name) => (options[name] ?? first[name]) !== first[name],
  );
  if (differing) {
    throw new LinkError(
      'E_CONFIG',
      `latelink/fastify is already registered in this context with another '${differing}'`,
      {
        hint: 'Register each inside a plugin of its own',
      },
    );
  }
}

/** @type {typeof Public.default} */
const plugin = async (app, options) => {
  const { settings, forFramework } = readOptions('latelink/fastify', options, ['prefix', 'logLevel', 'logSerializers']);
  shareScopes(app, settings, options);
  const addRoutes = await loadControllers(settings.container, settings.codes);
  // Fastify ignores `prefix` on a plugin that shares its parent's context, so the routes get a context of their own.
  await app.register(
    async (context) =>
      addRoutes((route, handle) => {
        // Fastify rewrites an array of methods in place, and this one belongs to the module.
        const method = typeof route.method === 'string' ? route.method : [...route.method];
        context.route({
          ...route,
          method,
          url: route.path,
          handler: (request, reply) => handle(request.scope, [request, reply]),
        });
      }),
    forFramework,
  );
};

// What fastify-plugin would set: `request.scope` must reach the hooks and routes beside the plugin.
export default Object.assign(plugin, {
  [Symbol.for('skip-override')]: true,
  [Symbol.for('fastify.display-name')]: 'latelink',
  [Symbol.for('plugin-meta')]: { name: 'latelink', fastify: '5.x' },
});
