import assert from 'node:assert/strict';
import { test } from 'node:test';
import { boom, factory, failure, gate, holder, memoryApp, phase, resource, turn } from '../support/memory.mjs';

const disposable = (log, name) => ({ [Symbol.dispose]: () => void log.push(name) });

test('what a factory picks out of a dependency is neither frozen nor disposed, however deep it lay', async () => {
  const routes = {
    member: [(it) => ({ it }), (box) => box.it],
    nested: [(it) => ({ a: { b: [it] } }), (box) => box.a.b[0]],
    map: [(it) => ({ byName: new Map([['it', it]]) }), (box) => box.byName.get('it')],
    later: [(it) => ({ it }), async (box) => (await turn(), box.it)],
  };
  for (const [route, [wrap, pick]] of Object.entries(routes)) {
    for (const given of ['App_Lib__box', 'App_Value$', 'App_Built$', 'App_OfScope$']) {
      const log = [];
      const it = disposable(log, 'it');
      const app = memoryApp({
        App_Lib: { box: wrap(it) },
        App_Built: factory(() => wrap(it)),
        App_Pick: factory(({ box }) => pick(box), { box: given }),
      })
        .provide('App_Value$', { value: wrap(it) })
        .provide('App_OfScope$', { fromScope: true });
      const scope = app.createScope({ App_OfScope$: wrap(it) });
      for (let round = 0; round < 3; round++) assert.equal(await scope.get('App_Pick$$'), it);
      await app.dispose();
      assert.deepEqual([Object.isFrozen(it), log], [false, []], `${route} of ${given}`);
    }
  }
});

test('a factory that gives a member of the request only now and then leaves that member alone', async () => {
  const app = memoryApp({
    App_User: factory(
      ({ request }) => request.session.user ?? { name: 'guest' },
      { request: 'App_Request$' },
      { scoped: true },
    ),
  }).provide('App_Request$', { fromScope: true });
  const userOf = (session) => app.createScope({ App_Request$: { session } }).get('App_User$');
  for (let round = 0; round < 50; round++) assert.ok(Object.isFrozen(await userOf({})));
  assert.ok(Object.isExtensible(await userOf({ user: { name: 'ann' } })));
});

test("a global, and an export of the factory's own module, are handed on", async () => {
  const state = {};
  const app = memoryApp({ App_Math: factory(() => Math), App_Own: { state, default: () => state } });
  assert.ok(Object.isExtensible(await app.get('App_Math$')) && Object.isExtensible(await app.get('App_Own$')));
});

test('an object that the container built is known behind a private field, from another scope or another container', async () => {
  const log = [];
  const modules = {
    App_Tx: factory(() => disposable(log, 'tx'), {}, { scoped: true, freeze: false }),
    App_Pick: factory(() => kept, {}, { scoped: true }),
  };
  const [app, other] = [memoryApp(modules), memoryApp(modules)];
  const owner = app.createScope();
  const kept = await owner.get('App_Tx$');
  for (const scope of [app.createScope(), owner.createScope(), other.createScope()]) {
    await scope.get('App_Pick$');
    await scope.dispose();
  }
  assert.deepEqual([log, Object.isFrozen(kept)], [[], false]);
  await owner.dispose();
  assert.deepEqual(log, ['tx']);
});

test('an unfrozen $$ of the caller stays unfrozen when a factory hands it on', async () => {
  let kept;
  const app = memoryApp({ App_Draft: holder({}, { freeze: false }), App_Pick: factory(() => kept) });
  for (let round = 0; round < 3; round++) {
    kept = await app.get('App_Draft$$');
    assert.ok(Object.isExtensible(await app.get('App_Pick$$')));
  }
});

test('a hardener sees each object once', async () => {
  const hardened = [];
  let kept;
  const app = memoryApp({ App_X: holder(), App_Pick: factory(() => kept) }).setHardener(
    (value) => void hardened.push(value),
  );
  for (const code of ['App_X$', 'App_X$$', 'App_X$$']) {
    kept = await app.get(code);
    await app.get('App_Pick$$');
  }
  assert.equal(hardened.length, 3);
});

