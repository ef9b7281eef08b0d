import assert from 'node:assert/strict';
import { test } from 'node:test';
import { boom, factory, failure, gate, holder, memoryApp, phase, resource, turn } from '../support/memory.mjs';

const server = (log = [], more = {}) =>
  memoryApp({
    App_Db: resource(log, 'Db'),
    App_Session: resource(log, 'Session', { db: 'App_Db$', user: 'App_User$', tx: 'App_Tx$$' }, { scoped: true }),
    App_Tx: resource(log, 'Tx'),
    App_Handler: holder({ session: 'App_Session$' }),
    ...more,
  }).provide('App_User$', { fromScope: true });

test('a scoped export is one per scope, over shared singletons', async () => {
  const app = server();
  const [ann, bob] = ['ann', 'bob'].map((name) => app.createScope({ App_User$: name }, { name }));
  const [first, second] = await Promise.all([ann.get('App_Session$'), bob.get('App_Session$')]);
  assert.deepEqual([first.user, second.user, ann.name, ann.state], ['ann', 'bob', 'ann', 'active']);
  assert.equal(first.db, second.db);
  await app.load('App_Handler$$');
  assert.equal(ann.getSync('App_Handler$$').session, first);
  assert.equal(await ann.get('App_Db$'), await app.get('App_Db$'));
});

test('a nested scope inherits values, may replace them, and has scoped objects of its own', async () => {
  const user = {};
  const outer = server().createScope({ App_User__default$: user });
  const [inherited, own] = [await outer.createScope().get('App_Session$'), await outer.get('App_Session$')];
  assert.ok(inherited.user === user && inherited !== own && !Object.isFrozen(user));
  assert.equal(await outer.createScope({ App_User$: null }).get('App_User$'), null);
});

test('a scope keeps the values that it was opened with, whatever their names', async () => {
  const app = server().provide('toString', { fromScope: true });
  const values = { App_User$: 'ann', toString: 'given' };
  const inner = app.createScope(values).createScope({});
  values.App_User$ = 'bob';
  assert.deepEqual([await inner.get('App_User$'), await inner.get('toString')], ['ann', 'given']);
});

test('a value is read once, and of two spellings of its code the later wins', async () => {
  let reads = 0;
  const scope = server().createScope({
    get App_User__default$() {
      return ++reads;
    },
    App_User$: 'later',
  });
  assert.deepEqual([await scope.get('App_User$'), reads], ['later', 1]);
});

test('the container closes any number of open scopes', async () => {
  const app = server();
  const scopes = Array.from({ length: 20_000 }, () => app.createScope());
  await app.dispose();
  assert.ok(scopes.every(({ state }) => state === 'disposed'));
});

test('a missing scope value is an error unless optional, and an unknown one is refused', async () => {
  const app = server([], { App_Guest: holder({ user: 'optional:App_User$' }) });
  const scope = app.createScope({}, { name: 'job' });
  assert.equal((await scope.get('App_Guest$$')).user, undefined);
  await failure(scope.get('App_Session$'), 'E_NO_VALUE', /Scope 'job' was given no value for 'App_User\$'/);
  await failure(() => app.createScope({ App_Usr$: 1 }), 'E_CONFIG', /Did you mean 'App_User\$'/);
  await failure(() => app.createScope('ann'), 'E_CONFIG');
});

test('a singleton that reaches scoped state through transients is refused before anything is built', async () => {
  const log = [];
  const app = server(log, {
    App_Cache: holder({ db: 'App_Db$', step: 'App_Step$$$' }),
    App_Step: holder({ handlers: 'all:App_All' }),
  }).contribute('App_All', 'App_Handler$$');
  const error = await failure(
    app.createScope({ App_User$: 'ann' }).get('App_Cache$'),
    'E_LIFETIME',
    /Singleton 'App_Cache\$' cannot reach 'App_Session\$'/,
  );
  assert.deepEqual(error.chain, ['App_Cache$', 'App_Step$$$', 'all:App_All', 'App_Handler$$', 'App_Session$']);
  assert.deepEqual([log, app.state], [[], 'active']);
});

test('the container can load what is scoped, but not give it', async () => {
  for (const code of ['App_Session$', 'App_Handler$$', 'App_User$']) {
    const app = server();
    await app.load(code);
    await failure(app.get(code), 'E_LIFETIME', /createScope/);
  }
});

