// What the runtime can do only with the help of the Node host, or of a process of its own.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { succeed } from '../../support/files.mjs';
import { factory, failure, gate, holder, memoryApp, turn } from '../../support/memory.mjs';

test('a proxy is left alone unless it says freeze: true, also when a constructor returns it', async () => {
  class Client {
    constructor() {
      return new Proxy(this, {});
    }
  }
  for (const make of [Client, class extends Client {}, () => new Client()]) {
    const app = memoryApp({ App_Db: factory(make), App_Cold: factory(make, {}, { freeze: true }) });
    for (const code of ['App_Db$', 'App_Db$$', 'App_Db$$']) assert.ok(Object.isExtensible(await app.get(code)));
    assert.ok(Object.isFrozen(await app.get('App_Cold$')));
    assert.deepEqual(app.inspect().warnings, []);
  }
});

test('a dropped scope that holds nothing to dispose is collected, nested or after an async build too', async () => {
  setFlagsFromString('--expose-gc');
  const app = memoryApp({
    App_Sync: holder({ event: 'App_Event$' }, { scoped: true }),
    App_Async: factory(async ({ event }) => ({ event }), { event: 'App_Event$' }, { scoped: true }),
  }).provide('App_Event$', { fromScope: true });
  const tenant = app.createScope();
  const handle = async (parent, code) => new WeakRef((await parent.createScope({ App_Event$: {} }).get(code)).event);
  const events = [];
  for (const parent of [app, tenant])
    for (const code of ['App_Sync$', 'App_Async$']) events.push(await handle(parent, code));
  await turn();
  runInNewContext('gc')();
  assert.deepEqual(
    events.map((event) => event.deref()),
    [undefined, undefined, undefined, undefined],
  );
  await tenant.dispose();
});

const callingBack = (init) =>
  memoryApp({
    App_Main: factory(({ bus }) => ({ init: () => init(bus) }), { bus: 'App_Bus$' }, { init: 'init' }),
    App_Bus: holder({ main: 'lazy:App_Main$' }),
  });

test("an init that awaits a singleton's lazy link back to itself fails as a cycle", async (context) => {
  const app = callingBack(async (bus) => (await turn(), bus.main()));
  await app.load('App_Main$');
  context.mock.timers.enable({ apis: ['setTimeout'] });
  const failed = failure(app.get('App_Main$'), 'E_BUILD', /'App_Main\$' calls a lazy link back to itself/);
  for (let turns = 0; turns < 3; turns++) await turn();
  context.mock.timers.runAll();
  assert.equal((await failed).cause.code, 'E_CYCLE');
});

test('that link works for an init that does not await it, and for another caller however slow the init is', async (context) => {
  let early;
  const main = await callingBack((bus) => ((early = bus.main()), turn())).get('App_Main$');
  assert.equal(await early, main);

  context.mock.timers.enable({ apis: ['setTimeout'] });
  const { opened, open } = gate();
  const slow = callingBack(() => opened);
  const building = slow.get('App_Main$');
  await turn();
  const other = slow.getSync('App_Bus$').main();
  await turn();
  context.mock.timers.runAll();
  open();
  assert.equal(await other, await building);
});

test('a stop or a disposer that awaits dispose() is let go, and one that only calls it gets the whole disposal', async (context) => {
  context.mock.timers.enable({ apis: ['setTimeout'] });
  for (const phase of ['stop', 'dispose']) {
    for (const awaits of [true, false]) {
      const log = [];
      const { opened, open } = gate();
      async function close() {
        await turn();
        const repeat = app.dispose().then(() => log.push('repeat ended'));
        if (awaits) await repeat;
      }
      const app = memoryApp({
        App_Db: factory(() => ({ close: () => opened.then(() => log.push('db closed')) }), {}, { dispose: 'close' }),
        App_Server: factory(() => ({ close }), { db: 'App_Db$' }, { [phase]: 'close' }),
      });
      await app.get('App_Server$');
      const disposal = app.dispose();
      for (let turns = 0; turns < 3; turns++) await turn();
      context.mock.timers.tick(1000);
      open();
      await disposal;
      await turn();
      assert.deepEqual(log, awaits ? ['repeat ended', 'db closed'] : ['db closed', 'repeat ended']);
    }
  }
});

test('a slow disposer gets a warning, and is still awaited', async (context) => {
  const { opened, open } = gate();
  const app = memoryApp({ App_Db: factory(() => ({ close: () => opened }), {}, { dispose: 'close' }) });
  await app.get('App_Db$');
  context.mock.timers.enable({ apis: ['setTimeout'] });
  const disposal = app.dispose();
  await turn();
  context.mock.timers.runAll();
  assert.match(app.inspect().warnings[0].message, /The dispose of 'App_Db\$' is still running/);
  open();
  await disposal;
});

const outputOf = (script, before = '') => {
  const entry = new URL('../../../src/node/main.mjs', import.meta.url);
  const source = `${before}; const { Container } = await import('${entry}'); const app = new Container(); ${script}`;
  return succeed(process.execPath, ['--input-type=module', '-e', source]);
};

test('a stop that can never finish fails when the process runs out of work, and disposal goes on', async () => {
  const output = await outputOf(`
    const server = { stop: () => new Promise(() => {}), close: () => console.log('closed') };
    await app.provide('App_Server$', { factory: () => server, stop: 'stop', dispose: 'close' }).get('App_Server$');
    await app.dispose().catch((error) => console.log(error.message));`);
  assert.match(output, /^closed\nCannot stop 'App_Server\$': it can never finish/);
});

test('where the platform lacks Symbol.dispose, a disposer is found with a late polyfill and with none', async () => {
  const withoutSymbols = `
    globalThis.Symbol = Object.assign(((real) => (name) => real(name))(Symbol), Object.fromEntries(
      Object.getOwnPropertyNames(Symbol).filter((key) => !/dispose|^name$|^length$/i.test(key)).map((key) => [key, Symbol[key]])))`;
  const output = await outputOf(
    `const factory = (name) => () => ({ [Symbol.dispose]: () => console.log(name) });
    app.provide('App_Part$$', { factory: class { [Symbol.dispose]() { console.log('transient'); } } });
    app.provide('App_A$', { factory: factory('none') }).provide('App_B$', { factory: factory('polyfill') });
    await app.get('App_A$');
    await app.createScope().get('App_Part$$');
    Symbol.dispose = Symbol('dispose');
    await app.get('App_B$');
    await app.dispose();`,
    withoutSymbols,
  );
  assert.equal(output.trim(), 'transient\npolyfill\nnone');
});