test('an object that registers itself with a dependency is still its own, and is disposed', async () => {
  const log = [];
  const join = (members) => members[members.push(disposable(log, 'member')) - 1];
  const app = memoryApp({
    App_Club: factory(() => ({ members: [] })),
    App_Member: factory(({ club }) => join(club.members), { club: 'App_Club$' }, { scoped: true }),
  });
  for (let round = 0; round < 3; round++) await app.createScope().get('App_Member$');
  await app.dispose();
  assert.equal(log.length, 3);
});

test('an object that a pool leases out again is released by each scope in turn', async () => {
  for (const link of [{}, { dispose: 'release' }]) {
    let released = 0;
    const idle = [];
    const release = () => void (released++, idle.push(connection));
    const connection = { release, [Symbol.dispose]: release };
    const app = memoryApp({ App_Lease: factory(() => idle.pop() ?? connection, {}, { scoped: true, ...link }) });
    for (const round of [1, 2, 3]) {
      const scope = app.createScope();
      await scope.get('App_Lease$');
      await scope.dispose();
      assert.equal(released, round);
    }
  }
});

test('a named dispose is called on what is handed on, unless the owner disposes it, which is a warning', async () => {
  const log = [];
  const app = memoryApp({
    App_Lib: { agent: { close: () => log.push('close Agent') } },
    App_Agent: factory(({ agent }) => agent, { agent: 'App_Lib__agent' }, { dispose: 'close' }),
    App_Db: resource(log, 'Db'),
    App_Primary: factory(({ db }) => db, { db: 'App_Db$' }, { dispose: 'close' }),
  });
  await app.get('App_Agent$');
  await app.get('App_Primary$');
  await app.dispose();
  assert.deepEqual(phase(log, 'close'), ['Db', 'Agent']);
  assert.match(app.inspect().warnings[0].message, /'App_Primary\$' only hands on 'App_Db\$'/);
});

test("what a hook puts in a value's place keeps its owner", async () => {
  const app = memoryApp({ App_X: holder(), App_Shared: holder({}, { freeze: false }) });
  app.addPostprocess((value, { depId }) => (depId.moduleName === 'App_X' ? app.getSync('App_Shared$') : value));
  await app.get('App_Shared$');
  assert.ok(Object.isExtensible(await app.get('App_X$')));
});

test('an event emitter is not frozen, unless freeze: true says so', async () => {
  class Bus {
    on() {}
    emit() {}
  }
  const app = memoryApp({
    App_Bus: { ...factory(Bus), viewed: (bus) => new Proxy(bus, {}) },
    App_Cold: factory(Bus, {}, { freeze: true }),
    App_Half: factory(() => ({ emit() {} })),
  });
  for (const code of ['App_Bus$', 'App_Bus$$', 'App_Bus$$', 'App_Bus$_viewed'])
    assert.ok(Object.isExtensible(await app.get(code)), code);
  for (const code of ['App_Cold$', 'App_Half$']) assert.ok(Object.isFrozen(await app.get(code)), code);
});

test('an object that cannot be delivered is disposed, with its parts', async () => {
  const log = [];
  const app = memoryApp({
    App_Query: factory(() => ({ then: boom, ...disposable(log, 'query') }), { part: 'App_Part$$' }),
    App_Part: factory(() => disposable(log, 'part')),
    App_Main: holder({ later: 'lazy:App_Query$$$', make: 'construct:App_Query$' }),
  });
  const { later, make } = await app.get('App_Main$');
  for (const request of [
    () => app.get('App_Query$$'),
    () => app.construct('App_Query$'),
    () => app.createScope().get('App_Query$$$'),
    later,
    make,
  ]) {
    await failure(request, 'E_THENABLE');
    assert.deepEqual(log.splice(0), ['query', 'part']);
  }
});