test('behind lazy:, a scoped holder gets its own scope and a singleton is refused at the call', async () => {
  const app = server([], { App_Late: holder({ session: 'lazy:App_Session$' }) });
  const scope = app.createScope({ App_User$: 'ann' });
  assert.equal(await (await scope.get('App_Late$$')).session(), await scope.get('App_Session$'));
  await failure((await scope.get('App_Late$')).session(), 'E_LIFETIME');
  assert.deepEqual([app.state, scope.state], ['active', 'active']);
});

test('a failure in a scope fails that scope alone, and it still disposes what it opened', async () => {
  const log = [];
  const app = server(log, { App_Bad: factory(boom, { tx: 'App_Tx$$' }, { scoped: true }) });
  for (const [code, kind] of [
    ['App_Bad$', 'E_BUILD'],
    ['App_Gone$', 'E_NOT_FOUND'],
    ['no code', 'E_SYNTAX'],
  ]) {
    const scope = app.createScope();
    const first = await failure(scope.get(code), kind);
    assert.equal(scope.state, 'failed');
    assert.equal((await failure(scope.get('App_Db$'), 'E_FAILED')).cause, first);
    await scope.dispose();
  }
  assert.deepEqual(phase(log, 'close'), ['Tx']);
  assert.ok(await app.createScope({ App_User$: 'bob' }).get('App_Session$'));
});

test('a singleton that fails to build in a scope fails the container', async () => {
  const app = server([], { App_Db: factory(boom) });
  await failure(app.createScope({ App_User$: 'ann' }).get('App_Session$'), 'E_BUILD');
  assert.equal(app.state, 'failed');
});

test('a scope disposes its scoped objects and its $$, children first, but no singleton and no $$$', async () => {
  const log = [];
  const app = server(log, { App_Child: resource(log, 'Child'), App_Mine: resource(log, 'Mine', { tx: 'App_Tx$$' }) });
  const scope = app.createScope({ App_User$: 'ann' });
  const child = scope.createScope();
  await child.get('App_Child$$');
  await scope.get('App_Session$');
  await scope.get('App_Mine$$$');
  await scope[Symbol.asyncDispose]();
  assert.deepEqual(phase(log, 'close'), ['Child', 'Session', 'Tx']);
  assert.deepEqual([scope.state, child.state, app.state], ['disposed', 'disposed', 'active']);
  for (const request of [() => scope.get('App_Db$'), () => scope.getSync('App_Db$'), () => scope.createScope()])
    await failure(request, 'E_DISPOSED');
});

test('a $$ of a singleton belongs to the container, whichever scope asked first', async () => {
  const log = [];
  const app = server(log, { App_Db: resource(log, 'Db', { tx: 'App_Tx$$' }) });
  const scope = app.createScope();
  await scope.get('App_Db$');
  await scope.dispose();
  assert.deepEqual(phase(log, 'close'), []);
  await app.dispose();
  assert.deepEqual(phase(log, 'close'), ['Db', 'Tx']);
});

test('the container waits for a scope that is building or closing, before it releases singletons', async () => {
  const log = [];
  const [building, closing] = [gate(), gate()];
  const app = server(log, {
    App_Slow: resource(log, 'Slow', { db: 'App_Db$' }, { init: () => building.opened }),
    App_Late: resource(log, 'Late', {}, { close: () => closing.opened }),
  });
  const [first, second] = [app.createScope(), app.createScope()];
  await second.get('App_Late$$');
  const slow = first.get('App_Slow$$');
  await turn();
  const disposals = [second.dispose(), app.dispose()];
  building.open();
  await turn();
  assert.ok(!log.includes('close Db'));
  closing.open();
  await Promise.all([slow, ...disposals]);
  assert.deepEqual(phase(log, 'close'), ['Late', 'Slow', 'Db']);
});

