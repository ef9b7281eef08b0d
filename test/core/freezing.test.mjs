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

test('after disableFreezing only what says freeze: true is frozen, in a fork too', async () => {
  const app = memoryApp({ App_Usual: holder(), App_Cold: holder({}, { freeze: true }) }).disableFreezing();
  for (const container of [app.fork(), app]) {
    for (const marker of ['$', '$$']) {
      assert.ok(Object.isExtensible(await container.get(`App_Usual${marker}`)));
      assert.ok(Object.isFrozen(await container.get(`App_Cold${marker}`)));
    }
  }
});

test('each instance of a class is judged by itself', async () => {
  let members;
  class Part {
    constructor() {
      Object.assign(this, members);
    }
  }
  const app = memoryApp({ App_Part: factory(Part) });
  for (members of [{}, { on() {}, emit() {} }, {}])
    assert.equal(Object.isFrozen(await app.get('App_Part$$')), !members.on);
});

class Counter {
  count = 0;
  add() {
    this.count++;
  }
}

test('a write to a frozen dependency names it, and no other, wherever the container runs that write', async () => {
  const writes = {
    assigns: (counter) => counter.add(),
    adds: (counter) => counter.grow(),
    deletes: (counter) => delete counter.count,
  };
  const counters = {
    class: class extends Counter {
      grow() {
        this.more = 1;
      }
    },
    literal: () => ({
      count: 0,
      add: Counter.prototype.add,
      grow() {
        this.more = 1;
      },
    }),
  };
  for (const phase of ['factory', 'init', 'start', 'stop', 'dispose']) {
    for (const [how, write] of Object.entries(writes)) {
      for (const [code, counter] of [
        ['App_Counter$', counters.class],
        ['App_Counter$$', counters.literal],
      ]) {
        const make = ({ counter }) => (phase === 'factory' ? write(counter) : { run: () => write(counter) });
        const app = memoryApp({
          App_Other: factory(() => ({ name: 'other' })),
          App_Counter: factory(counter),
          App_Main: factory(
            make,
            { other: 'App_Other$', counter: code },
            phase === 'factory' ? {} : { [phase]: 'run' },
          ),
        });
        const error = await app
          .get('App_Main$')
          .then(() => app.start())
          .then(() => app.dispose())
          .catch((thrown) => thrown);
        const { hint } = error.errors?.[0] ?? error;
        assert.ok(hint.includes(`'${code}'`), `${phase} ${how}: ${hint}`);
        // Only V8 names the property and the method.
        if (globalThis.Bun) continue;
        assert.ok(hint.startsWith(`'${code}' is frozen`), `${phase} ${how}: ${hint}`);
        assert.ok(hint.endsWith('export const __link__ = { default: { freeze: false } };'), hint);
      }
    }
  }
});

test("the hint fits a provider and a module that has a __link__, and is not given for the application's own freezing", async () => {
  const writer = factory(({ counter }) => counter.add(), { counter: 'App_Counter$' });
  const provided = memoryApp({ App_Main: writer }).provide('App_Counter$', { factory: Counter });
  await failure(provided.get('App_Main$'), 'E_BUILD', /add freeze: false to provide\('App_Counter\$'/);
  const linked = memoryApp({ App_Main: writer, App_Counter: factory(Counter, {}, { init: 'add' }) });
  await failure(linked.get('App_Main$'), 'E_BUILD', /set freeze: false in the __link__ of 'App_Counter'/);
  class Base extends Counter {
    static __link__ = { init: 'add' };
  }
  class Inherits extends Base {}
  const withStatic = memoryApp({ App_Main: writer, App_Counter: { default: Inherits } });
  await failure(withStatic.get('App_Main$'), 'E_BUILD', /static __link__ = \{"init":"add","freeze":false\}/);
  const given = memoryApp({ App_Main: writer }).provide('App_Counter$', { value: Object.freeze(new Counter()) });
  assert.equal((await failure(given.get('App_Main$'), 'E_BUILD')).hint, undefined);
});
