// What links and is still sure to throw is an error. Each table also holds the correct code that looks most like it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { config, plain, project } from '../../support/cli.mjs';
import { checkAndUse, errorsAreCertain, mended, problemsOf } from './support.mjs';

const AROUND = {
  'src/Store.mjs': 'export default class { count() { return 3; } }',
  'src/Clock.mjs': 'export default () => ({ now: () => 0 });',
  'src/Repos.mjs': 'export class Users { static all() {} all() {} find() {} }\nexport const help = () => 1;',
  'src/Ready.mjs': 'export default { count() {} };',
};
const deps = (declared) => `export const __deps__ = ${declared};\nexport default `;

test('a call on a code whose $ was forgotten is an error, and its fix makes it work', async () => {
  const using = (code, body) => `${deps(`{ it: '${code}' }`)}({ it }) => ({ use() { ${body} } });`;
  const outcomes = await errorsAreCertain(
    [
      ['E_NO_MARKER', using('App_Store', 'it.count();')],
      ['E_NO_MARKER', using('App_Store', 'try { if (it) it.count(); } finally {}')],
      ['E_NO_MARKER', using('App_Store__default', 'it.count();')],
      ['E_NO_MARKER', using('App_Store', 'new it();')],
      ['E_NO_MARKER', using('App_Ready', 'it.count();')],
      ['E_NO_MARKER', using('App_Repos', 'it.find();')],
      ['E_NO_MARKER', using('App_Repos__Users', 'it.find();')],
      ['E_NO_MARKER', `${deps("['App_Clock']")}class { #c; constructor(c) { this.#c = c; } use() { this.#c.now(); } }`],
      [
        'E_NO_MARKER',
        `${deps("{ c: 'App_Clock' }")}class { constructor(d) { this.d = d; } use() { this.d.c.now(); } }`,
      ],
      ['', using('App_Repos', 'it.help(); new it.Users().find();')],
      ['', using('App_Repos', 'if (it.find) it.find();')],
      ['', using('App_Repos', "if ('find' in it) it.find();")],
      ['', using('App_Repos', 'it.find?.();')],
      ['', using('App_Repos', 'it = new it.Users(); it.find();')],
      ['', using('App_Repos__Users', 'it.all(); it.bind(null);')],
      ['', `${deps("{ it: 'App_Repos' }")}(d) => ({ use() { if (d.it.find) d.it.find(); } });`],
    ],
    AROUND,
  );
  const fixed = outcomes.flatMap(({ problems }) => problems.map((problem) => ['', mended(problem)]));
  await errorsAreCertain(fixed, AROUND);
});

test('a parameter that gets no argument is an error, unless the function can do without it', async () => {
  const both = 'constructor(store, clock) { this.store = store; this.clock = clock; }';
  const use = 'use() { this.store.count(); this.clock.now(); }';
  const [one, named] = [deps("['App_Store$']"), deps("{ store: 'App_Store$', clock: 'App_Clock$' }")];
  const single = 'class { constructor(store) { this.store = store; } use() { this.store.count(); } }';
  const outcomes = await errorsAreCertain(
    [
      ['E_UNDECLARED', `${named}class { ${both} ${use} }`],
      ['E_UNDECLARED', deps("{ store: 'App_Store$' }") + single],
      ['E_UNDECLARED', `${deps("{ store: 'App_Store$' }")}(store) => store.count();`],
      ['E_UNDECLARED', `export default ${single}`],
      ['E_UNDECLARED', deps('[]') + single],
      ['E_UNDECLARED', `${one}class { ${both} ${use} }`],
      ['E_UNDECLARED', `${one}(store, { now }) => [store, now];`],
      ['E_UNDECLARED', `class Base { ${both} ${use} }\n${one}class extends Base {}`],
      [
        'E_UNDECLARED',
        `class Base { ${both} ${use} }\n${one}class extends Base { constructor(...all) { super(...all); } }`,
      ],
      ['E_UNDECLARED', `export default class { static __deps__ = ['App_Store$']; ${both} ${use} }`],
      ['E_UNDECLARED', `${deps("{ store: 'App_Store$' }")}(deps) => [deps.store, deps.clock.now()];`],
      ['W_UNDECLARED', `${one}(store, options) => [store, String(options)];`],
      ['W_UNDECLARED', `${one}({ store }) => ({ store });`],
      ['W_UNUSED', `${deps("['App_Store$', 'App_Clock$']")}(store) => [store];`],
      ['W_UNUSED', `${deps("['App_Store$', 'App_Clock$']")}(store, clock) => [clock];`],
      ['', `${deps("['App_Store$', 'App_Clock$']")}class { ${both} ${use} }`],
      ['', `${deps("['App_Store$', 'App_Clock$']")}(_store, ...rest) => rest;`],
      ['', `${deps("['App_Clock$']")}({ now }) => [now()];`],
      ['', `${one}(store, clock) => ({ store, timed: Boolean(clock), time: () => clock.now() });`],
      ['', `${one}(store, clock = Date) => [store, clock.now()];`],
      ['', `${one}(store, clock) => [store, clock?.now()];`],
      ['', `${one}(store, clock) => { clock ??= Date; return [store, clock.now()]; };`],
      ['', `${one}class { ${both} use() { if (this.clock) this.clock.now(); } }`],
      [
        '',
        `${one}class { ${both} set(clock) { this.clock = clock; } }\nexport const __link__ = { default: { freeze: false } };`,
      ],
      ['', 'export default (options) => { Object.assign(options, { log: [] }); return [options.log.length]; };'],
      ['', "export default (options) => [options.hasOwnProperty('log') && options.log.length];"],
      [
        '',
        'export default class { constructor(options) { this.options = options; } use() { const { size } = this.options; return size; } }',
      ],
    ],
    AROUND,
  );
  const fixed = outcomes.slice(0, 3).map(({ problems: [problem] }) => ['', mended(problem)]);
  assert.match(fixed[0][1], /= \['App_Store\$', 'App_Clock\$'\];/);
  await errorsAreCertain(fixed, AROUND);
});

