import assert from 'node:assert/strict';
import { test } from 'node:test';
import { boom, factory, failure, holder, memoryApp } from '../support/memory.mjs';
import { Container } from '../support/subject.mjs';

test('as-is codes give the namespace or the export, and load none of its dependencies', async () => {
  const App_Math = { __deps__: { missing: 'App_Missing$' }, default: class {}, sum: (a, b) => a + b };
  const app = memoryApp({ App_Math });
  assert.equal(await app.get('App_Math'), App_Math);
  assert.equal(await app.get('App_Math__sum'), App_Math.sum);
  assert.equal(await app.get('App_Math__default'), App_Math.default);
  assert.deepEqual(app.imported, ['App_Math']);
});

test('$ is built once, and $$ and $$$ for every injection and every get', async () => {
  const app = memoryApp({
    App_Leaf: holder(),
    App_Main: holder({
      s1: 'App_Leaf$',
      s2: 'App_Leaf__default$',
      t1: 'App_Leaf$$',
      t2: 'App_Leaf$$',
      u1: 'App_Leaf$$$',
      u2: 'App_Leaf$$$',
    }),
  });
  const main = await app.get('App_Main$');
  assert.equal(main.s1, main.s2);
  assert.equal(new Set([...Object.values(main), await app.get('App_Leaf$$'), await app.get('App_Leaf$$')]).size, 7);
  assert.equal(await app.get('App_Leaf$'), main.s1);
});

test('two exports of one file keep their own singletons', async () => {
  const app = memoryApp({ App_Pair: { default: () => ({ kind: 'default' }), Other: () => ({ kind: 'other' }) } });
  const first = [await app.get('App_Pair$'), await app.get('App_Pair__Other$')];
  assert.deepEqual(
    first.map(({ kind }) => kind),
    ['default', 'other'],
  );
  assert.equal(await app.get('App_Pair$'), first[0]);
  assert.equal(await app.get('App_Pair__Other$'), first[1]);
});

test('a falsy singleton is built once', async () => {
  for (const value of [null, undefined, 0, '', false, NaN]) {
    let builds = 0;
    const app = memoryApp({ App_Value: factory(() => (builds++, value)), App_Main: holder({ value: 'App_Value$' }) });
    assert.deepEqual(
      [await app.get('App_Value$'), await app.get('App_Value$'), app.getSync('App_Value$'), app.getSync('App_Value$')],
      Array(4).fill(value),
    );
    assert.equal((await app.get('App_Main$')).value, value);
    assert.equal(builds, 1);
  }
});

test('what is constructible is built with new, and any other function is called', async () => {
  class Thing {}
  const app = memoryApp({
    App_Kinds: {
      Old: function Old() {
        this.constructed = true;
      },
      Bound: Thing.bind(null),
      boundArrow: (() => 'bound').bind(null),
      method: {
        make() {
          return 'method';
        },
      }.make,
      *generator() {
        yield 1;
      },
      later: async () => 'later',
      Promising: function Promising() {
        return Promise.resolve('kept');
      },
    },
  });
  assert.equal((await app.get('App_Kinds__Old$')).constructed, true);
  assert.ok((await app.get('App_Kinds__Bound$')) instanceof Thing);
  assert.deepEqual([...(await app.get('App_Kinds__generator$'))], [1]);
  const values = await Promise.all(
    ['boundArrow', 'method', 'later', 'Promising'].map((name) => app.get(`App_Kinds__${name}$`)),
  );
  assert.deepEqual(values, ['bound', 'method', 'later', 'kept']);
});

test('a keyed descriptor serves only the export that it names', async () => {
  const app = memoryApp({
    App_Leaf: holder(),
    App_Keyed: { __deps__: { Named: { leaf: 'App_Leaf$' } }, default: (deps) => deps, Named: (deps) => deps },
  });
  assert.deepEqual(Object.keys(await app.get('App_Keyed$')), []);
  assert.deepEqual(Object.keys(await app.get('App_Keyed__Named$')), ['leaf']);
});

