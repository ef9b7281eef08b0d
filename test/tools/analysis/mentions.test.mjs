import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { test } from 'node:test';
import { Vocabulary, findMentions, findRequests, listSources } from '../../../src/tools/analysis/mentions/index.mjs';
import { writeTree } from '../../support/files.mjs';

const vocabulary = new Vocabulary(['App_'], ['Env$']);

/** Each mention as `role code`, with a question mark where it is not sure. */
function found(text, path = 'a.mjs') {
  const { mentions, error } = findMentions({ path, text }, vocabulary);
  assert.equal(error, undefined);
  for (const { code, start, end, form } of mentions) if (form !== 'pieces') assert.equal(text.slice(start, end), code);
  return mentions.map(({ role, code, sure }) => `${role} ${code}${sure ? '' : '?'}`);
}

const requests = (text, path = 'a.mjs') => findRequests({ path, text }, vocabulary).map(({ code }) => code);

test('__deps__ is read in every form', () => {
  for (const [text, path] of [
    ["export const __deps__ = { a: 'lazy:Lib_a-b.c$' };"],
    ['export const __deps__ = Object.freeze({ default: Object.freeze({ a: `lazy:Lib_a-b.c$` }) });'],
    ["const A = 'lazy:Lib_a-b.c$', base = { a: A }, all = { default: { ...base } }; export { all as __deps__ };"],
    ["export const __deps__ = ['lazy:Lib_a-b.c$'];"],
    ["const base = ['lazy:Lib_a-b.c$']; export const __deps__ = { default: Object.freeze([...base]) };"],
    ["export default class { static __deps__ = ['lazy:Lib_a-b.c$']; __deps__ = ['Lib_No$']; }"],
    ["class A { static readonly __deps__ = { a: 'lazy:Lib_a-b.c$' } as const; }", 'a.ts'],
    ["class A { static get __deps__() { return ['lazy:Lib_a-b.c$']; } }"],
    ["function A() {} A.__deps__ = ['lazy:Lib_a-b.c$'];"],
    ["const NS = 'Lib'; export const __deps__ = { a: `lazy:${NS}_a-b` + '.c$' };"],
    ["export const __deps__ = { ...(on && { a: 'lazy:Lib_a-b.c$' }) };"],
    ["exports.__deps__ = void 0; exports.__deps__ = { a: 'lazy:Lib_a-b.c$' }; with (a) {}", 'a.cjs'],
    ["module.exports = { __deps__: { a: 'lazy:Lib_a-b.c$' } };", 'a.js'],
    ["Object.defineProperty(exports, '__deps__', { value: { a: 'lazy:Lib_a-b.c$' } });", 'a.js'],
    ["export const __deps__ = { a: 'lazy:Lib_a-b.c$' } as const satisfies Deps;", 'a.ts'],
    ["export const __deps__ = { a: 'lazy:Lib_a-b.c$' }; export default (p: P) => <b>it's</b>;", 'a.tsx'],
    ["export const __deps__ = { a: 'lazy:Lib_a-b.c$' }; export default () => <b>it's</b>;", 'a.js'],
  ])
    assert.deepEqual(found(text, path), ['deps lazy:Lib_a-b.c$'], text);
});

test('a pattern is a code wherever `all:` is, and a star elsewhere makes none', () => {
  const text = `export const __deps__ = ['all:App_Job_*$']; use('all:App_**_*.handler$'); glob('App_*');
    app.register(plugin, { controllers: 'all:App_Web_*$' }); container.provide('Env$', { factory, deps: ['App_A$'] });`;
  assert.deepEqual(found(text), [
    'deps all:App_Job_*$',
    'other all:App_**_*.handler$',
    'request all:App_Web_*$',
    'provide Env$',
    'deps App_A$',
  ]);
  assert.deepEqual(requests(text), ['all:App_Web_*$']);
});

test('the keys of a 1.x signature are codes, unless the module has __deps__', () => {
  const text = "export default class { constructor({ App_A$, App_B$$: b, 'App_C.x(w)': c, name } = {}) {} }";
  assert.deepEqual(found(text), ['signature App_A$', 'signature App_B$$', 'signature App_C.x(w)']);
  assert.deepEqual(found("export const __deps__ = { App_A$: 'App_B$' }; export default ({ App_A$ }) => 1;"), [
    'deps App_B$',
  ]);
});

test('each argument of the configuration has its role', () => {
  const text = `export default (c) => c.addNamespaceRoot('App_', './src')
    .provide('Other$', { factory, deps: { fs: 'node:fs' } }).alias('App_I', 'npm:x')
    .contribute('Steps', 'App_A$', { before: 'App_B$', after: ['App_C$'] }).register('App_M', {});`;
  assert.deepEqual(found(text), [
    'provide Other$',
    'deps node:fs',
    'aliasFrom App_I',
    'aliasTo npm:x',
    'collection Steps',
    'contribution App_A$',
    'placement App_B$',
    'placement App_C$',
    'mock App_M',
  ]);
});

