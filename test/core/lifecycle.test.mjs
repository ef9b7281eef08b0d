import assert from 'node:assert/strict';
import { test } from 'node:test';
import { boom, factory, failure, gate, holder, memoryApp, phase, resource, turn } from '../support/memory.mjs';

const stack = (log, hooks = {}) =>
  memoryApp({
    App_Main: resource(log, 'Main', { repo: 'App_Repo$' }, hooks.Main),
    App_Repo: resource(log, 'Repo', { db: 'App_Db$' }, hooks.Repo),
    App_Db: resource(log, 'Db', {}, hooks.Db),
  });

test('init is awaited before postprocess, freezing and any dependant', async () => {
  const seen = [];
  const app = memoryApp({
    App_Db: {
      __link__: { default: { init: 'connect' } },
      default: class {
        async connect() {
          await turn();
          this.ready = true;
        }
      },
    },
    App_Repo: factory(({ db }) => seen.push(db.ready, Object.isFrozen(db)), { db: 'App_Db$' }),
  }).addPostprocess((value) => (seen.push(value.ready), value));
  await app.get('App_Repo$');
  assert.deepEqual(seen.slice(0, 3), [true, true, true]);
});

test('only methods named in __link__ are called', async () => {
  const reads = [];
  const app = memoryApp({
    App_X: factory(() => new Proxy({}, { get: (_, key) => void reads.push(key) })),
    App_Main: holder({ x: 'App_X$' }),
  });
  await app.get('App_Main$');
  await app.start();
  assert.deepEqual(reads, []);
  await app.dispose();
  assert.deepEqual(reads, [Symbol.asyncDispose, Symbol.dispose]);
});

