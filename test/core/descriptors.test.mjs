import assert from 'node:assert/strict';
import { test } from 'node:test';
import { link } from 'latelink/testing';
import { factory, failure, holder, memoryApp } from '../support/memory.mjs';

/** A class that keeps its arguments, with the given static properties. */
const taker = (statics) =>
  Object.assign(
    class {
      constructor(...args) {
        this.args = args;
      }
    },
    statics,
  );

const appWith = (modules) => memoryApp({ App_A: factory(() => 'a'), App_B: factory(async () => 'b'), ...modules });
const argsOf = async (module, code = 'App_It$') => (await appWith({ App_It: module }).get(code)).args;

test('an array gives a class, a function and an arrow their arguments by position', async () => {
  function Old(...args) {
    this.args = args;
  }
  for (const made of [taker(), taker().bind(null), Old, (...args) => ({ args }), async (...args) => ({ args })]) {
    assert.deepEqual(await argsOf({ __deps__: ['App_B$', 'App_A$$', 'App_B$'], default: made }), ['b', 'a', 'b']);
  }
  assert.deepEqual(await argsOf({ __deps__: [], default: taker() }), []);
});

test('more than ten arguments keep their order', async () => {
  const numbers = Array.from({ length: 12 }, (_, index) => index);
  const app = appWith({ App_It: { __deps__: numbers.map((n) => `App_N${n}$`), default: taker() } });
  for (const value of numbers) app.provide(`App_N${value}$`, { value });
  assert.deepEqual((await app.get('App_It$')).args, numbers);
});

test('every prefix works by position', async () => {
  const __deps__ = ['optional:App_No$', 'lazy:App_A$', '~App_A$', 'inScope:App_A$', 'construct:App_A$', 'all:App_No'];
  const [absent, lazy, resolver, inScope, construct, all] = await argsOf({ __deps__, default: taker() });
  assert.deepEqual([absent, all], [undefined, []]);
  const given = await Promise.all([lazy(), resolver.resolve(), inScope({}, (value) => value), construct()]);
  assert.deepEqual(given, ['a', 'a', 'a', 'a']);
});

test('a flat array serves only the default export, and a keyed __deps__ may mix arrays and objects', async () => {
  assert.deepEqual(await argsOf({ __deps__: ['App_A$'], default: taker(), Other: taker() }, 'App_It__Other$'), [{}]);
  const mixed = { __deps__: { default: ['App_A$'], Other: { b: 'App_B$' } }, default: taker(), Other: taker() };
  assert.deepEqual([await argsOf(mixed), await argsOf(mixed, 'App_It__Other$')], [['a'], [{ b: 'b' }]]);
});

test('construct overrides an argument by its index, and a chain shows the index', async () => {
  const app = appWith({ App_It: { __deps__: ['App_Gone$', 'App_A$'], default: taker() } });
  assert.deepEqual((await app.construct('App_It$', { 0: 'given' })).args, ['given', 'a']);
  await failure(app.get('App_It$'), 'E_NOT_FOUND', /App_It\$ \(0\) → App_Gone\$/);
});

test('link replaces an argument that is given by position', async () => {
  const app = appWith({ App_It: { default: taker({ __deps__: ['App_A$', 'App_B$'] }) } });
  assert.deepEqual((await link(app, 'App_It$', { App_B$: 'mock' })).subject.args, ['a', 'mock']);
});

test('a static __deps__ is an array or an object, may be a getter, and is inherited', async () => {
  const Base = taker({ __deps__: ['App_A$'] });
  class Own extends Base {
    static get __deps__() {
      return [...super.__deps__, 'App_B$'];
    }
  }
  const module = { default: taker({ __deps__: { a: 'App_A$' } }), Heir: class extends Base {}, Own };
  assert.deepEqual(await argsOf(module), [{ a: 'a' }]);
  assert.deepEqual(await argsOf(module, 'App_It__Heir$'), ['a']);
  assert.deepEqual(await argsOf(module, 'App_It__Own$'), ['a', 'b']);
});

test("a module's __deps__ wins over a static for the exports that it serves, and for no others", async () => {
  const classes = { default: taker({ __deps__: ['App_A$'] }), Other: taker({ __deps__: ['App_A$'] }) };
  for (const [__deps__, ofDefault, ofOther] of [
    [['App_B$'], ['b'], ['a']],
    [{ b: 'App_B$' }, [{ b: 'b' }], [{ b: 'b' }]],
    [{ Other: ['App_B$'] }, ['a'], ['b']],
  ]) {
    const module = { __deps__, ...classes };
    assert.deepEqual([await argsOf(module), await argsOf(module, 'App_It__Other$')], [ofDefault, ofOther]);
  }
});

test('statics mean the same whether the class is the whole module, its only export or one of several', async () => {
  for (const statics of [
    { __deps__: ['App_A$'], __link__: { freeze: false } },
    { __deps__: { default: ['App_A$'] }, __link__: { default: { freeze: false } } },
  ]) {
    for (const more of [{}, { VERSION: 1 }]) {
      const built = await appWith({ App_It: { default: taker(statics), ...more } }).get('App_It$');
      assert.deepEqual([built.args, Object.isFrozen(built)], [['a'], false]);
    }
  }
});

