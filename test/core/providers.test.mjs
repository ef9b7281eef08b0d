import assert from 'node:assert/strict';
import { test } from 'node:test';
import { boom, factory, failure, holder, memoryApp, phase, resource, turn } from '../support/memory.mjs';

test('a provided value needs no root, and is neither frozen nor disposed', async () => {
  const value = { port: 80, [Symbol.dispose]: boom };
  const app = memoryApp({ App_Relay: factory(({ env }) => env, { env: 'Env_Config$' }) })
    .provide('Env_Config$', { value })
    .provide('Env_Whole', { value });
  assert.equal(await app.get('App_Relay$'), value);
  assert.equal(await app.get('Env_Whole__port'), 80);
  assert.ok(!Object.isFrozen(value));
  await app.dispose();
});

test('a provided factory has dependencies, the lifetime of its code, wrappers and a disposer', async () => {
  const closed = [];
  const app = memoryApp({ App_Url: factory(() => 'url') })
    .provide('App_Db$', {
      factory: async ({ url }) => ({ url }),
      deps: { url: 'App_Url$' },
      dispose: (db) => closed.push(db),
    })
    .provide('App_Id$$', {
      factory: class {
        close() {}
      },
      dispose: 'close',
      freeze: false,
    })
    .provide('App_Bare', { factory: () => ({}) })
    .addWrapper('boxed', (inner) => ({ inner }));
  const db = await app.get('App_Db$');
  assert.ok(db.url === 'url' && Object.isFrozen(db) && db === (await app.get('App_Db$')));
  const id = await app.get('App_Id$$');
  assert.ok(id !== (await app.get('App_Id$$')) && !Object.isFrozen(id));
  assert.equal(await app.get('App_Bare'), await app.get('App_Bare'));
  const { inner } = await app.get('App_Db$_boxed');
  await app.dispose();
  assert.ok(closed.length === 2 && closed[0] === inner && closed[1] === db);
});

test('a second provider of a code, or a malformed source, is refused', async () => {
  const app = memoryApp({}).provide('App_X$', { value: 1 });
  await failure(() => app.provide('App_X__default$', { value: 2 }), 'E_CONFIG', /already provided/);
  for (const source of [
    undefined,
    5,
    {},
    { value: 1, factory() {}, deps: [] },
    { value: 1, scoped: true },
    { factory: 1 },
    { fromScope: false },
    { factory() {}, deps: { a: 1 } },
  ]) {
    await failure(() => app.provide('App_Y$', source), 'E_CONFIG', /App_Y\$/);
  }
  await failure(() => app.provide('App_Y$', { factory() {}, scopd: true }), 'E_DESCRIPTOR', /Did you mean 'scoped'/);
});

test('optional: gives undefined only when the module itself is absent', async () => {
  const modules = { App_Here: factory(() => 'here'), App_Broken: boom, App_Needy: holder({ gone: 'App_Gone$' }) };
  const optional = (code) => memoryApp({ ...modules, App_Main: holder({ it: `optional:${code}` }) }).get('App_Main$');
  assert.equal((await optional('App_Here$')).it, 'here');
  for (const code of ['App_Gone$', 'Other_Thing$', 'node:nope'])
    assert.deepEqual({ ...(await optional(code)) }, { it: undefined });
  await failure(optional('App_Broken$'), 'E_LOAD');
  await failure(optional('App_Needy$'), 'E_NOT_FOUND', /App_Gone/);
  await failure(optional('App_Here__nope$'), 'E_NO_EXPORT');
});

test('a module that is optional for one holder is still required by another', async () => {
  const app = memoryApp({ App_Main: holder({ maybe: 'optional:App_Gone$', surely: 'App_Gone$' }) });
  await failure(app.get('App_Main$'), 'E_NOT_FOUND', /\(surely\)/);
});

test('all: gives a frozen array ordered by before and after, then order, then call', async () => {
  const names = ['A', 'B', 'C', 'D', 'E'];
  const app = memoryApp({
    App_Main: holder({ some: 'all:App_Some', none: 'all:App_None' }),
    ...Object.fromEntries(names.map((name) => [`App_${name}`, factory(() => name)])),
  })
    .use((container) => container.contribute('App_Some', 'App_A$').contribute('App_Some', 'App_B$'))
    .contribute('App_Some', 'App_C$', { order: -1 })
    .contribute('App_Some', 'App_D$', { order: -2, after: ['App_A__default$', 'App_NotThere$'] })
    .contribute('App_Some', 'App_E$', { order: 9, before: 'App_B$' });
  const { some, none } = await app.get('App_Main$');
  assert.deepEqual([some, none], [['C', 'A', 'D', 'E', 'B'], []]);
  assert.ok(Object.isFrozen(some) && Object.isFrozen(none));
  assert.deepEqual(await app.get('all:App_Some'), some);
});

test('a before/after loop is named', async () => {
  const app = memoryApp({})
    .contribute('App_All', 'App_Z$', { after: 'App_A$' })
    .contribute('App_All', 'App_A$', { after: 'App_B$' })
    .contribute('App_All', 'App_B$', { after: 'App_A$' });
  await failure(app.get('all:App_All'), 'E_CYCLE', /'all:App_All' is a loop: App_A\$ after App_B\$ after App_A\$/);
});

test('a member that needs its own collection is a cycle', async () => {
  const app = memoryApp({ App_A: holder({ all: 'all:App_All' }) }).contribute('App_All', 'App_A$');
  assert.deepEqual((await failure(app.get('App_A$'), 'E_CYCLE')).chain, ['App_A$', 'all:App_All', 'App_A$']);
});