test('an object that lacks a named method is disposed all the same', async () => {
  const log = [];
  const app = memoryApp({ App_X: factory(() => disposable(log, 'x'), {}, { start: 'listen' }) });
  await failure(app.get('App_X$'), 'E_DESCRIPTOR');
  await app.dispose();
  assert.deepEqual(log, ['x']);
});

test('a class whose later instance has a disposer is disposed, by a scope and after a failure', async () => {
  const log = [];
  let needed = false;
  class Part {
    constructor() {
      if (needed) Object.assign(this, disposable(log, 'part'));
    }
  }
  const app = memoryApp({
    App_Part: factory(Part),
    App_Job: factory(() => (needed ? boom() : 1), { part: 'App_Part$$' }),
  });
  for (let round = 0; round < 3; round++) await app.get('App_Job$$');
  needed = true;
  const scope = app.createScope();
  await scope.get('App_Part$$');
  await scope.dispose();
  await failure(app.get('App_Job$$'), 'E_BUILD');
  assert.deepEqual(log, ['part', 'part']);
});

test('closing a scope closes every scope inside it at once', async () => {
  const outer = memoryApp({ App_X: holder() }).createScope();
  const inner = outer.createScope().createScope();
  const disposal = outer.dispose();
  assert.equal(inner.state, 'disposed');
  await failure(inner.get('App_X$'), 'E_DISPOSED');
  await failure(() => inner.createScope(), 'E_DISPOSED');
  await disposal;
});

test('what lies behind a getter is handed on, and so is a member of a given value that a service gives out', async () => {
  const log = [];
  const [pool, limits, compiled] = ['pool', 'limits', 'compiled'].map((name) => disposable(log, name));
  class Db {
    #settings;
    constructor({ settings }) {
      this.#settings = settings;
    }
    get pool() {
      return pool;
    }
    read(name) {
      return this.#settings[name];
    }
  }
  const app = memoryApp({
    App_Db: factory(Db, { settings: 'App_Settings$' }),
    App_Kit: {
      kit: {
        __esModule: true,
        get thing() {
          return compiled;
        },
      },
    },
    App_Pick: {
      __deps__: { db: 'App_Db$', kit: 'App_Kit__kit' },
      arrow: ({ db }) => db.pool,
      es5: function (deps) {
        const { db } = deps;
        return db?.pool;
      },
      read: ({ db }) => db.read('limits'),
      reExport: ({ kit: { thing } }) => thing,
      made: ({ db }) => ({ own: { db } }).own,
    },
  }).provide('App_Settings$', { value: { limits } });
  for (const name of ['arrow', 'es5', 'read', 'reExport'])
    assert.ok(Object.isExtensible(await app.get(`App_Pick__${name}$`)), name);
  assert.ok(Object.isFrozen(await app.get('App_Pick__made$')));
  await app.dispose();
  assert.deepEqual(log, []);
});

test('what a factory picks out of the result of a lazy call is not its own, but what it registers there is', async () => {
  const closed = [];
  const { opened, open } = gate();
  const register = async ({ db }) => {
    const { clients } = await db();
    const client = disposable(closed, 'client');
    clients.push(client);
    await opened;
    return client;
  };
  const app = memoryApp({
    App_Db: factory(() => ({ pool: disposable(closed, 'pool'), clients: [] })),
    App_Pool: factory(async ({ db }) => (await db()).pool, { db: 'lazy:App_Db$' }),
    App_Client: factory(register, { db: 'lazy:App_Db$' }),
  });
  const scope = app.createScope();
  const client = scope.get('App_Client$$');
  await turn();
  const pool = await scope.get('App_Pool$$');
  open();
  await client;
  await scope.dispose();
  assert.deepEqual([Object.isFrozen(pool), closed], [false, ['client']]);
});