test("where a class is the whole module, its static __deps__ does not outrank a member's own", async () => {
  const Other = taker({ __deps__: ['App_B$'] });
  assert.deepEqual(await argsOf({ default: taker({ __deps__: { a: 'App_A$' }, Other }) }, 'App_It__Other$'), ['b']);
  assert.deepEqual(await argsOf({ default: taker({ __deps__: { Other: ['App_A$'] }, Other }) }), [{}]);
});

test("a static __link__ is inherited, and gives way to the module's entry for that export", async () => {
  const Base = taker({ __link__: { scoped: true } });
  const app = appWith({ App_It: { __link__: { Plain: {} }, default: class extends Base {}, Plain: Base } });
  assert.ok(await app.get('App_It__Plain$'));
  await failure(app.get('App_It$'), 'E_LIFETIME');
});

test("a provider takes deps by position, and its factory's statics fill in what it does not say", async () => {
  const Repo = taker({ __deps__: ['App_A$'], __link__: { freeze: false, scoped: true } });
  const app = appWith({})
    .provide('App_Given$', { factory: Repo, deps: ['App_B$'], scoped: false })
    .provide('App_Static$', { factory: Repo, scoped: undefined });
  const given = await app.get('App_Given$');
  assert.deepEqual([given.args, Object.isFrozen(given)], [['b'], false]);
  assert.deepEqual((await app.createScope().get('App_Static$')).args, ['a']);
  await failure(app.get('App_Static$'), 'E_LIFETIME');
});

test('a function that answers every name has no statics', async () => {
  const anything = new Proxy(() => ({ args: 'built' }), { get: (target, name) => target[name] ?? (() => {}) });
  assert.equal(await argsOf({ default: anything, VERSION: 1 }), 'built');
});

test('a flat __deps__ does not serve a named export that is one of its own dependencies', async () => {
  for (const ids of ['App_It__Ids$', 'App_It__Ids$$', 'optional:App_It__Ids$', 'App_Alias__Ids$']) {
    const app = appWith({ App_It: { ...holder({ ids, a: 'App_A$' }), Ids: taker() } }).alias('App_Alias', 'App_It');
    assert.deepEqual((await app.get('App_It$')).ids.args, [{}], ids);
  }
});

test('a flat __deps__ still serves a named export that it only builds on call', async () => {
  const app = appWith({ App_It: { ...holder({ make: 'construct:App_It__Item$$', a: 'App_A$' }), Item: taker() } });
  assert.equal((await (await app.get('App_It$')).make()).args[0].a, 'a');
});

test('the error for a bad __deps__ names the entry', async () => {
  const sparse = Object.assign([], { 0: 'App_A$', 2: 'App_B$' });
  for (const [__deps__, message] of [
    ['App_A$', /__deps__ must be \{name: code\} or \[code\], but is of type string/],
    [['App_A$', undefined], /__deps__\[1\] must be a code, but is undefined/],
    [sparse, /__deps__\[1\] must be a code/],
    [['App_A$', class {}], /__deps__\[1\] must be a code, but is of type function\n[^]*by its code/],
    [[['App_A$']], /__deps__\[0\] must be a code, but is an array/],
    [{ a: 'App_A$', db: 5 }, /__deps__\.db must be a code, but is of type number/],
    [{ a: 'App_A$', steps: ['App_B$'] }, /__deps__\.steps must be a code, but is an array/],
    [{ default: ['App_A$', null] }, /__deps__\.default\[1\] must be a code, but is null/],
    [{ default: {}, a: 'App_A$' }, /__deps__\.a must be \{name: code\} or \[code\]/],
    [{ steps: ['App_A$', 'App_B$'] }, /'steps', which is no exported function/],
  ]) {
    await failure(argsOf({ __deps__, default: taker() }), 'E_DESCRIPTOR', message);
  }
  await failure(argsOf({ __deps__: ['App_A$', 'App A'], default: taker() }), 'E_SYNTAX', /position 3\n.*\(1\) → App A/);
  await failure(() => appWith({}).provide('App_X$', { factory() {}, deps: sparse }), 'E_CONFIG', /entry '1'/);
});

test('the error for a bad static says that it is one', async () => {
  for (const [statics, message] of [
    [{ __deps__: ['App_A$', 1] }, /static __deps__\[1\] must be a code/],
    [{ __deps__: { steps: ['App_A$'] } }, /static __deps__\.steps must be a code/],
    [{ __link__: 'start' }, /static __link__ must be \{option: value\}/],
    [{ __link__: { strat: 'run' } }, /'strat' is no link option[^]*Did you mean 'start'/],
    [{ __link__: { dispose: true } }, /'dispose' must be a string, or false/],
  ]) {
    await failure(argsOf({ default: taker(statics), VERSION: 1 }), 'E_DESCRIPTOR', message);
    const app = appWith({}).provide('App_It$', { factory: taker(statics) });
    await failure(app.get('App_It$'), 'E_DESCRIPTOR', message);
  }
});
