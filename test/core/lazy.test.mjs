import assert from 'node:assert/strict';
import { test } from 'node:test';
import { boom, factory, failure, gate, holder, memoryApp, phase, resource, turn } from '../support/memory.mjs';

test('lazy: loads nothing before the call, and then follows the lifetime of its code', async () => {
  const app = memoryApp({
    App_Main: holder({ one: 'lazy:App_Report$', many: 'lazy:App_Report$$' }),
    App_Report: holder(),
  });
  const { one, many } = await app.get('App_Main$');
  assert.deepEqual(app.imported, ['App_Main']);
  assert.equal(await one(), await app.get('App_Report$'));
  assert.notEqual(await many(), await many());
});

test('lazy: combines with optional: and all:', async () => {
  const app = memoryApp({
    App_Main: holder({ a: 'lazy:optional:App_Gone$', b: 'optional:lazy:App_Gone$', all: 'lazy:all:App_All' }),
    App_One: factory(() => 1),
  }).contribute('App_All', 'App_One$');
  const { a, b, all } = await app.get('App_Main$');
  assert.deepEqual(app.imported, ['App_Main']);
  assert.deepEqual([await a(), await b(), await all()], [undefined, undefined, [1]]);
});

test('lazy: breaks a cycle', async () => {
  const a = await memoryApp({ App_A: holder({ b: 'lazy:App_B$' }), App_B: holder({ a: 'App_A$' }) }).get('App_A$');
  assert.equal((await a.b()).a, a);
});

test('a call that cannot load rejects alone, and may be tried again', async () => {
  let attempts = 0;
  const app = memoryApp({
    App_Main: holder({ flaky: 'lazy:App_Flaky$', bad: 'lazy:App_Bad$$' }),
    App_Flaky: () => (++attempts > 1 ? factory(() => 'fine') : boom()),
    App_Bad: factory(boom),
  });
  const { flaky, bad } = await app.get('App_Main$');
  assert.deepEqual((await failure(flaky(), 'E_LOAD')).chain, ['App_Main$', 'lazy:App_Flaky$']);
  await failure(bad(), 'E_BUILD');
  assert.equal(await flaky(), 'fine');
  assert.equal(app.state, 'active');
});

test('a singleton that fails behind lazy: fails the container', async () => {
  const app = memoryApp({ App_Main: holder({ bad: 'lazy:App_Bad$' }), App_Bad: factory(boom) });
  await failure((await app.get('App_Main$')).bad(), 'E_BUILD');
  assert.equal(app.state, 'failed');
});

test('init may await a lazy link, unless its target needs the holder', async () => {
  const log = [];
  const app = (targetDeps) =>
    memoryApp({
      App_Top: holder({ a: 'App_A$' }),
      App_A: resource(log, 'A', { b: 'lazy:App_B$' }, { init: ({ b }) => b() }),
      App_B: holder(targetDeps),
    });
  assert.ok(await app({}).get('App_Top$'));
  for (const back of ['App_A$', 'App_Top$']) {
    const error = await failure(app({ back }).get('App_Top$'), 'E_BUILD', /Cyclic dependency detected/);
    assert.equal(error.cause.code, 'E_CYCLE');
  }
});

test('a cyclic call from a constructor rejects even if the holder is done by then', async () => {
  const app = memoryApp({
    App_A: factory(({ b }) => ({ early: failure(b(), 'E_CYCLE'), b }), { b: 'lazy:App_B$' }),
    App_B: holder({ a: 'App_A$' }),
  });
  const a = await app.get('App_A$');
  await a.early;
  assert.equal((await a.b()).a, a);
});

test('two inits that await each other lazily reject, from one end or from both', async () => {
  for (const codes of [['App_A$'], ['App_A$', 'App_B$']]) {
    const init = async ({ other }) => (await turn(), other());
    const app = memoryApp({
      App_A: resource([], 'A', { other: 'lazy:App_B$' }, { init }),
      App_B: resource([], 'B', { other: 'lazy:App_A$' }, { init }),
    });
    await Promise.all(codes.map((code) => failure(app.get(code), 'E_BUILD', /Cyclic dependency detected/)));
  }
});

test('a lazy dependency outlives its holder, though it was built later', async () => {
  for (const target of ['App_Db$', 'App_Db$$', 'App_Via$$$', 'all:App_Dbs']) {
    const log = [];
    const app = memoryApp({
      App_Main: resource(log, 'Main', { repo: 'App_Repo$' }),
      App_Repo: resource(log, 'Repo', { db: `lazy:${target}` }),
      App_Via: holder({ db: 'App_Db$' }),
      App_Db: resource(log, 'Db', { pool: 'App_Pool$' }),
      App_Pool: resource(log, 'Pool'),
    }).contribute('App_Dbs', 'App_Db$');
    await (await app.get('App_Main$')).repo.db();
    await app.dispose();
    assert.deepEqual(phase(log, 'close'), ['Main', 'Repo', 'Db', 'Pool'], target);
  }
});

test('a disposer can use a built lazy dependency that it never called before, and nothing can afterwards', async () => {
  const log = [];
  const app = memoryApp({
    App_Repo: resource(
      log,
      'Repo',
      { db: 'lazy:App_Db$', never: 'lazy:App_Never$' },
      {
        close: async ({ db, never }) =>
          log.push(`flush ${(await db()) === database}`, (await failure(never(), 'E_DISPOSED')).code),
      },
    ),
    App_Db: resource(log, 'Db'),
  });
  const repo = await app.get('App_Repo$');
  const database = await app.get('App_Db$');
  await app.dispose();
  assert.deepEqual(log.slice(2), ['close Repo', 'flush true', 'E_DISPOSED', 'close Db']);
  await failure(repo.db(), 'E_DISPOSED');
});

test('in a lazy cycle the eager edge decides, and lazy edges outside it still hold', async () => {
  const log = [];
  const app = memoryApp({
    App_Bus: resource(log, 'Bus', { handlers: 'lazy:all:App_Handlers' }),
    App_Echo: resource(log, 'Echo', { bus: 'App_Bus$' }),
    App_Audit: resource(log, 'Audit'),
  })
    .contribute('App_Handlers', 'App_Echo$')
    .contribute('App_Handlers', 'App_Audit$');
  await (await app.get('App_Bus$')).handlers();
  await app.dispose();
  assert.deepEqual(phase(log, 'close'), ['Echo', 'Bus', 'Audit']);
});

test('a start while a lazy target is being built leaves the order of disposal whole', async () => {
  const log = [];
  const warming = gate();
  const app = memoryApp({
    App_Main: resource(log, 'Main', { db: 'App_Db$', report: 'lazy:App_Report$' }),
    App_Report: resource(log, 'Report', { slow: 'App_Slow$', main: 'App_Main$' }),
    App_Slow: factory(() => warming.opened),
    App_Db: resource(log, 'Db'),
  });
  const report = (await app.get('App_Main$')).report();
  await turn();
  await app.start();
  warming.open();
  await report;
  await app.dispose();
  assert.deepEqual(phase(log, 'close'), ['Report', 'Main', 'Db']);
});

test('an init that calls back to itself through a $$ with a disposer rejects as a cycle', async () => {
  const app = memoryApp({
    App_A: resource([], 'A', { part: 'App_Part$$' }, { init: ({ part }) => part.b() }),
    App_Part: resource([], 'Part', { b: 'lazy:App_B$' }),
    App_B: holder({ a: 'App_A$' }),
  });
  assert.equal((await failure(app.get('App_A$'), 'E_BUILD')).cause.code, 'E_CYCLE');
});