test("a value stays its giver's after one of the scopes or containers that were given it has ended", async () => {
  const log = [];
  const [shared, user] = [disposable(log, 'shared'), disposable(log, 'user')];
  const modules = {
    App_Shared: factory(({ value }) => value, { value: 'App_Value$' }),
    App_User: factory(({ id }) => id, { id: 'App_Id$' }, { scoped: true }),
  };
  const apps = [1, 2].map(() =>
    memoryApp(modules).provide('App_Value$', { value: shared }).provide('App_Id$', { fromScope: true }),
  );
  const scopes = apps.map((app) => app.createScope({ App_Id$: user }));
  for (const scope of scopes) await Promise.all([scope.get('App_Value$'), scope.get('App_Id$')]);
  await apps[0].dispose();
  await Promise.all([scopes[1].get('App_Shared$'), scopes[1].get('App_User$')]);
  await apps[1].dispose();
  assert.deepEqual([log, Object.isFrozen(shared), Object.isFrozen(user)], [[], false, false]);
});

test('a lease that a caller once owned is disposed by each scope that has it later', async () => {
  const log = [];
  const connection = disposable(log, 'released');
  const app = memoryApp({ App_Lease: factory(() => connection) });
  (await app.get('App_Lease$$'))[Symbol.dispose]();
  for (const scope of [app.createScope(), app.createScope()]) {
    await scope.get('App_Lease$$');
    await scope.dispose();
  }
  assert.deepEqual(log, ['released', 'released', 'released']);
});

test('a factory owns the new object that it asks for and returns, but not one that another caller got', async () => {
  const log = [];
  const app = memoryApp({
    App_File: factory(() => disposable(log, 'file')),
    App_Open: {
      __deps__: { make: 'construct:App_File$$', later: 'lazy:App_File$$$' },
      constructed: ({ make }) => make(),
      lazily: ({ later }) => later(),
      asked: () => app.get('App_File$$'),
      others: () => ofAnother,
    },
  });
  const ofAnother = await app.get('App_File$$');
  for (const [name, closed] of Object.entries({ constructed: 1, lazily: 1, asked: 1, others: 0 })) {
    for (let round = 0; round < 2; round++) {
      const scope = app.createScope();
      await scope.get(`App_Open__${name}$$`);
      await scope.dispose();
      assert.equal(log.splice(0).length, closed, name);
    }
  }
});

const warningsOf = (app) => app.inspect().warnings.map(({ message }) => message);
const many = (make) => Array.from({ length: 5000 }, make);

test('a search that meets its limit leaves the result alone, with one warning that freeze ends', async () => {
  const tables = {
    array: () => many(() => 0),
    map: () => new Map(many((_, id) => [id, id])),
    object: () => ({ ...many(() => 0) }),
    rows: () => Array.from({ length: 900 }, () => ({ a: 1, b: 2, c: 3 })),
  };
  for (const [name, table] of Object.entries(tables)) {
    for (const freeze of [undefined, true, false]) {
      const app = memoryApp({
        App_Table: factory(() => ({ table: table() })),
        App_Service: factory(() => Object.create(null), { table: 'App_Table$' }, { freeze }),
      });
      for (let build = 0; build < 3; build++)
        assert.equal(Object.isFrozen(await app.get('App_Service$$')), freeze === true, name);
      assert.equal(warningsOf(app).length, freeze === undefined ? 1 : 0, name);
      for (const message of warningsOf(app)) assert.match(message, /'App_Service\$\$' is not frozen.*freeze: true/);
    }
  }
});

test('a search neither walks a large collection nor runs a getter, and sees when the collection has shrunk', async () => {
  let reads = 0;
  const rows = new Proxy(
    many(() => ({})),
    { ownKeys: (target) => (reads++, Reflect.ownKeys(target)) },
  );
  const table = {
    __esModule: true,
    rows,
    get lazily() {
      return reads++;
    },
  };
  const app = memoryApp({
    App_Table: factory(() => table),
    App_Row: factory(() => Object.create(null), { table: 'App_Table$' }),
  });
  assert.deepEqual([Object.isFrozen(await app.get('App_Row$$')), reads], [false, 0]);
  rows.length = 1;
  assert.ok(Object.isFrozen(await app.get('App_Row$$')));
});

