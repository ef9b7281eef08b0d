import assert from 'node:assert/strict';
import { test } from 'node:test';
import { boom, factory, failure, gate, holder, memoryApp, turn } from '../support/memory.mjs';

const after = (control, module) => () => control.opened.then(() => module);

test('siblings load at once, and are built in declaration order whichever arrives first', async () => {
  const built = [];
  const named = (name, deps) => factory(() => built.push(name), deps);
  const gates = [gate(), gate(), gate()];
  const app = memoryApp({
    App_Main: named('Main', { a: 'App_A$', b: 'App_B$', c: 'App_C$' }),
    App_A: after(gates[0], named('A', { deep: 'App_Deep$' })),
    App_B: after(gates[1], named('B')),
    App_C: after(gates[2], named('C', { late: 'App_Late$' })),
    App_Deep: factory(async () => (await turn(), built.push('Deep'))),
    App_Late: named('Late'),
  });
  const main = app.get('App_Main$');
  await turn();
  assert.deepEqual(app.imported, ['App_Main', 'App_A', 'App_B', 'App_C']);
  gates[2].open();
  await turn();
  assert.equal(app.imported.at(-1), 'App_Late', 'a slow sibling holds nothing back');
  gates[1].open();
  gates[0].open();
  await main;
  assert.deepEqual(built, ['Deep', 'A', 'B', 'Late', 'C', 'Main']);
});

test('of several faults, the first in declaration order is reported and nothing is built', async () => {
  const slow = gate();
  let builds = 0;
  const app = memoryApp({
    App_Main: holder({ fine: 'App_Fine$', slow: 'App_Slow__nope$', gone: 'App_Gone$' }),
    App_Fine: factory(() => builds++),
    App_Slow: after(slow, holder()),
  });
  const main = app.get('App_Main$');
  await turn();
  slow.open();
  await failure(main, 'E_NO_EXPORT');
  assert.equal(builds, 0);
});

test('load reports the fault of its first argument', async () => {
  const app = memoryApp({ App_Slow: () => turn().then(boom) });
  await failure(app.load('App_Slow$', 'App_Gone$'), 'E_LOAD');
  assert.equal(app.state, 'failed');
});

test('fifty concurrent gets share one import and one build', async () => {
  let builds = 0;
  const app = memoryApp({
    App_Db: factory(async () => (builds++, await turn(), {})),
    App_Job: holder({ db: 'App_Db$' }),
  });
  const values = await Promise.all(
    Array.from({ length: 50 }, (_, index) =>
      index % 2 ? app.get('App_Db$') : app.get('App_Job$$').then(({ db }) => db),
    ),
  );
  assert.equal(new Set(values).size, 1);
  assert.equal(builds, 1);
  assert.deepEqual([...app.imported].sort(), ['App_Db', 'App_Job']);
});

test('overlapping gets of a diamond report no cycle', async () => {
  const app = memoryApp({
    App_Left: holder({ shared: 'App_Shared$' }),
    App_Right: holder({ shared: 'App_Shared$', left: 'App_Left$' }),
    App_Shared: factory(() => turn().then(() => ({}))),
  });
  const [right, left] = await Promise.all([app.get('App_Right$'), app.get('App_Left$')]);
  assert.equal(right.left, left);
});

test('a cycle entered from both ends at once rejects both', async () => {
  const app = memoryApp({ App_A: holder({ b: 'App_B$' }), App_B: holder({ a: 'App_A$' }) });
  const [a, b] = await Promise.all(
    ['App_A$', 'App_B$'].map((code) => failure(app.get(code), 'E_CYCLE', /Cyclic dependency detected/)),
  );
  assert.deepEqual(
    [a.chain, b.chain],
    [
      ['App_A$', 'App_B$', 'App_A$'],
      ['App_B$', 'App_A$', 'App_B$'],
    ],
  );
});

test('a factory that asks the container for itself is a cycle with getSync, and the same object with get', async () => {
  const sync = memoryApp({ App_Self: factory(() => sync.getSync('App_Self$')) });
  await failure(sync.get('App_Self$'), 'E_BUILD', /Cyclic dependency detected/);
  const later = memoryApp({ App_Self: factory(() => ({ self: later.get('App_Self$') })) });
  const value = await later.get('App_Self$');
  assert.equal(await value.self, value);
});

test('a code is parsed and preprocessed once, however often it is asked for', async () => {
  const seen = [];
  const app = memoryApp({ App_Main: holder({ leaf: 'App_Leaf$$' }), App_Leaf: holder() }).addPreprocess(
    (id) => (seen.push(id.origin), id),
  );
  for (let round = 0; round < 3; round++) await app.get('App_Main$$');
  assert.deepEqual(seen, ['App_Main$$', 'App_Leaf$$']);
});

test('a $$ that turns asynchronous on a later build is awaited, with its siblings built once', async () => {
  let builds = 0;
  let siblings = 0;
  const app = memoryApp({
    App_Main: holder({ before: 'App_Sibling$$', inner: 'App_Inner$$', after: 'App_Sibling$$' }),
    App_Inner: holder({ moody: 'App_Moody$$' }),
    App_Sibling: factory(() => ++siblings),
    App_Moody: {
      default: class {
        constructor() {
          return ++builds === 3 ? Promise.resolve({ builds }) : { builds };
        }
      },
    },
  });
  for (const round of [1, 2, 3, 4]) {
    const { before, inner, after: last } = await app.get('App_Main$$');
    assert.deepEqual([before, inner.moody.builds, last], [round * 2 - 1, round, round * 2]);
    assert.ok(Object.isFrozen(inner) && Object.isFrozen(inner.moody));
  }
});
