import assert from 'node:assert/strict';
import { test } from 'node:test';
import rateLimit from '@fastify/rate-limit';
import Fastify from 'fastify';
import plugin from 'latelink/fastify';
import { boom, factory, failure, memoryApp } from '../support/memory.mjs';
import { call, controller, onBoth, route, startFastify } from './support.mjs';

const SCOPED = { scoped: true };
const make = (deps) => ({ ...deps, show: (request, response) => response.send('ok') });

onBoth('a preprocess hook that adds a wrapper acts once, on a controller and on what it needs', async ({ start }) => {
  const wrapped = [];
  const container = memoryApp({
    App_Db: factory(() => ({})),
    App_Ctl: controller(make, ['show'], { db: 'App_Db$' }, SCOPED),
  })
    .contribute('App_All', 'App_Ctl$')
    .addWrapper('noted', (value, { depId }) => (wrapped.push(depId.moduleName), value))
    .addPreprocess((id) => (id.composition === 'F' ? { ...id, wrappers: [...id.wrappers, 'noted'] } : id));
  await call(`${(await start({ container, controllers: 'all:App_All' })).origin}/show`);
  assert.deepEqual(wrapped, ['App_Db', 'App_Ctl']);
});

onBoth("a package's singleton, and one in a collection, are built at boot", async ({ start }) => {
  const boot = (deps) =>
    start({
      container: memoryApp({ App_Db: factory(boom), App_Ctl: controller(make, ['show'], deps, SCOPED) }).contribute(
        'App_Stores',
        'App_Db$',
      ),
      controllers: 'App_Ctl$',
    });
  await failure(boot({ url: 'node:url__URL$' }), 'E_BUILD', /Invalid URL/);
  await failure(boot({ stores: 'all:App_Stores' }), 'E_BUILD', /boom/);
});

onBoth('a string, a template or a call does not pass for a handler, and a quoted key does', async ({ start }) => {
  const users = () => ({
    'show-all': () => ['list: ', `, edit(){}`, /drop=/, 'find', 1],
    save() {},
    other: () => setImmediate(boom) === 1,
  });
  const boot = async (handler) => {
    const container = memoryApp({ App_Ctl: controller(users, [handler], {}, SCOPED) });
    await start({ container, controllers: 'App_Ctl$' });
    return container.inspect().nodes.find(({ code }) => code === 'App_Ctl$').built;
  };
  for (const handler of ['list', 'edit', 'drop', 'find', 'setImmediate']) await failure(boot(handler), 'E_DESCRIPTOR');
  assert.deepEqual([await boot('show-all'), await boot('save')], [false, false]);
});

test("neither Fastify nor its plugins change a module's routes", async (t) => {
  const mark = Symbol('mark');
  const declare = () => {
    const querystring = Object.defineProperty({ type: 'object', properties: {} }, mark, { value: 'kept' });
    const config = { tags: ['a'], since: new Date(0) };
    config.self = config;
    return [route('show', { method: ['get'], onRequest: [], schema: { querystring }, config })];
  };
  const routes = declare();
  const seen = [];
  const meddle = ({ schema, config }) => {
    seen.push([schema.querystring[mark], config.self === config, config.since instanceof Date]);
    schema.querystring.properties.added = { type: 'string' };
    config.tags.push('b');
  };
  for (let round = 0; round < 2; round++) {
    const container = memoryApp({ App_Ctl: controller(make, routes) });
    const before = (app) => app.register(rateLimit, { max: 1 }).addHook('onRoute', meddle);
    const { app } = await startFastify(t, { container, controllers: 'App_Ctl$' }, { before });
    assert.deepEqual([(await app.inject('/show')).statusCode, (await app.inject('/show')).statusCode], [200, 429]);
  }
  assert.deepEqual([routes, seen[0]], [declare(), ['kept', true, true]]);
});

test('a Fastify of another version is told which it needs', async () => {
  const app = Object.defineProperty(Fastify(), 'version', { value: '3.29.0' });
  await assert.rejects(app.register(plugin, { container: memoryApp({}) }).ready(), /expected '.*4.*5\.x' fastify/);
});