test('data is searched to any depth, and a long chain of services does not cut the search short', async () => {
  const deep = {};
  const nested = Array.from({ length: 30 }).reduce((inner) => ({ inner }), deep);
  const innermost = (box) => (box.inner ? innermost(box.inner) : box);
  const app = memoryApp({
    App_Box: factory(() => nested),
    App_Pick: factory(({ box }) => innermost(box), { box: 'App_Box$' }),
  });
  for (let index = 0; index < 40; index++) {
    const factory = (deps) => Object.assign({ data: Array(100).fill(0) }, deps);
    app.provide(`App_S${index}$`, { factory, deps: index ? { next: `App_S${index - 1}$` } : {} });
  }
  assert.ok(Object.isExtensible(await app.get('App_Pick$')) && Object.isFrozen(await app.get('App_S39$')));
  assert.deepEqual(warningsOf(app), []);
});

test('an entry that an async factory looks up is not its own because others added to the collection meanwhile', async () => {
  const log = [];
  const app = memoryApp({
    App_Hub: factory(() => ({ open: new Set(many((_, id) => disposable(log, id))) })),
    App_Session: {
      __deps__: { hub: 'App_Hub$' },
      oldest: async ({ hub }) => (await turn(), hub.open.values().next().value),
      joined: async ({ hub }) => [...hub.open.add(disposable(log, 'joined'))].pop(),
    },
  });
  const scope = app.createScope();
  await scope.get('App_Hub$');
  await app.load('App_Session__oldest$$', 'App_Session__joined$$');
  await Promise.all([scope.get('App_Session__oldest$$'), scope.get('App_Session__joined$$')]);
  await scope.dispose();
  assert.deepEqual(log, ['joined']);
  assert.match(warningsOf(app).join(), /^'App_Session__oldest\$\$' is not disposed.*dispose: false$/);
});

test('an object that a helper stores in one of many rooms is disposed, and a member of a room is not', async () => {
  const log = [];
  const join = (room) => room[room.push(disposable(log, 'joined')) - 1];
  const app = memoryApp({
    App_Rooms: factory(() => Array.from({ length: 200 }, () => [disposable(log, 'host')])),
    App_Guest: {
      __deps__: { rooms: 'App_Rooms$' },
      host: ({ rooms }) => rooms.at(150).at(0),
      joined: ({ rooms }) => join(rooms[150]),
    },
  });
  for (const name of ['host', 'joined']) assert.ok(Object.isExtensible(await app.get(`App_Guest__${name}$`)));
  await app.dispose();
  assert.deepEqual(log, ['joined']);
});

test("a part of a caller's object stays the caller's when a scope's factory hands it on", async () => {
  const log = [];
  let kept;
  class Part {
    constructor() {
      Object.assign((kept = this), disposable(log, 'part'));
    }
  }
  const app = memoryApp({
    App_Part: factory(Part),
    App_Job: holder({ part: 'App_Part$$' }),
    App_Pick: factory(() => kept),
  });
  await app.get('App_Job$$');
  await app.get('App_Pick$');
  await app.dispose();
  assert.deepEqual(log, []);
});

test("a large collection's own property is not taken for an entry that was added", async () => {
  const log = [];
  const app = memoryApp({
    App_Cache: factory(() => Object.assign(new Set(many((_, id) => id)), { client: disposable(log, 'client') })),
    App_Client: factory(async ({ cache }) => cache.add('seen').client, { cache: 'App_Cache$' }),
  });
  await app.get('App_Client$');
  await app.dispose();
  assert.deepEqual(log, []);
});