test('a malformed __link__ is refused with the nearest valid name', async () => {
  const cases = [
    [{ default: { dispoes: 'close' } }, /Did you mean 'dispose'/],
    [{ defualt: {} }, /Did you mean 'default'/],
    [{ scoped: true }, /\{export: \{option/],
    [null, /__link__/],
    [{ default: { init: true } }, /'init' must be a string/],
    [{ default: { dispose: 'close' } }, /has no method 'close'/],
  ];
  for (const [__link__, message] of cases)
    await failure(memoryApp({ App_X: { __link__, default: class {} } }).get('App_X$'), 'E_DESCRIPTOR', message);
});

test('start runs each built singleton once, dependencies first', async () => {
  const log = [];
  const app = stack(log, { Db: { start: turn } });
  const timed = [];
  for (const name of ['start', 'dispose']) app.on(name, ({ code }) => timed.push(`${name} ${code}`));
  await app.get('App_Repo$');
  await Promise.all([app.start(), app.start()]);
  assert.deepEqual(phase(log, 'start'), ['Db', 'Repo']);
  await app.get('App_Main$');
  await app.start();
  await app[Symbol.asyncDispose]();
  assert.deepEqual(
    [phase(log, 'start'), phase(log, 'close')],
    [
      ['Db', 'Repo', 'Main'],
      ['Main', 'Repo', 'Db'],
    ],
  );
  assert.deepEqual(timed.slice(2, 4), ['start App_Main$', 'dispose App_Main$']);
});

test('a failing start disposes the container, and is the error that the caller sees', async () => {
  const log = [];
  const app = stack(log, { Repo: { start: boom }, Db: { close: boom } });
  await app.get('App_Main$');
  const error = await failure(app.start(), 'E_START', /App_Repo\$.*boom/);
  assert.deepEqual(
    [app.state, phase(log, 'start'), phase(log, 'close')],
    ['disposed', ['Db', 'Repo'], ['Main', 'Repo', 'Db']],
  );
  assert.equal((await failure(app.get('App_Main$'), 'E_DISPOSED')).cause, error);
});

test('dispose waits for the start that is running, and no other begins', async () => {
  const log = [];
  const starting = gate();
  const app = stack(log, { Db: { start: () => starting.opened } });
  await app.get('App_Main$');
  const started = failure(app.start(), 'E_DISPOSED');
  await turn();
  const disposed = app.dispose();
  await turn();
  assert.deepEqual(phase(log, 'close'), []);
  starting.open();
  await Promise.all([started, disposed]);
  assert.deepEqual([phase(log, 'start'), phase(log, 'close').length], [['Db'], 3]);
});

test('a write to a frozen object in start or dispose gets a hint', async () => {
  const app = memoryApp({
    App_X: {
      __link__: { default: { start: 'listen' } },
      default: class {
        listen() {
          this.server = 1;
        }
      },
    },
  });
  await app.get('App_X$');
  assert.match((await failure(app.start(), 'E_START')).hint, /#private.*freeze: false/);
});

test('throwing disposers are gathered and stop nothing, and a second dispose runs none', async () => {
  const log = [];
  const app = stack(log, { Main: { close: boom }, Repo: { close: async () => boom() } });
  await app.get('App_Main$');
  const [first, concurrent] = await Promise.allSettled([
    app.dispose(),
    app.dispose().then(() => phase(log, 'close').length),
  ]);
  assert.ok(first.reason instanceof AggregateError);
  assert.deepEqual(
    first.reason.errors.map(({ code, chain, cause }) => [code, chain[0], cause.message]),
    [
      ['E_DISPOSE', 'App_Main$', 'boom'],
      ['E_DISPOSE', 'App_Repo$', 'boom'],
    ],
  );
  assert.equal(concurrent.value, 3);
  await app.dispose();
  assert.deepEqual(phase(log, 'close'), ['Main', 'Repo', 'Db']);
});

test("the failures of scopes that were still open come in the container's one AggregateError", async () => {
  const log = [];
  const app = stack(log, { Main: { close: boom }, Db: { close: boom } });
  await app.createScope().createScope().get('App_Main$$');
  const [{ reason }] = await Promise.allSettled([app.dispose()]);
  assert.deepEqual(
    reason.errors.map(({ chain }) => chain[0]),
    ['App_Main$$', 'App_Db$'],
  );
  assert.deepEqual(phase(log, 'close'), ['Main', 'Repo', 'Db']);
});

test('dispose during an async init waits for it, and closes what it opened', async () => {
  const log = [];
  const connecting = gate();
  const app = stack(log, { Repo: { init: () => connecting.opened } });
  const main = app.get('App_Main$');
  await turn();
  const disposed = app.dispose();
  connecting.open();
  await Promise.all([main, disposed]);
  assert.deepEqual(phase(log, 'close'), ['Main', 'Repo', 'Db']);
});

test('a get that is still loading when dispose comes builds nothing', async () => {
  const log = [];
  const app = stack(log);
  await Promise.all([failure(app.get('App_Main$'), 'E_DISPOSED'), app.dispose()]);
  assert.deepEqual(log, []);
});

test('after a failed boot, dispose closes whatever finished its init', async () => {
  for (const root of ['App_Main$', 'App_Main$$', 'App_Main$$$']) {
    const log = [];
    const app = memoryApp({
      App_Main: resource(log, 'Main', { file: 'App_File$$', wrapped: 'App_Wrapped$$_broken' }),
      App_File: resource(log, 'File', { db: 'App_Db$' }),
      App_Wrapped: { ...resource(log, 'Wrapped'), broken: boom },
      App_Db: resource(log, 'Db'),
    });
    await failure(app.get(root), 'E_WRAPPER');
    await app.dispose();
    assert.deepEqual(phase(log, 'close'), ['Wrapped', 'File', 'Db'], root);
  }
});

test('an object whose init failed is not disposed', async () => {
  const log = [];
  const app = stack(log, { Repo: { init: async () => boom() } });
  await failure(app.get('App_Main$'), 'E_BUILD', /App_Repo\$.*boom/);
  await app.dispose();
  assert.deepEqual(phase(log, 'close'), ['Db']);
});

test("a $$ asked of the container is the caller's, unless getSync could not deliver it", async () => {
  const log = [];
  const app = memoryApp({
    App_Job: resource(log, 'Job', { file: 'App_File$$' }),
    App_File: resource(log, 'File'),
    App_Slow: resource(log, 'Slow', {}, { init: turn }),
  });
  await app.get('App_Job$$');
  await app.load('App_Slow$$');
  await failure(() => app.getSync('App_Slow$$'), 'E_ASYNC');
  await app.dispose();
  assert.deepEqual(phase(log, 'close'), ['Slow']);
});

test('disposers run once, on the unwrapped object: the named one, else asyncDispose, else dispose', async () => {
  const calls = [];
  class Both {
    #secret = 'raw';
    close() {
      calls.push(`close ${this.#secret}`);
    }
    async [Symbol.asyncDispose]() {
      calls.push('async');
    }
    [Symbol.dispose]() {
      calls.push('never');
    }
  }
  const app = memoryApp({
    App_Named: { ...factory(Both, {}, { dispose: 'close' }), opaque: () => ({}) },
    App_Both: factory(Both),
    App_Same: factory(({ both }) => both, { both: 'App_Both$' }),
    App_Sync: factory(() => ({ [Symbol.dispose]: () => calls.push('sync') })),
    App_AsIs: { value: new Both() },
  });
  for (const code of ['App_Named$_opaque', 'App_Same$', 'App_Sync$', 'App_AsIs__value']) await app.get(code);
  await app.dispose();
  assert.deepEqual(calls, ['sync', 'async', 'close raw']);
});

test('an unused container can be disposed', async () => {
  const app = memoryApp({});
  await app.dispose();
  assert.equal(app.state, 'disposed');
});
