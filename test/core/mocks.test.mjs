import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { link } from 'latelink/testing';
import { boom, factory, failure, holder, memoryApp, phase, resource } from '../support/memory.mjs';

const shop = (more) =>
  memoryApp({
    App_Main: holder({ mid: 'App_Mid$' }),
    App_Mid: holder({ db: 'App_Db$' }),
    App_Db: factory(() => 'real'),
    ...more,
  });

test('register needs test mode', async () => {
  await failure(() => shop().register('App_Db$', {}), 'E_CONFIG', /test mode is disabled/);
});

test('the last mock replaces its code at any depth, frozen, and the real module is never imported', async () => {
  const mock = {};
  const app = shop().enableTestMode().register('App_Db$', { first: true }).register('App_Db__default$', mock);
  assert.equal((await app.get('App_Main$')).mid.db, mock);
  assert.ok(Object.isFrozen(mock));
  assert.ok(!app.imported.includes('App_Db'));
});

test('a mock passes through aliases and hooks, even those added after it', async () => {
  const app = shop()
    .enableTestMode()
    .register('App_Store$', 'mock')
    .alias('App_Store', 'App_Pg')
    .addPreprocess((id) => (id.moduleName === 'App_Pg' ? { ...id, moduleName: 'App_Db' } : id));
  assert.equal((await app.get('App_Mid$')).db, 'mock');
});

test('a mock may be falsy, unfreezable, or of a wrapped code, and outranks a provider', async () => {
  const bytes = Buffer.from('a');
  const stubborn = new Proxy({}, { preventExtensions: boom });
  const app = shop()
    .provide('App_Db$', { value: 'provided' })
    .enableTestMode()
    .register('App_Db$', null)
    .register('App_Db$$_wrapLog', bytes)
    .register('App_Proxy$', stubborn);
  assert.deepEqual(
    [await app.get('App_Db$'), await app.get('App_Db$$_wrapLog'), await app.get('App_Proxy$')],
    [null, bytes, stubborn],
  );
  assert.ok(Object.isExtensible(bytes));
});

test('a mock of a whole module serves both spellings and its exports, and leaves the real one alone', async () => {
  const { readFile } = fs;
  const mock = { readFile: () => 'mocked' };
  const app = shop().enableTestMode().register('node:fs', mock);
  for (const code of ['node:fs', 'node_fs', 'node_fs$', 'node:fs__default'])
    assert.equal(await app.get(code), mock, code);
  assert.equal(await app.get('node:fs__readFile'), mock.readFile);
  await failure(app.get('node:fs__writeFile'), 'E_NO_EXPORT');
  assert.ok(fs.readFile === readFile && !Object.isFrozen(fs));
});

test('a mock of a whole application module is built from, and a catch-all one answers any export', async () => {
  const app = shop()
    .enableTestMode()
    .register(
      'App_Db',
      factory(() => 'built from mock'),
    )
    .register('node:os', new Proxy({}, { get: (_, key) => () => key }));
  assert.equal((await app.get('App_Mid$')).db, 'built from mock');
  assert.equal((await app.get('node:os__hostname'))(), 'hostname');
  assert.ok(!app.imported.includes('App_Db'));
});

test('mocks stay in their own container', async () => {
  const parent = shop().enableTestMode();
  const fork = parent.fork().register('App_Db$', 'mock');
  assert.equal((await fork.get('App_Mid$')).db, 'mock');
  assert.equal((await parent.get('App_Mid$')).db, 'real');
  assert.equal((await shop().get('App_Mid$')).db, 'real');
});

test('link gives the subject over unfrozen mocks, and leaves the parent as it was', async () => {
  const log = [];
  const parent = shop({ App_Main: resource(log, 'Main', { mid: 'App_Mid$', read: 'node_fs__readFile' }) });
  const spy = { calls: 0 };
  const { subject, container, dispose } = await link(parent, 'App_Main$', {
    App_Db$: spy,
    'node:fs': { readFile: 'mocked' },
  });
  subject.mid.db.calls++;
  assert.deepEqual([spy.calls, subject.read, parent.state], [1, 'mocked', 'initial']);
  await dispose();
  assert.deepEqual([container.state, phase(log, 'close')], ['disposed', ['Main']]);
});

test('link refuses a mock that nothing uses, before it builds anything', async () => {
  const app = shop({ App_Db: factory(boom) });
  await assert.rejects(link(app, 'App_Main$', { App_Dbb$: {} }), {
    code: 'E_CONFIG',
    message: /mock of 'App_Dbb\$'[^]*Did you mean 'App_Db\$'/,
  });
  await assert.rejects(link(app, 'App_Main$', null), { code: 'E_CONFIG' });
});

test('link counts a mock that only a lazy link leads to', async () => {
  const app = shop({
    App_Top: holder({ broken: 'lazy:App_Gone$', later: 'lazy:App_Later$' }),
    App_Later: holder({ main: 'lazy:App_Main$' }),
  });
  const { subject } = await link(app, 'App_Top$', { App_Db$: 'mock' });
  assert.equal((await (await subject.later()).main()).mid.db, 'mock');
});

test('link delivers a thenable subject', async () => {
  const { subject } = await link(shop({ App_Query: factory(() => ({ then: boom })) }), 'App_Query$');
  assert.equal(subject.then, boom);
});

test('link gives a scoped graph over mocked scope values, and suggests the module that was meant', async () => {
  const scoped = (deps) => holder(deps, { scoped: true });
  const app = shop({
    App_Outer: scoped({ inner: 'App_Inner$' }),
    App_Inner: scoped({ user: 'App_User$', read: 'node:fs/promises__readFile' }),
  }).provide('App_User$', { fromScope: true });
  const { subject } = await link(app, 'App_Outer$', { App_User$: 'ann', 'node:fs/promises': { readFile: 'mocked' } });
  assert.deepEqual({ ...subject.inner }, { user: 'ann', read: 'mocked' });
  await assert.rejects(link(app, 'App_Outer$', { 'node:fs': {} }), { hint: /'node:fs\/promises/ });
});

test('link builds a falsy $$ once, and disposes a $$ subject', async () => {
  const log = [];
  const app = shop({ App_Null: factory(async () => (log.push('null'), null)), App_Job: resource(log, 'Job') });
  assert.equal((await link(app, 'App_Null$$')).subject, null);
  await (await link(app, 'App_Job$$')).dispose();
  assert.deepEqual(log, ['null', 'init Job', 'close Job']);
});

test('a mock of a whole module outranks a provider of one of its codes', async () => {
  const app = shop()
    .provide('App_Db$', { value: 'provided' })
    .enableTestMode()
    .register(
      'App_Db',
      factory(() => 'mock'),
    );
  assert.equal((await app.get('App_Mid$')).db, 'mock');
});