test('a factory that hands on a shared object neither freezes nor disposes it, however it came by it', async () => {
  const ways = {
    direct: ['App_Pool$', (it) => it],
    member: ['all:App_Pools', (it) => it[0]],
    lazy: ['lazy:App_Pool$', (it) => it()],
  };
  for (const [way, [code, pick]] of Object.entries(ways)) {
    let closed = 0;
    const app = memoryApp({
      App_Pool: factory(() => ({ [Symbol.dispose]: () => closed++ }), {}, { freeze: false }),
      App_Shard: {
        ...factory(({ it }) => pick(it), { it: code }, { scoped: true }),
        viewed: (value) => new Proxy(value, {}),
      },
    }).contribute('App_Pools', 'App_Pool$');
    const pool = await app.get('App_Pool$');
    for (const user of [app.createScope(), app.fork({ shareSingletons: true })]) {
      await user.createScope().get('App_Shard$');
      await user.createScope().get('App_Shard$_viewed');
      await user.dispose();
    }
    assert.deepEqual([closed, Object.isFrozen(pool)], [0, false], way);
    await app.dispose();
    assert.equal(closed, 1);
  }
});

test("a factory that hands on a scope's value from inside another object neither freezes nor disposes it", async () => {
  let closed = 0;
  const socket = { [Symbol.dispose]: () => closed++ };
  const app = memoryApp({
    App_Holder: factory((deps) => ({ ...deps }), { socket: 'App_Socket$' }, { scoped: true }),
    App_Picker: factory(({ holder }) => holder.socket, { holder: 'App_Holder$' }, { scoped: true }),
  }).provide('App_Socket$', { fromScope: true });
  const outer = app.createScope({ App_Socket$: socket });
  for (const scope of [outer.createScope(), outer]) {
    assert.equal(await scope.get('App_Picker$'), socket);
    await scope.dispose();
  }
  assert.deepEqual([closed, Object.isFrozen(socket)], [0, false]);
});

test('a constructor that hands on a shared object only now and then neither freezes nor disposes it', async () => {
  for (const code of ['App_Shard$$', 'App_Shard$$$']) {
    let [built, closed] = [0, 0];
    const app = memoryApp({
      App_Pool: factory(() => ({ [Symbol.dispose]: () => closed++ }), {}, { freeze: false }),
      App_Shard: {
        __deps__: { pool: 'App_Pool$' },
        default: class {
          constructor({ pool }) {
            if (built++) return pool;
          }
        },
      },
    });
    const scope = app.createScope();
    assert.ok(Object.isFrozen(await scope.get(code)));
    const pool = await scope.get(code);
    await scope.dispose();
    assert.deepEqual([closed, Object.isFrozen(pool)], [0, false], code);
  }
});

test('scopes nest deeper than the stack, and the nearest value wins', async () => {
  const app = memoryApp({ App_Box: factory((deps) => Object.assign({}, deps), { id: 'App_Id$' }, { scoped: true }) });
  let scope = app.provide('App_Id$', { fromScope: true }).createScope({ App_Id$: 1 }).createScope({ App_Id$: 2 });
  for (let depth = 0; depth < 15_000; depth++) scope = scope.createScope();
  assert.deepEqual(await scope.get('App_Box$'), { id: 2 });
});

test('a scope with nothing to dispose still ends with the scope around it', async () => {
  const app = memoryApp({ App_Box: holder({}, { scoped: true }) });
  const [outer, other] = [app.createScope(), app.createScope()];
  const inner = outer.createScope().createScope();
  await inner.get('App_Box$');
  await outer.dispose();
  assert.deepEqual([inner.state, other.state], ['disposed', 'active']);
  await failure(inner.get('App_Box$'), 'E_DISPOSED');
  await app.dispose();
  assert.equal(other.state, 'disposed');
});

test('open scopes that hold something to dispose get one warning when they pile up, and all are disposed in the end', async () => {
  const log = [];
  const app = memoryApp({
    App_Tx: factory(() => ({ [Symbol.dispose]: () => log.push('closed') }), {}, { scoped: true }),
  });
  for (let request = 0; request < 1100; request++) {
    const scope = app.createScope();
    await scope.get('App_Tx$');
    await scope.dispose();
  }
  assert.deepEqual(app.inspect().warnings, []);
  for (let request = 0; request < 2100; request++) await app.createScope().createScope().get('App_Tx$');
  assert.equal(app.inspect().warnings.length, 1);
  assert.match(app.inspect().warnings[0].message, /1000 scopes are open.*'App_Tx\$'/);
  await app.dispose();
  assert.equal(log.length, 3200);
});
