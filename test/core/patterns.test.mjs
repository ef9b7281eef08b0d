// Patterns where no folder can be listed, as in a browser. test/core/files/listing.test.mjs has them over real files.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { link } from 'latelink/testing';
import { factory, failure, holder, memoryApp } from '../support/memory.mjs';

const manifestOf = (patterns) => ({ version: 1, modules: {}, graph: {}, patterns });
const step = (name) => ({ ...factory(() => name), label: name.toUpperCase() });

const appWith = (modules = {}) =>
  memoryApp({ App_Step_A: step('a'), App_Step_B: step('b'), ...modules }).useManifest(
    manifestOf({
      'App_Step_*': ['App_Step_B', 'App_Step_A', ...Object.keys(modules).filter((name) => /Step_/.test(name))],
    }),
  );

test('a pattern gives a frozen array of the modules in the manifest, by name, each with the export and marker', async () => {
  const app = appWith().addWrapper('twice', (text) => text + text);
  assert.deepEqual(await app.get('all:App_Step_*$'), ['a', 'b']);
  assert.deepEqual(await app.get('all:App_Step_*__label'), ['A', 'B']);
  assert.deepEqual(await app.get('all:App_Step_*$$_twice'), ['aa', 'bb']);
  assert.ok(Object.isFrozen(await app.get('all:App_Step_*$')));
});

test('several manifests add up, and one may say that nothing matches', async () => {
  const app = appWith({ App_Other: step('other') }).useManifest(
    manifestOf({ 'App_Step_*': ['App_Step_A', 'App_Other'], 'Plugin_*': [] }),
  );
  assert.deepEqual([await app.get('all:App_Step_*$'), await app.get('all:Plugin_*$')], [['other', 'a', 'b'], []]);
});

test('without a manifest that has the pattern, the error asks for one', async () => {
  await failure(memoryApp({}).get('all:App_Step_*$'), 'E_NOT_FOUND', /'App_Step_\*'[^]*needs a manifest/);
  await failure(appWith().get('all:App_Job_*$'), 'E_NOT_FOUND', /needs a manifest/);
  await failure(appWith().get('all:Plugin_*$'), 'E_NO_ROOT', /needs a manifest/);
});

test('a holder is left out of its own pattern, and stays in it for other holders', async () => {
  const modules = {
    App_Step_All: holder({ steps: 'all:App_Step_*$' }),
    App_Main: holder({ steps: 'all:App_Step_*$' }),
  };
  for (const first of ['App_Main$', 'App_Step_All$']) {
    const app = appWith(modules);
    await app.get(first);
    const all = await app.get('App_Step_All$');
    assert.deepEqual(
      [all.steps, (await app.get('App_Main$')).steps],
      [
        ['a', 'b'],
        ['a', all, 'b'],
      ],
    );
  }
});

test('a lazy pattern loads nothing before its call, and a pattern can be contributed', async () => {
  const app = appWith({ App_Main: holder({ steps: 'lazy:all:App_Step_*$' }) })
    .contribute('App_Groups', 'all:App_Step_*$')
    .contribute('App_Groups', 'App_Step_A$', { before: 'all:App_Step_*$' });
  const { steps } = await app.get('App_Main$');
  assert.deepEqual(app.imported, ['App_Main']);
  assert.deepEqual(
    [await steps(), await app.get('all:App_Groups')],
    [
      ['a', 'b'],
      ['a', ['a', 'b']],
    ],
  );
});

test('a member can be aliased, provided or mocked like any code', async () => {
  const app = () => appWith({ App_Main: holder({ steps: 'all:App_Step_*$' }), App_New: step('new') });
  assert.deepEqual(await app().alias('App_Step_A', 'App_New').get('all:App_Step_*$'), ['new', 'b']);
  assert.deepEqual(await app().provide('App_Step_B$', { value: 'given' }).get('all:App_Step_*$'), ['a', 'given']);
  assert.deepEqual((await link(app(), 'App_Main$', { App_Step_A$: 'mock' })).subject.steps, ['mock', 'b']);
});

test('a malformed pattern is refused with its position, even behind lazy:', async () => {
  for (const [code, position, expected] of [
    ['all:App_***$', 8, 'whole segment'],
    ['all:App_a**$', 9, 'whole segment'],
    ['all:App_**b_*$', 8, 'whole segment'],
    ['all:App_*_$', 9, 'the end'],
    ['all:App_*/x$', 9, 'the end'],
    ['all:App_{a,b}*$', 7, 'the end'],
    ['all:App_X__*$', 11, "no '*' after"],
    ['all:App_*$_wrap*', 15, "no '*' after"],
    ['all:App_*$$$$', 12, '_wrapper'],
    ['all:npm:plugin-*$', 4, 'under a root'],
  ]) {
    const app = appWith({ App_Main: holder({ it: `lazy:${code}` }) });
    const { message } = await failure(app.get('App_Main$'), 'E_SYNTAX');
    assert.ok(
      [`'${code}'`, `position ${position}\n`, expected].every((part) => message.includes(part)),
      message,
    );
  }
  await failure(appWith().get('App_Step_*$'), 'E_SYNTAX', /only after 'all:'/);
});
