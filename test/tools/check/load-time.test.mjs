// Programs that parse and link, held against what Node does when it loads and builds them.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import Container from 'latelink';
import { ProjectModel } from '../../../src/tools/analysis/model/model.mjs';
import { findProject } from '../../../src/tools/analysis/project/setup.mjs';
import { config, latelink, needing, plain, project } from '../../support/cli.mjs';

const problemsOf = async (folder) => (await ProjectModel.open(findProject(folder))).problems();
const found = async (files) =>
  (await problemsOf(project(files))).map(({ code, at }) => `${code} ${at.file.path.split(/[\\/]/).at(-1)}`);

/** Each source is a module. `check` must speak of exactly those that fail to load, to build or in `use()`. */
async function agrees(sources, files) {
  const folder = project({
    ...files,
    ...Object.fromEntries(sources.map((source, index) => [`src/M${index}.mjs`, source])),
  });
  const problems = await problemsOf(folder);
  for (const [index, source] of sources.entries()) {
    const container = new Container().addNamespaceRoot('App_', join(folder, 'src'), '.mjs');
    const fails = await container
      .get(`App_M${index}$`)
      .then((made) => void made.use?.())
      .catch((error) => error);
    const isAbout = ({ at, message }) => `${at.file.path} ${message}`.includes(`M${index}.mjs`);
    assert.equal(problems.some(isAbout), Boolean(fails), `${source}: ${fails}`);
  }
}

test('what the top level loads by a call, or uses too early, is reported exactly when Node fails', () => {
  const required = "import { createRequire } from 'node:module'; const load = createRequire(import.meta.url);";
  const tops = [
    "await import('./gone.mjs');",
    "await import('node:path');",
    "await import('../lib/data.json');",
    "try { await import('./gone.mjs'); } catch {}",
    "await import('./gone.mjs').catch(() => {});",
    `${required} load('gone');`,
    `${required} load('../lib/data');`,
    `${required} export const later = () => load('gone');`,
    'export const a = { b }; const b = 1;',
    'class A extends B {} class B {}',
    'export { b }; export const a = () => b; const b = 1; c(); function c() {}',
    'class A { field = b; } const b = 1;',
  ];
  return agrees(
    tops.map((top) => `${top}\n${plain}`),
    { 'lib/data.json': '{}' },
  );
});

test('a cycle of imports is reported exactly when a value is needed before it is there', () =>
  agrees(
    [
      `import '../lib/sub.mjs'; ${plain}`,
      `import '../lib/later.mjs'; ${plain}`,
      "import '../lib/hoisted.mjs'; export default function make() { return {}; }",
      `import '../lib/index.mjs'; ${plain}`,
    ],
    {
      'lib/sub.mjs': "import Base from '../src/M0.mjs'; export class Sub extends Base {}",
      'lib/later.mjs': "import Base from '../src/M1.mjs'; export const make = () => new Base();",
      'lib/hoisted.mjs': "import make from '../src/M2.mjs'; make();",
      'lib/index.mjs': "export * from './a.mjs'; export { B } from './b.mjs';",
      'lib/a.mjs': "import { B } from './index.mjs'; export class A extends B {}",
      'lib/b.mjs': 'export class B {}',
    },
  ));

test('a dependency that a mixin, a member or a second parameter takes is reported exactly when it is missing', () => {
  const deps =
    "export const __deps__ = { default: { path: 'node:path' } }; import { Logs, Plain } from '../lib/mixins.mjs';";
  const classes = [
    'class extends Logs(Object) {}',
    'class extends Plain(Logs(Object)) {}',
    'class extends Logs(Object) { constructor({ path }) { super({ log: path }); } }',
    'class extends Plain(Object) {}',
    'class { constructor(deps) { this.a = deps.path; this.b = deps.log; } use() { this.b.sep; } }',
    'class { constructor(deps) { this.a = deps.path; if (deps.log) deps.log.sep; deps.other?.sep; } }',
    'class { constructor({ path }, log) { this.a = path; this.b = log; } use() { this.b.sep; } }',
    'class { constructor({ path }, log) { this.a = log ?? path; } }',
  ];
  return agrees(
    classes.map((made) => `${deps} export default ${made}`),
    {
      'lib/mixins.mjs': `export const Logs = (Base) => class extends Base { constructor({ log }) { super(); log.sep; } };
      export function Plain(Base) { class Mixed extends Base {} return Mixed; }`,
    },
  );
});

test('what only a bundler accepts is a warning, unless the modules clearly go through it', async () => {
  const styled = `import './page.css';\n${plain}`;
  const files = (scripts, more) => ({
    'package.json': { devDependencies: { vite: '*' }, scripts },
    'src/Page.mjs': styled,
    'src/Server.mjs': `import '../lib/help';\n${plain}`,
    'src/page.css': '',
    'lib/help.js': '',
    'main.mjs': "import Container from 'latelink'; await new Container().get('App_Server$');",
    ...more,
  });
  assert.deepEqual(await found(files({ test: 'vitest run' })), ['W_UNREADABLE Page.mjs', 'W_UNREADABLE Server.mjs']);
  assert.deepEqual(await found(files({ build: 'vite build', start: 'node dist/main.mjs' })), []);
  assert.deepEqual(await found(files({}, { 'index.html': '' })), []);
  for (const start of ['node main.mjs', "latelink run 'App_Server$'"])
    assert.deepEqual(await found(files({ build: 'vite build', start })), ['W_UNREADABLE Server.mjs']);
  assert.deepEqual(await found(files({ build: 'vite build', start: 'node --import tsx main.mjs' })), []);
});

test('a mock of register that replaces nothing is reported with the code that was meant', async () => {
  const mocks = ['App_Stroe$$', 'App_Store$', 'App_Store$$', 'App_Store', 'App_OnlyInTests$'];
  const folder = project({
    'src/Main.mjs': needing({ store: 'App_Store$$' }),
    'src/Store.mjs': plain,
    'test/main.test.mjs': `import Container from 'latelink'; const container = new Container();
      ${mocks.map((code) => `container.register('${code}', {});`).join('\n')}`,
  });
  assert.deepEqual(
    (await problemsOf(folder)).map(({ message, hint }) => `${message}. ${hint}`),
    mocks.slice(0, 2).map((code) => `The mock of '${code}' replaces nothing. Did you mean 'App_Store$$'?`),
  );
});

test('a second configuration is reported, unless it is compiled from the first', async () => {
  assert.deepEqual(await found({ 'src/Main.mjs': plain, 'latelink.config.js': config() }), [
    'W_UNUSED latelink.config.js',
  ]);
  assert.deepEqual(await found({ 'src/Main.mjs': plain, 'latelink.config.mts': config() }), []);
});

test('run serves the modules of 1.x itself, as check takes for granted', async () => {
  const folder = project({
    'latelink.config.mjs': null,
    'package.json': { type: 'module' },
    'teqfw.json': { '@teqfw/di': { autoload: { ns: 'App', path: './src' } } },
    'src/Main.js':
      'export default class { constructor({ TeqFw_Di_Pre_Replace$: replace }) { console.log(typeof replace.add); } }',
  });
  assert.equal((await latelink(folder, 'run', 'App_Main$')).stdout, 'function\n');
});
