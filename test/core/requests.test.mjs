import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { link } from 'latelink/testing';
import { boom, factory, failure, gate, holder, memoryApp, phase, resource, turn } from '../support/memory.mjs';
import { Container, LinkError, parse } from '../support/subject.mjs';

const OtherPromise = runInNewContext('Promise');

test('a segment may hold - and . inside it, and nothing that leaves its root', async () => {
  const app = new Container().addNamespaceRoot('App_', 'https://app.invalid', '.mjs').setImporter((url) => ({ url }));
  assert.equal(await app.get('App_v1.2_user-service.impl__url'), 'https://app.invalid/v1.2/user-service.impl.mjs');
  for (const code of ['App_a..b', 'App_.a', 'App_a._b', 'App_-a', 'App_a-', 'App_a__b-c'])
    await failure(() => parse(code), 'E_SYNTAX');
});

test('a root may start from a base, and one whose base is unknown is served by its manifest alone', async () => {
  const rooted = (base) =>
    new Container().addNamespaceRoot('App_', './src', '.mjs', { base }).setImporter((url) => ({ url }));
  assert.equal(await rooted('https://app.invalid/a/config.mjs').get('App_X__url'), 'https://app.invalid/a/src/X.mjs');
  const manifest = {
    version: 1,
    modules: { App_X: async () => ({ url: 'bundled' }) },
    graph: {},
    absent: ['App_Gone'],
  };
  const app = rooted(undefined).useManifest(manifest);
  assert.deepEqual([await app.get('App_X__url'), await app.get('optional:App_Gone$')], ['bundled', undefined]);
  await failure(app.get('optional:App_Unlisted$'), 'E_LOAD', /latelink manifest/);
});

test('a module that its manifest cannot load is broken, though the root beside it has nothing', async () => {
  for (const thrown of [new Error('no key'), new TypeError('no key')]) {
    const manifest = { version: 1, modules: { App_Audit: () => Promise.reject(thrown) }, graph: {} };
    await failure(memoryApp({}).useManifest(manifest).get('optional:App_Audit$'), 'E_LOAD', /no key/);
  }
});

test("another realm's promise is awaited everywhere, and any thenable from init is", async () => {
  const later = (value) => new OtherPromise((resolve) => setImmediate(resolve, value));
  const app = memoryApp({ App_Text: factory(() => later('text')) }).addPostprocess((value) => later(`${value}!`));
  assert.equal(await app.get('App_Text$'), 'text!');
  const refusing = memoryApp({
    App_Db: resource([], 'Db', {}, { init: () => ({ then: (_, reject) => reject(new Error('boom')) }) }),
  });
  await failure(refusing.get('App_Db$'), 'E_BUILD', /boom/);
});

test('a message is never empty', async () => {
  const cases = [
    [new AggregateError([new Error('first'), new Error('second')]), /: first; second/],
    [Object.assign(new Error(), { code: 'EPIPE' }), /: EPIPE/],
    [new RangeError(), /: RangeError/],
  ];
  for (const [thrown, message] of cases)
    await failure(memoryApp({ App_X: factory(() => Promise.reject(thrown)) }).get('App_X$'), 'E_BUILD', message);
});

test('every copy knows a LinkError, and a subclass only its own', async () => {
  class Special extends LinkError {}
  const other = await import('../../src/core/base/errors.mjs?copy');
  assert.ok(
    new other.LinkError('E_CONFIG', 'x') instanceof LinkError && new Special('E_CONFIG', 'x') instanceof Special,
  );
  for (const value of [null, new Error('x')]) assert.ok(!(value instanceof LinkError));
  assert.ok(!(new LinkError('E_CONFIG', 'x') instanceof Special));
});

test('has leaves nothing in the container, and imports nothing twice', async () => {
  const app = memoryApp({ App_Main: holder(), App_Other: holder({ gone: 'App_Gone$' }) });
  await app.get('App_Main$');
  const before = app.inspect();
  for (const code of ['App_Main$$', 'App_Other$', 'App_Gone$']) await app.has(code);
  assert.deepEqual([app.inspect(), app.imported], [before, ['App_Main', 'App_Other', 'App_Gone']]);
});

test('an alias to a package follows the rule of that package for $', async () => {
  const app = memoryApp({}).alias('App_Path', 'node:path').alias('App_Events', 'node:events');
  assert.equal(await app.get('App_Path$'), await app.get('node:path$'));
  assert.ok((await app.get('App_Events__default$')) instanceof (await app.get('App_Events$')));
});

test('construct of a provided value changes nothing for those that inject it', async () => {
  const app = memoryApp({ App_Job: holder({ port: 'App_Port$' }) }).provide('App_Port$', { value: 80 });
  assert.equal(await app.construct('App_Port$'), 80);
  for (let round = 0; round < 3; round++) assert.equal((await app.get('App_Job$$')).port, 80);
});