test('call sites are found, whatever the container is called', () => {
  const text = `import Box from 'latelink'; import { link as wire } from 'latelink/testing';
    const box = new Box().use(configure), CODES = { main: 'Ap_Main' };
    box.get(CODES.main); x.getSync('~App_A$'); container.load('App_B', ...['Env$']); box.has('App_C');
    request.scope.createScope({ App_D$: 1 }); wire(box, 'App_E$', { 'node:fs': {} }); run(container, 'Ap_F$');
    app.register(plugin, { controllers: on ? 'all:App_G' : [] }); useService('App_H$');`;
  assert.deepEqual(found(text), [
    'request Ap_Main',
    'request ~App_A$',
    'request App_B',
    'request Env$',
    'query App_C',
    'scopeValue App_D$',
    'request App_E$',
    'mock node:fs',
    'request Ap_F$',
    'request all:App_G',
    'other App_H$',
  ]);
});

test("other libraries' strings are no requests", () => {
  const text = `map.get('Key'); app.get('/x'); cache.get('App_Key'); container.get('logger'); yargs.alias('v', 'version');
    const scope = new Map(); scope.get('App_Key'); streams.get('click$'); run(task, 'App_Name'); // get('App_A$')
    log("container.get('App_A$')"); const a = b, b = a; container.get(a);`;
  assert.deepEqual(requests(text), []);
  assert.deepEqual(found("cache.get('App_Key')"), ['request App_Key?']);
});

test('a container is known by its other uses, and the Replace chunk as an alias', () => {
  const text = `a.get('App_A$'); a.has('App_B'); const b = makeContainer(), c = new Replace();
    b.get('App_C'); c.add('App_D', 'App_E'); set.add('App_F');`;
  assert.deepEqual(found(text), [
    'request App_A$',
    'query App_B',
    'request App_C',
    'aliasFrom App_D',
    'aliasTo App_E',
    'other App_F?',
  ]);
});

test('a package is a code wherever a container is likely', () => {
  assert.deepEqual(found("c.alias('App_Log', on ? 'npm:a' : 'node:b'); scope.get('lazy:npm:c'); map.get('npm:d');"), [
    'aliasFrom App_Log',
    'aliasTo npm:a',
    'aliasTo node:b',
    'request lazy:npm:c',
  ]);
});

test('a request whose failure is expected is marked', () => {
  const text = `c.get('App_A$'); try { c.get('App_B$') } catch {} assert.rejects(() => c.get('App_C$'));
    expect(c.get('App_D$')).rejects.toThrow(); c.get('App_E$').catch(f); try { c.get('App_F$') } finally {}`;
  const guarded = findRequests({ path: 'a.mjs', text }, vocabulary).map(({ guarded }) => guarded);
  assert.deepEqual(guarded, [false, true, true, true, true, false]);
});

test('codes are found in types, JSDoc, markup and scripts', () => {
  assert.deepEqual(found(`/** @param {DepsOf<'App_A'>} a @type {Linked<"App_B$">} */`), ['type App_A', 'type App_B$']);
  assert.deepEqual(found("declare module 'latelink' { interface Provided { Env$: 1; 'App_B$': 2 } }", 'a.d.ts'), [
    'type Env$',
    'type App_B$',
  ]);
  const page = `<script type="importmap">{"a": 1}</script><p :a="use('App_B$')">it's</p><script>c.get('App_A$')</script>`;
  assert.deepEqual(found(page, 'a.vue'), ['other App_B$', 'request App_A$']);
  const scripts = { a: "latelink run 'App_A$' -- App_X", b: 'latelink why App_B && latelink run App_C\\$\\$' };
  assert.deepEqual(requests(JSON.stringify({ scripts }), 'package.json'), ['App_A$', 'App_C$$']);
});

test('computed codes and syntax errors are reported', () => {
  const text = "export const __deps__ = { a: pick(), ...more }; use(`App_${name}$`); use('App_Job_' + name);";
  const { computed } = findMentions({ path: 'a.mjs', text }, vocabulary);
  assert.deepEqual(computed.map(({ start, end }) => text.slice(start, end)).sort(), [
    "'App_Job_' + name",
    '`App_${name}$`',
    'more',
    'pick()',
  ]);
  const { mentions, error } = findMentions({ path: 'a.mjs', text: "get('App_A$'); class {" }, vocabulary);
  assert.deepEqual([mentions[0].code, error.start], ['App_A$', 21]);
});

test('sources are listed without packages, output and other projects', () => {
  const kept = ['src/build/A.mjs', 'main.ts', 'package.json', 'test/build/a.jsx'];
  const left = ['dist/a.js', '.git/a.js', 'node_modules/a/a.js', 'demo/latelink.config.mjs', 'a.md', 'a.min.js'];
  const folder = writeTree(Object.fromEntries([...kept, ...left].map((path) => [path, ''])));
  symlinkSync(join(folder, 'src'), join(folder, 'src/loop'));
  const listed = listSources(folder, [join(folder, 'src'), join(folder, 'absent')]);
  assert.deepEqual(
    listed.map((path) => relative(folder, path)),
    kept,
  );
});