test('a flat descriptor serves the default export and named ones that declare a parameter', async () => {
  class Plain {
    constructor({ leaf }) {
      this.leaf = leaf;
    }
  }
  const app = memoryApp({
    App_Leaf: factory(() => 'leaf'),
    App_Flat: {
      __deps__: { leaf: 'App_Leaf$' },
      default: (...args) => args[0],
      Plain,
      Inherited: class extends Plain {},
      Defaulted: class {
        constructor(/* deps */ { leaf } = {}) {
          this.leaf = leaf;
        }
      },
      Globbed: class {
        pattern = 'src/*';
        constructor({ leaf } = {}) {
          /* kept */ this.leaf = leaf;
        }
      },
      Bare: class {
        constructor() {
          this.leaf = arguments[0].leaf;
        }
      },
    },
    App_Own: {
      __deps__: { helper: 'App_Own__Helper$' },
      default: ({ helper }) => helper,
      Helper: class {
        run(x) {
          return x;
        }
      },
    },
  });
  for (const name of ['default', 'Plain', 'Inherited', 'Defaulted', 'Globbed'])
    assert.equal((await app.get(`App_Flat__${name}$`)).leaf, 'leaf', name);
  assert.equal((await app.get('App_Flat__Bare$')).leaf, undefined);
  assert.equal((await app.get('App_Own$')).run(1), 1);
});

test('mixed and malformed descriptors are refused', async () => {
  for (const __deps__ of [
    null,
    'App_X$',
    [1],
    { a: 'App_X$', default: {} },
    { a: 1 },
    { default: { a: null } },
    { default: [['App_X$']] },
  ]) {
    await failure(
      memoryApp({ App_Bad: { __deps__, default: class {} } }).get('App_Bad$'),
      'E_DESCRIPTOR',
      /App_Bad.*__deps__/,
    );
  }
  const unreadable = {
    default: class {},
    get __deps__() {
      return boom();
    },
  };
  await failure(memoryApp({ App_Bad: unreadable }).get('App_Bad$'), 'E_DESCRIPTOR', /boom/);
});

test('dependencies may be named __proto__, constructor or then', async () => {
  const names = ['__proto__', 'constructor', 'toString', 'then'];
  const app = memoryApp({
    App_Fn: factory(() => () => {}),
    App_Main: factory((deps) => ({ deps }), Object.fromEntries(names.map((name) => [name, 'App_Fn$']))),
  });
  const fn = await app.get('App_Fn$');
  for (const code of ['App_Main$', 'App_Main$$']) {
    const { deps } = await app.get(code);
    assert.deepEqual(
      Object.entries(deps),
      names.map((name) => [name, fn]),
    );
    assert.equal(Object.getPrototypeOf(deps), Object.prototype);
  }
});

test('exports named like members of Object.prototype get no stray descriptor', async () => {
  const app = memoryApp({
    App_Odd: {
      __deps__: { default: {} },
      __link__: { default: {} },
      default() {},
      constructor: (deps) => Object.keys(deps),
    },
  });
  assert.deepEqual(await app.get('App_Odd__constructor$'), []);
});

test('both spellings of a built-in are one identity, and $ builds only classes', async () => {
  const app = memoryApp({});
  const fs = await import('node:fs');
  assert.equal(await app.get('node_fs'), fs);
  assert.equal(await app.get('node:fs'), fs);
  assert.equal(await app.get('node_fs$'), fs.default);
  assert.equal(await app.get('node:fs__readFile'), fs.readFile);
  const Emitter = await app.get('node:events$');
  assert.ok((await app.get('node:events__default$')) instanceof Emitter);
  assert.equal(app.inspect().nodes.filter(({ code }) => code === 'node:fs').length, 1);
});