test('construct makes a caller-owned object, and never loads what was given', async () => {
  const log = [];
  const mailer = {};
  const app = memoryApp({
    App_Report: resource(log, 'Report', { db: 'App_Db$', mailer: 'App_Mailer$' }),
    App_Db: holder(),
    App_Throws: factory(boom),
  });
  const reports = [
    await app.construct('App_Report$', { mailer }),
    await app.construct('App_Report', { mailer: undefined, title: 'x' }),
  ];
  assert.ok(
    reports[0].mailer === mailer && reports[1].title === 'x' && Object.isFrozen(reports[0]) && !Object.isFrozen(mailer),
  );
  assert.ok(reports[0] !== reports[1] && reports[0].db === reports[1].db);
  assert.ok(!app.imported.includes('App_Mailer'));
  await failure(app.construct('App_Throws$'), 'E_BUILD');
  await failure(app.construct('App Report'), 'E_SYNTAX');
  await failure(app.construct('App_Report$', 5), 'E_CONFIG');
  assert.equal(app.state, 'active');
  await app.dispose();
  assert.deepEqual(log, ['init Report', 'init Report']);
});

test('construct builds from a provided factory too', async () => {
  const app = memoryApp({}).provide('App_Sum$', { factory: ({ a }) => a + 1, deps: { a: 'App_Gone$' } });
  assert.equal(await app.construct('App_Sum$', { a: 2 }), 3);
});

test('a fork starts afresh with the same configuration, and changes stay on their side', async () => {
  const parent = memoryApp({ App_Real: holder(), App_Other: factory(() => 'other') }).alias('App_Api', 'App_Real');
  const real = await parent.get('App_Api$');
  const fork = parent.fork();
  assert.equal(fork.state, 'initial');
  const copy = await fork.alias('App_Second', 'App_Other').get('App_Api$');
  assert.ok(copy !== real && copy.constructor === real.constructor);
  assert.equal(await parent.has('App_Second$'), false);
});

test('a fork borrows built singletons, disposes only its own, and its mocks and providers come first', async () => {
  const log = [];
  const parent = memoryApp({
    App_Db: resource(log, 'Db'),
    App_Repo: resource(log, 'Repo', { db: 'App_Db$' }),
    App_A: holder(),
    App_B: holder(),
  });
  const [db] = await Promise.all(['App_Db$', 'App_A$', 'App_B$'].map((code) => parent.get(code)));
  const fork = parent
    .fork({ shareSingletons: true })
    .enableTestMode()
    .register('App_A$', 'mock')
    .provide('App_B$', { value: 'provided' });
  assert.equal((await fork.get('App_Repo$')).db, db);
  assert.deepEqual([await fork.get('App_A$'), await fork.get('App_B$')], ['mock', 'provided']);
  await fork.start();
  await fork.dispose();
  assert.deepEqual([phase(log, 'start'), phase(log, 'close')], [['Repo'], ['Repo']]);
  assert.notEqual(await fork.fork().get('App_Db$'), db);
});

test('before moves the member that says so, not the one that it names, and follows aliases', async () => {
  const app = memoryApp(
    Object.fromEntries(['Auth', 'Log', 'One', 'Two'].map((name) => [`App_${name}`, factory(() => name)])),
  )
    .alias('App_Guard', 'App_Auth')
    .contribute('App_All', 'App_One$')
    .contribute('App_All', 'App_Two$')
    .contribute('App_All', 'App_Auth$', { order: -100 })
    .contribute('App_All', 'App_Log$', { before: 'App_Guard$' });
  assert.deepEqual(await app.get('all:App_All'), ['Log', 'Auth', 'One', 'Two']);
});

test('construct on a sharing fork builds anew what the fork borrows', async () => {
  const parent = memoryApp({}).provide('App_Box$', { factory: ({ item = 'shared' }) => ({ item }) });
  await parent.get('App_Box$');
  const fork = parent.fork({ shareSingletons: true });
  assert.deepEqual(
    [(await fork.get('App_Box$')).item, (await fork.construct('App_Box$', { item: 'own' })).item],
    ['shared', 'own'],
  );
});

test('each failed construct disposes its parts at once', async () => {
  let closed = 0;
  const app = memoryApp({
    App_Bad: factory(boom, { pair: 'App_Pair$$' }),
    App_Pair: holder({ file: 'App_File$$' }),
    App_File: factory(() => ({ [Symbol.dispose]: () => closed++ })),
  });
  for (let round = 1; round <= 3; round++) {
    await failure(app.construct('App_Bad$'), 'E_BUILD');
    await turn();
    assert.equal(closed, round);
  }
});

test('a near miss of a provided code is suggested', async () => {
  const app = () => memoryApp({}).provide('App_Config$', { value: 1 }).provide('Env_Port$', { value: 2 });
  await failure(app().get('App_Confg$'), 'E_NOT_FOUND', /Did you mean 'App_Config\$'/);
  await failure(app().get('Env_Port$$'), 'E_NO_ROOT', /Did you mean 'Env_Port\$'/);
});

test('has looks through lazy: and optional:', async () => {
  const app = memoryApp({ App_Here: holder() });
  await app.get('optional:App_Gone$');
  assert.deepEqual(
    await Promise.all(['lazy:App_Here$', 'lazy:App_Gone$', 'optional:App_Gone$'].map((code) => app.has(code))),
    [true, false, false],
  );
});