test("TypeScript's parameter properties and optional parameters are read", async () => {
  const made = (parameters) => `${deps("['node:os']")}class { constructor(${parameters}) {} use() { this.b.c(); } }`;
  const folder = project({
    'package.json': { type: 'module', devDependencies: { tsx: '*' } },
    'latelink.config.mjs': config('', '.ts'),
    'src/Short.ts': made('private a: A, private readonly b: B'),
    'src/Optional.ts': made('private a: A, private b?: B'),
    'src/Declared.ts': 'export default class { declare static __deps__: string[]; }',
  });
  assert.deepEqual(
    (await problemsOf(folder)).map(({ message }) => message),
    ["'App_Short' gets no argument for 'b', so it will be undefined"],
  );
});

test('a variable of CommonJS in a function, and an assignment to an import, are errors', () => {
  const using = (body, top = '') => `${top}\nexport default () => ({ use() { ${body} } });`;
  const imports = "import { count } from '../lib/state.mjs'; import * as state from '../lib/state.mjs';";
  return errorsAreCertain(
    [
      ['E_THROWS', using("return __dirname + '/data';")],
      ['E_THROWS', using('if (!this) throw new Error(); return { __filename };')],
      ['E_THROWS', using("require('node:os');")],
      ['E_LOAD', using('', 'export const here = __dirname;')],
      ['W_THROWS', using('if (process.env.DEBUG) return __dirname;')],
      ['E_THROWS', using('count = 1;', imports)],
      ['E_THROWS', using('if (!count) count++;', imports)],
      ['E_THROWS', using('({ count } = {});', imports)],
      ['E_THROWS', using('state.count = 1;', imports)],
      ['E_LOAD', using('', `${imports} count = 1;`)],
      ['', using("return typeof __dirname === 'string' ? __dirname : '.';")],
      ['', using('try { return __dirname; } catch {}')],
      ['', using('return __dirname;', "const __dirname = '.';")],
      ['', using('return `(${work})()`;', "function work() { require('node:os'); }")],
      ['', using('let count; count = 1; state.box.count = count;', imports)],
      ['', using('try { count = 1; } catch {}', imports)],
    ],
    { 'lib/state.mjs': 'export let count = 0; export const box = {};' },
  );
});

test('a global that the application defines, and a function of a package, are let be', async () => {
  const folder = project({
    'main.mjs': "import './shim.mjs';\nawait container.get('App_Main$');",
    'shim.mjs': 'globalThis.__dirname = import.meta.dirname;',
    'src/Main.mjs': `${deps("{ kit: 'npm:kit' }")}({ kit }) => [kit, __dirname];`,
    'node_modules/kit/package.json': { exports: './index.mjs' },
    'node_modules/kit/index.mjs': 'export const legacy = () => __filename;',
  });
  assert.deepEqual(await problemsOf(folder), []);
});

test('a require of a module with top-level await is an error', () => {
  const using = (body) => `module.exports = () => ({ use() { ${body} } });`;
  return errorsAreCertain(
    [
      ['E_LOAD', `require('../lib/waits.mjs');\n${using('')}`],
      ['E_LOAD', `require('../lib/imports.mjs');\n${using('')}`],
      ['E_LOAD', `require('kit');\n${using('')}`],
      ['E_THROWS', using("require('../lib/loops.mjs');")],
      ['', `require('../lib/later.mjs');\n${using('')}`],
      ['', using("try { require('../lib/caught.mjs'); } catch {}")],
    ],
    {
      'latelink.config.mjs': config('', '.cjs'),
      'lib/waits.mjs': 'await 1;',
      'lib/caught.mjs': 'await 1;',
      'lib/imports.mjs': "export * from './deep.mjs';",
      'lib/deep.mjs': 'if (!process.pid) await 1;',
      'lib/loops.mjs': 'for await (const one of []);',
      'lib/later.mjs': "export const load = async () => await import('./waits.mjs');",
      'node_modules/kit/package.json': { exports: './index.mjs' },
      'node_modules/kit/index.mjs': 'export const ready = await 1;',
    },
    '.cjs',
  );
});

test('a factory that returns nothing gets a warning, unless that is plainly meant', async () => {
  await checkAndUse([
    ['W_NO_RESULT', 'export default () => { ({ size: 1 }); };'],
    ['W_NO_RESULT', 'export default async function make() { if (process.pid) return; }'],
    ['W_NO_RESULT', 'export default function make() { const api = {}; api.size = 1; }'],
    ['', 'export default () => { return undefined; };'],
    ['', 'export default function Old() { this.size = 1; }'],
    ['', 'export default function Old() { Date.now(); }\nOld.prototype.use = () => {};'],
    ['', "export default () => { throw new Error('abstract'); };"],
    ['', plain],
  ]);
  const folder = project({
    'src/Setup.mjs': 'export default () => { process.title; };',
    'src/Main.mjs': `${deps("{ setup: 'App_Setup$' }")}({ setup: _setup }) => ({});`,
  });
  assert.deepEqual(await problemsOf(folder), []);
});