test('getSync gives what is loaded, and says what to do otherwise', async () => {
  let builds = 0;
  const app = memoryApp({
    App_Leaf: holder(),
    App_Main: holder({ leaf: 'App_Leaf$' }),
    App_Slow: factory(async () => ++builds),
  });
  await failure(() => app.getSync('App_Main$'), 'E_NOT_LOADED', /load\('App_Main\$'\)/);
  await app.load('App_Main$', 'App_Slow$');
  assert.deepEqual(
    app.inspect().nodes.map(({ built }) => built),
    [false, false, false],
  );
  assert.equal(app.getSync('App_Main$').leaf, app.getSync('App_Leaf$'));
  assert.notEqual(app.getSync('App_Main$$'), app.getSync('App_Main$$'));
  await failure(() => app.getSync('App_Slow$'), 'E_ASYNC', /get\('App_Slow\$'\)/);
  assert.equal(await app.get('App_Slow$'), 1);
  assert.equal(app.getSync('App_Slow$'), 1);
});

test('has answers for the code itself, and neither locks nor fails the container', async () => {
  const app = memoryApp({ App_Main: { ...holder({ gone: 'App_Gone$' }), extra: 1 }, App_Broken: boom }).provide(
    'App_Given$',
    { value: 1 },
  );
  const codes = {
    App_Main$: true,
    App_Main__extra: true,
    App_Main__nope: false,
    App_Gone$: false,
    Other_X$: false,
    App_Given$: true,
    App_Broken$: true,
    'node:fs': true,
    'node:nope': false,
  };
  for (const state of ['initial', 'active']) {
    for (const [code, expected] of Object.entries(codes)) assert.equal(await app.has(code), expected, code);
    await failure(app.has('not a code'), 'E_SYNTAX');
    assert.equal(app.state, state);
    await app.load();
  }
  assert.ok(app.imported.includes('App_Main'));
});

test('configuration chains, and locks at the first get, load or createScope', async () => {
  const calls = {
    addNamespaceRoot: ['X_', '/x'],
    addPreprocess: [(id) => id],
    addPostprocess: [(value) => value],
    addWrapper: ['w', (value) => value],
    alias: ['App_A', 'App_B'],
    provide: ['App_P$', { value: 1 }],
    contribute: ['App_All', 'App_A$'],
    use: [() => {}],
    setImporter: [() => holder()],
    setParser: [{ parse: boom }],
    setHardener: [(value) => value],
    useManifest: [{ version: 1, modules: {}, graph: {} }],
    enableLogging: [],
    enableTestMode: [],
  };
  for (const [method, args] of Object.entries(calls)) {
    const app = memoryApp({});
    assert.equal(app[method](...args), app);
  }
  for (const activate of [(app) => app.get('App_A$'), (app) => app.load(), (app) => app.createScope()]) {
    const app = memoryApp({ App_A: holder() });
    assert.equal(app.state, 'initial');
    await activate(app);
    assert.equal(app.state, 'active');
    for (const [method, args] of Object.entries({ ...calls, register: ['App_A$', {}] }))
      await failure(() => app[method](...args), 'E_LOCKED', new RegExp(method));
    assert.ok(!Object.isFrozen(app));
  }
});

test('bad configuration is refused where it is written', async () => {
  const app = memoryApp({});
  const calls = [
    ['addNamespaceRoot', 'X_'],
    ['addNamespaceRoot', 'X_', 5],
    ['addPreprocess', {}],
    ['addPostprocess', null],
    ['addWrapper', 'a_b', () => {}],
    ['addWrapper', 'w'],
    ['alias', 'App_A$', 'App_B'],
    ['use', Promise.resolve()],
    ['setImporter'],
    ['setParser', {}],
    ['setHardener', 1],
    ['useManifest', { version: 2 }],
    ['contribute', 'App_All', 5],
    ['contribute', 'App_All', 'App_A$', { befor: 'App_B$' }],
    ['on', 'built', () => {}],
    ['on', 'build'],
  ];
  for (const [method, ...args] of calls) await failure(() => app[method](...args), 'E_CONFIG');
});

test('roots may be given to the constructor, as in @teqfw/di 2.11', async () => {
  const app = new Container({
    namespaces: [{ prefix: 'App_', target: 'https://app.invalid', defaultExt: '.mjs' }],
  }).setImporter((url) => ({ url }));
  assert.equal(await app.get('App_A_B__url'), 'https://app.invalid/A/B.mjs');
});
