import assert from 'node:assert/strict';
import { test } from 'node:test';
import { boom, factory, failure, holder, memoryApp } from '../support/memory.mjs';

test('built values are frozen shallowly, unless they opt out', async () => {
  const app = memoryApp({ App_Cold: factory(() => ({ list: [] })), App_Warm: holder({}, { freeze: false }) });
  for (const marker of ['$', '$$', '$$', '$$$']) {
    const cold = await app.get(`App_Cold${marker}`);
    assert.ok(Object.isFrozen(cold) && !Object.isFrozen(cold.list));
    assert.ok(!Object.isFrozen(await app.get(`App_Warm${marker}`)));
  }
});

test('as-is exports, platform values and provided values are never frozen, even when a factory hands them on', async () => {
  const given = {};
  const app = memoryApp({
    App_State: { state: {}, bytes: Buffer.from('ab') },
    App_Main: holder({
      process: 'node:process__default',
      emitter: 'node:events__default$',
      state: 'App_State__state',
      bytes: 'App_State__bytes',
      given: 'App_Given$',
    }),
    App_Relay: factory(({ inner }) => inner, { inner: 'node:process__default' }),
    App_Pass: factory(({ inner }) => inner, { inner: 'App_Relay$$' }),
  }).provide('App_Given$', { value: given });
  const main = await app.get('App_Main$');
  for (const code of ['App_Relay$', 'App_Relay$$', 'App_Relay$$', 'App_Pass$'])
    assert.equal(await app.get(code), main.process);
  for (const [name, value] of Object.entries(main)) assert.ok(Object.isExtensible(value), name);
  let heard = 0;
  main.emitter.on('ping', () => heard++).emit('ping');
  assert.equal(heard, 1);
  assert.deepEqual(app.inspect().warnings, []);
});

test('what cannot be frozen is passed on untouched, with one warning', async () => {
  const app = memoryApp({
    App_Bytes: factory(() => Buffer.from('ab')),
    App_Proxy: factory(() => new Proxy({}, { preventExtensions: boom }), {}, { freeze: true }),
  });
  const warned = [];
  app.on('warn', ({ code }) => warned.push(code));
  for (const code of ['App_Bytes$$', 'App_Bytes$$', 'App_Proxy$']) assert.ok(Object.isExtensible(await app.get(code)));
  assert.deepEqual(warned, ['App_Bytes$$', 'App_Proxy$']);
  assert.match(app.inspect().warnings[1].message, /'App_Proxy\$' is not frozen: boom/);
});

test('a hardener replaces Object.freeze', async () => {
  const app = memoryApp({ App_X: holder(), App_N: factory(() => 1) }).setHardener(
    (value) => void Object.preventExtensions(Object.assign(value, { marked: true })),
  );
  for (const code of ['App_X$', 'App_X$$', 'App_X$$']) {
    const value = await app.get(code);
    assert.ok(value.marked && !Object.isExtensible(value) && !Object.isFrozen(value));
  }
  assert.equal(await app.get('App_N$'), 1);
});

test('thenables are injected untouched; get points to getSync, which works', async () => {
  const promise = Promise.resolve(1);
  const anything = new Proxy({}, { get: () => () => {} });
  const app = memoryApp({
    App_Query: factory(() => ({ then: boom })),
    App_Values: { promise },
    App_Main: holder({ query: 'App_Query$', promise: 'App_Values__promise', mock: 'App_Mock$' }),
  })
    .enableTestMode()
    .register('App_Mock$', anything)
    .addPostprocess((value) => value);
  const main = await app.get('App_Main$');
  assert.equal(main.promise, promise);
  assert.equal(main.mock, anything);
  for (const code of ['App_Query$', 'App_Mock$', 'App_Values__promise'])
    await failure(app.get(code), 'E_THENABLE', /getSync/);
  assert.equal(app.getSync('App_Query$'), main.query);
});

test('a proxy that throws on any read is injected as it is, and comes from get through one view', async () => {
  const strict = new Proxy(
    {},
    { get: (_, key) => (key === 'port' ? 80 : boom()), getPrototypeOf: boom, preventExtensions: boom },
  );
  const app = memoryApp({ App_Strict: factory(() => strict), App_Main: holder({ strict: 'App_Strict$' }) });
  assert.ok((await app.get('App_Main$')).strict === strict);
  const view = await app.get('App_Strict$');
  assert.equal(view.port, 80);
  assert.ok((await app.get('App_Strict$')) === view);
  assert.ok(app.getSync('App_Strict$') === strict);
  await app.dispose();
});