test('~ gives a frozen resolver that loads nothing before its call', async () => {
  const app = memoryApp({ App_Till: holder({ printer: '~App_Printer$' }), App_Printer: holder() });
  const { printer } = await app.get('App_Till$');
  assert.deepEqual([Object.isFrozen(printer), Object.keys(printer), app.imported], [true, ['resolve'], ['App_Till']]);
  assert.equal(await printer.resolve(), await app.get('App_Printer$'));
});

test('an early call is a cycle through a collection, a part, inScope: and construct:', async () => {
  const ways = {
    'lazy:all:App_Plugins': async (it) => (await it())[0](),
    'all:App_Plugins': (it) => it[0](),
    App_Part$$: (it) => it.plugin(),
    'inScope:App_Plugin$': (it) => it({}, () => {}),
    'construct:App_Plugin$': (it) => it(),
  };
  for (const [code, use] of Object.entries(ways)) {
    const app = memoryApp({
      App_Host: factory(({ it }) => use(it), { it: code }),
      App_Part: holder({ plugin: 'lazy:App_Plugin$' }),
      App_Plugin: holder({ host: 'App_Host$' }),
    }).contribute('App_Plugins', 'lazy:App_Plugin$');
    assert.equal((await failure(app.get('App_Host$'), 'E_BUILD')).cause.code, 'E_CYCLE', code);
  }
});

test('a $$ may build more of its own kind as it is built, but not without end', async () => {
  const tree = (levels) =>
    memoryApp({
      App_Node: factory(async ({ child }) => ({ child: levels-- > 0 && (await child()) }), {
        child: 'lazy:App_Node$$',
      }),
    });
  assert.deepEqual(await tree(2).get('App_Node$$'), { child: { child: { child: false } } });
  await failure(tree(Infinity).get('App_Node$$'), 'E_BUILD', /Cyclic dependency detected/);
});

test('an early call whose target needs a finished singleton of the same module is no cycle', async () => {
  let first = true;
  const make = async ({ report }) => (first ? ((first = false), {}) : { report: await report() });
  const app = memoryApp({
    App_Main: factory(make, { report: 'lazy:App_Report$' }),
    App_Report: holder({ main: 'App_Main$' }),
  });
  const main = await app.get('App_Main$');
  assert.equal((await app.get('App_Main$$')).report.main, main);
});

test('a lazy call waits for its own modules, not for those of another call', async () => {
  const slow = gate();
  const app = memoryApp({
    App_Main: holder({ a: 'lazy:App_A$', b: 'lazy:App_B$' }),
    App_A: holder({ shared: 'App_Shared$', slow: 'App_Slow$' }),
    App_B: holder({ shared: 'App_Shared$' }),
    App_Shared: () => turn().then(() => holder()),
    App_Slow: () => slow.opened,
  });
  const { a, b } = await app.get('App_Main$');
  const pending = a();
  const { shared } = await b();
  slow.open(holder());
  assert.equal((await pending).shared, shared);
});

test('a disposer may use a lazy collection whose members are built', async () => {
  const log = [];
  const app = memoryApp({
    App_Bus: resource(
      log,
      'Bus',
      { sinks: 'lazy:all:App_Sinks' },
      { close: async ({ sinks }) => log.push(`close ${(await sinks()).length}`) },
    ),
    App_Sink: resource(log, 'Sink'),
  }).contribute('App_Sinks', 'App_Sink$');
  await (await app.get('App_Bus$')).sinks();
  await app.dispose();
  assert.deepEqual(phase(log, 'close'), ['Bus', '1', 'Sink']);
});

test('a lazy call that fails disposes its parts at once', async () => {
  const log = [];
  const app = memoryApp({
    App_Main: holder({ job: 'lazy:App_Job$$' }),
    App_Job: factory(boom, { file: 'App_File$$' }),
    App_File: resource(log, 'File'),
  });
  await failure((await app.get('App_Main$')).job(), 'E_BUILD');
  await turn();
  assert.deepEqual(log, ['init File', 'close File']);
});

test('link with freeze: false leaves the whole graph open to spies', async () => {
  const app = memoryApp({ App_Main: holder({ db: 'App_Db$' }), App_Db: holder() });
  const { subject } = await link(app, 'App_Main$', {}, { freeze: false });
  assert.ok(Object.isExtensible(subject) && Object.isExtensible(subject.db));
  assert.ok(Object.isFrozen((await link(app, 'App_Main$')).subject));
  await failure(link(app, 'App_Main$', {}, { frozen: false }), 'E_CONFIG');
});

test('link counts a mock that only inScope:, construct: or ~ leads to', async () => {
  for (const prefix of ['inScope:', 'construct:', '~']) {
    const app = memoryApp({ App_Main: holder({ it: `${prefix}App_Job$` }), App_Job: holder({ db: 'App_Db$' }) });
    const { it } = (await link(app, 'App_Main$', { App_Db$: 'mock' })).subject;
    assert.equal((await (it.resolve ?? it)({}, (job) => job)).db, 'mock');
  }
});