test('a disposable beside a large collection is frozen and disposed, with one warning of the cost, unless it came out of it', async () => {
  const log = [];
  const app = memoryApp({
    App_Pool: factory(() => ({ idle: many(() => disposable(log, 'idle')) })),
    App_Take: {
      __deps__: { pool: 'App_Pool$' },
      fresh: ({ pool }) => pool && disposable(log, 'fresh'),
      idle: ({ pool }) => pool.idle.pop(),
    },
  });
  const scope = app.createScope();
  assert.ok(Object.isFrozen(await scope.get('App_Take__fresh$$')));
  assert.match(warningsOf(app).join(), /^'App_Take__fresh\$\$' is looked for.*slow. Name its dispose[^,]*$/);
  assert.ok(Object.isExtensible(await scope.get('App_Take__idle$$')));
  await scope.dispose();
  assert.deepEqual(log, ['idle', 'fresh']);
});

test('a named dispose is called before the different one of the owner, and once if both are the same function', async () => {
  const log = [];
  const close = () => log.push('close');
  const app = memoryApp({
    App_Connection: factory(() => ({ commit: () => log.push('commit'), close, [Symbol.dispose]: close })),
    App_Transaction: factory(({ it }) => it, { it: 'App_Connection$$' }, { dispose: 'commit' }),
    App_Alias: factory(({ it }) => it, { it: 'App_Connection$$' }, { dispose: 'close' }),
  });
  for (const [code, calls] of [
    ['App_Transaction$$', ['commit', 'close']],
    ['App_Alias$$', ['close']],
  ]) {
    const scope = app.createScope();
    await scope.get(code);
    await scope.dispose();
    assert.deepEqual(log.splice(0), calls);
  }
});

test('an object that comes back after its disposal gets one warning, and dispose: false keeps it open', async () => {
  for (const [link, closes, warnings] of [
    [{}, 3, 1],
    [{ dispose: false }, 0, 0],
  ]) {
    const log = [];
    const client = disposable(log, 'client');
    const registry = { of: () => client };
    const app = memoryApp({ App_Db: factory(() => registry.of(), {}, { scoped: true, ...link }) });
    for (let request = 0; request < 3; request++) {
      const scope = app.createScope();
      await scope.get('App_Db$');
      await scope.dispose();
    }
    assert.deepEqual([log.length, warningsOf(app).length, Object.isFrozen(client)], [closes, warnings, closes > 0]);
    for (const message of warningsOf(app)) assert.match(message, /already disposed.*dispose: false/);
  }
});

test('a factory owns what it constructs, also after it has given null', async () => {
  const log = [];
  let wanted;
  const app = memoryApp({
    App_File: factory(() => disposable(log, 'file')),
    App_Maybe: factory(({ make }) => (wanted ? make() : null), { make: 'construct:App_File$$' }),
  });
  for (wanted of [false, true, false, true]) {
    const scope = app.createScope();
    await scope.get('App_Maybe$$');
    await scope.dispose();
  }
  assert.deepEqual(log, ['file', 'file']);
});

test('what lies inside the entries of a collection is told apart, whether there are few entries or many', async () => {
  const cases = {
    leased: [1, ({ hub }) => hub.get(1).idle.pop(), []],
    stored: [1, ({ hub, make }) => (hub.get(1).idle.push(make()), hub.get(1).idle.at(-1)), ['made']],
    aliased: [10, ({ hub }) => hub.set('alias', hub.get(1)).get('alias'), []],
  };
  for (const [title, [times, pick, disposed]] of Object.entries(cases)) {
    for (const size of [2, 200 * times]) {
      const log = [];
      const hub = () =>
        new Map(
          Array.from({ length: size }, (_, id) => [
            id,
            { ...disposable(log, 'entry'), idle: [disposable(log, 'pooled')] },
          ]),
        );
      const scope = memoryApp({
        App_Hub: factory(hub),
        App_Pick: factory(pick, { hub: 'App_Hub$', make: 'App_Make$' }),
      })
        .provide('App_Make$', { value: () => disposable(log, 'made') })
        .createScope();
      const isFrozen = Object.isFrozen(await scope.get('App_Pick$$'));
      await scope.dispose();
      assert.deepEqual([isFrozen, log], [false, disposed], `${title} among ${size}`);
    }
  }
});
