import assert from 'node:assert/strict';
import { test } from 'node:test';
import { boom, factory, failure, holder, memoryApp, turn } from '../support/memory.mjs';
import { parse } from '../support/subject.mjs';

const chainApp = () =>
  memoryApp({
    App_Main: holder({ mid: 'App_Mid$' }),
    App_Mid: holder({ leaf: 'App_Leaf$' }),
    App_Leaf: factory(() => 'leaf'),
    App_Other: factory(() => 'other'),
  });

test('preprocess hooks run in order on the root and on every transitive code', async () => {
  const calls = [];
  const app = chainApp()
    .addPreprocess((id) => (id.moduleName === 'App_Leaf' ? { ...id, moduleName: 'App_Other' } : id))
    .addPreprocess({ modify: (id, original, stack) => (calls.push([id.moduleName, original.moduleName, stack]), id) });
  assert.equal((await app.get('App_Main$')).mid.leaf, 'other');
  assert.deepEqual(calls, [
    ['App_Main', 'App_Main', []],
    ['App_Mid', 'App_Mid', ['App_Main$']],
    ['App_Other', 'App_Leaf', ['App_Main$', 'App_Mid$']],
  ]);
  assert.ok(!app.imported.includes('App_Leaf'));
});

test('hook functions are told the DepIds from the root down', async () => {
  const contexts = [];
  const note = (value, { depId, root, parent, stack }) => {
    if (depId.moduleName === 'App_Leaf') contexts.push([root.origin, parent.origin, stack.map(({ origin }) => origin)]);
    return value;
  };
  await chainApp().addPreprocess(note).addPostprocess(note).get('App_Main$');
  assert.deepEqual(contexts, Array(2).fill(['App_Main$', 'App_Mid$', ['App_Main$', 'App_Mid$', 'App_Leaf$']]));
});

test('a preprocess hook that throws or returns no DepId is named, with the chain', async () => {
  const onLeaf = (act) => (id) => (id.moduleName === 'App_Leaf' ? act(id) : id);
  const error = await failure(chainApp().addPreprocess(onLeaf(boom)).get('App_Main$'), 'E_HOOK', /boom/);
  assert.deepEqual(error.chain, ['App_Main$', 'App_Mid$', 'App_Leaf$']);
  await failure(
    chainApp()
      .addPreprocess(onLeaf(() => {}))
      .get('App_Main$'),
    'E_HOOK',
    /must return a DepId/,
  );
  await failure(
    chainApp()
      .addPreprocess(onLeaf((id) => ({ ...id, moduleName: 'App_.._Secret' })))
      .get('App_Main$'),
    'E_SYNTAX',
    /inside its root/,
  );
});

test('a value goes through postprocess, then wrappers left to right, then freezing, once per singleton', async () => {
  const add = (step) => (value) => ({ steps: [...value.steps, step] });
  let wraps = 0;
  const app = memoryApp({ App_X: { default: () => ({ steps: [] }), own: add('own') } })
    .addPostprocess(async (value) => (await turn(), add('function')(value)))
    .addPostprocess({ modify: (value, id, stack) => add(`chunk ${id.moduleName} ${stack.length}`)(value) })
    .addWrapper('own', add('shadowed'))
    .addWrapper('shared', (value, { depId }) => (wraps++, add(depId.origin)(value)));
  const value = await app.get('App_X$_shared_own');
  assert.deepEqual(value.steps, ['function', 'chunk App_X 0', 'App_X$_shared_own', 'own']);
  assert.ok(Object.isFrozen(value));
  assert.equal(await app.get('App_X$_shared_own'), value);
  assert.equal(wraps, 1);
  assert.notEqual(await app.get('App_X$'), value);
});

test('a failing postprocess hook is a build error', async () => {
  await failure(chainApp().addPostprocess(boom).get('App_Main$'), 'E_BUILD', /App_Leaf\$.*boom/);
  await failure(
    chainApp()
      .addPostprocess(async () => boom())
      .get('App_Main$'),
    'E_BUILD',
    /boom/,
  );
});

test('a wrapper that is missing, throws or is async is refused', async () => {
  let builds = 0;
  const app = () =>
    memoryApp({ App_X: { default: () => builds++, wrapLog: boom, late: async () => boom(), text: 'x' } });
  await failure(app().get('App_X$_wrapLgo'), 'E_WRAPPER', /Did you mean 'wrapLog'/);
  await failure(app().get('App_X$_text'), 'E_WRAPPER');
  assert.equal(builds, 0);
  await failure(app().get('App_X$_wrapLog'), 'E_WRAPPER', /boom/);
  await failure(app().get('App_X$_late'), 'E_WRAPPER', /must return synchronously \(non-Promise\)/);
});

