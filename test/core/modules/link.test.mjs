import assert from 'node:assert/strict';
import { test } from 'node:test';
import Fastify from 'fastify';
import { http } from 'latelink/fastify';
import { link } from 'latelink/testing';
import { Container } from '../../support/subject.mjs';
import { writeTree } from '../../support/files.mjs';
import { boom, factory, failure, holder, memoryApp } from '../../support/memory.mjs';

async function createServer({ mount }) {
  const fastify = Fastify();
  await fastify.register(mount, { controllers: 'App_Notes$' });
  return { ask: async () => (await fastify.inject('/')).body, close: () => fastify.close() };
}

const server = () =>
  memoryApp({
    App_Server: factory(createServer, { mount: 'Latelink_Fastify$' }, { stop: 'close' }),
    App_Notes: {
      ...factory(({ store, later }) => ({ show: async () => store.text + (await later()).text }), {
        store: 'App_Store$',
        later: 'lazy:App_Footer$',
      }),
      __routes__: { default: [{ method: 'GET', path: '/', handler: 'show' }] },
    },
    App_Store: holder(),
  }).use(http);

test('link takes the mocks that only a controller needs, eagerly or lazily, and still refuses a typo', async () => {
  const mocks = { App_Store$: { text: 'fake' }, App_Footer$: { text: '!' } };
  const { subject, dispose } = await link(server(), 'App_Server$', mocks);
  assert.equal(await subject.ask(), 'fake!');
  await dispose();
  await failure(link(server(), 'App_Server$', { App_Stoer$: {} }), 'E_CONFIG', /Did you mean 'App_Store\$'/);
});

test('a mistyped mock is refused before anything is built, where nothing can ask for more codes', async () => {
  const app = memoryApp({ App_Main: holder({ db: 'App_Db$' }), App_Db: factory(boom) });
  await failure(link(app, 'App_Main$', { App_Bd$: {} }), 'E_CONFIG', /uses the mock of 'App_Bd\$'/);
  await failure(link('App_Main$'), 'E_CONFIG', /takes a container first/);
});

test('what a mocked factory makes is not frozen', async () => {
  const app = memoryApp({ App_Main: holder({ logger: 'App_Logger$$' }) });
  const { subject } = await link(app, 'App_Main$', { App_Logger: { default: () => ({}) } });
  assert.ok(Object.isFrozen(subject) && Object.isExtensible(subject.logger));
});

test('link works on an unused container whose hooks are codes, and leaves it unused', async () => {
  const target = writeTree({
    'Hook.mjs': 'export default () => (value) => `${value}!`;',
    'Main.mjs': "export default () => 'main';",
  });
  const namespaces = [{ prefix: 'App_', target, defaultExt: '.mjs' }];
  const app = new Container({ namespaces, postprocessors: ['App_Hook$'] });
  assert.equal((await link(app, 'App_Main$')).subject, 'main!');
  assert.equal(app.state, 'initial');
});