test('an alias covers every export and marker, and chains follow', async () => {
  const app = memoryApp({ App_Real: { ...holder(), size: 3 } })
    .alias('App_Api', 'App_Step')
    .alias('App_Step', 'App_Real')
    .alias('App_Path', 'node:path');
  assert.equal(await app.get('App_Api$'), await app.get('App_Real$'));
  assert.equal(await app.get('App_Api__size'), 3);
  assert.equal(await app.get('App_Path__sep'), (await import('node:path')).sep);
  assert.deepEqual(app.imported, ['App_Real']);
});

test('an alias loop is refused', async () => {
  const app = memoryApp({}).alias('App_A', 'App_B').alias('App_B', 'App_C');
  assert.deepEqual((await failure(() => app.alias('App_C', 'App_A'), 'E_CYCLE')).chain, [
    'App_C',
    'App_A',
    'App_B',
    'App_C',
  ]);
  await failure(() => app.alias('App_D', 'App_D'), 'E_CYCLE');
});

test('another parser replaces the grammar, and its errors become LinkErrors', async () => {
  const parser = { parse: (code) => (code.startsWith('@') ? parse(`App_${code.slice(1)}$`) : boom()) };
  const app = memoryApp({ App_Main: holder({ leaf: '@Leaf' }), App_Leaf: factory(() => 'leaf') }).setParser(parser);
  assert.equal((await app.get('@Main')).leaf, 'leaf');
  await failure(app.get('Main'), 'E_SYNTAX', /'Main': boom/);
});

test('events carry the code and the duration, and end with the subscription', async () => {
  const app = chainApp();
  const events = [];
  const stops = ['load', 'build'].map((name) =>
    app.on(name, ({ code, duration }) => events.push(`${name} ${code} ${duration >= 0}`)),
  );
  await app.get('App_Mid$');
  stops.forEach((stop) => stop());
  await app.get('App_Main$');
  assert.deepEqual(events, [
    'load App_Mid$ true',
    'load App_Leaf$ true',
    'build App_Leaf$ true',
    'build App_Mid$ true',
  ]);
});

test('a listener added late hears of every $$ built from then on', async () => {
  const app = memoryApp({ App_Main: holder({ leaf: 'App_Leaf$$' }), App_Leaf: holder() });
  for (let round = 0; round < 3; round++) await app.get('App_Main$$');
  const codes = [];
  app.on('build', ({ code }) => codes.push(code));
  app.getSync('App_Main$$');
  assert.deepEqual(codes, ['App_Leaf$$', 'App_Main$$']);
});

test('a listener that throws or rejects cannot break linking', async () => {
  const app = chainApp();
  app.on('load', boom);
  app.on('build', async () => boom());
  assert.equal((await app.get('App_Main$')).mid.leaf, 'leaf');
  await turn();
});

test('logging prints a trace, in a fork too, and only when asked', async () => {
  const lines = [];
  const { debug } = console;
  console.debug = (line) => lines.push(line.replace(/[\d.]+ ms/, 'N ms'));
  try {
    await chainApp().get('App_Leaf$');
    const app = chainApp().enableLogging().enableLogging().fork();
    await app.get('App_Leaf$');
    await failure(app.get('App_Leaf__nope'), 'E_NO_EXPORT');
  } finally {
    console.debug = debug;
  }
  assert.deepEqual(lines.slice(0, 2), ['[latelink] load App_Leaf$ N ms', '[latelink] build App_Leaf$ N ms']);
  assert.match(lines[2], /^\[latelink\] fail App_Leaf__nope Export 'nope'/);
  assert.equal(lines.length, 3);
});

test('inspect gives the graph as JSON, without values', async () => {
  const app = memoryApp({
    App_Main: holder({ leaf: 'App_Leaf$$', later: 'lazy:App_Later$' }),
    App_Leaf: factory(() => 'secret'),
  });
  assert.deepEqual(app.inspect(), { state: 'initial', nodes: [], warnings: [] });
  await app.get('App_Main$');
  assert.deepEqual(JSON.parse(JSON.stringify(app.inspect())), {
    state: 'active',
    nodes: [
      { code: 'App_Leaf$$', url: 'https://app.invalid/Leaf', life: 'T', built: true, deps: [] },
      {
        code: 'App_Main$',
        url: 'https://app.invalid/Main',
        life: 'S',
        built: true,
        deps: ['App_Leaf$$', 'lazy:App_Later$'],
      },
    ],
    warnings: [],
  });
});
