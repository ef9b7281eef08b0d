import assert from 'node:assert/strict';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import Container from 'latelink';
import { requireImporter } from 'latelink/node';
import { launch, quotedUrl, writeTree } from '../../support/files.mjs';
import { failure } from '../../support/memory.mjs';

/** A module that logs its name when it runs, and whose factory gives back its dependencies. */
const logging = (name, deps = [], first = '') => `${first}
  globalThis.ran.push('${name}');
  export const __deps__ = ${JSON.stringify({ ...deps })};
  export default (deps) => ({ ...deps });`;

/** Five files that must be read one after another, which makes the module that imports them the last to arrive. */
const slowFiles = (name) =>
  Object.fromEntries(
    [0, 1, 2, 3, 4].map((step) => [`${name}${step}.mjs`, step < 4 ? `import './${name}${step + 1}.mjs';` : '']),
  );

function appOf(files) {
  const folder = writeTree(files);
  globalThis.ran = [];
  return Object.assign(new Container().addNamespaceRoot('App_', folder, '.mjs'), { folder });
}

const TREE = {
  'Main.mjs': logging('Main', ['App_Env', 'App_Db$', 'App_Web$']),
  'Env.mjs': logging('Env', [], "import './env0.mjs';"),
  'Db.mjs': logging('Db', ['App_Pool$', 'App_Log$'], "import './db0.mjs';"),
  'Web.mjs': logging('Web', ['App_Routes$', 'App_Log$']),
  'Pool.mjs': logging('Pool', [], "import './pool0.mjs';"),
  'Log.mjs': logging('Log'),
  'Routes.mjs': logging('Routes'),
  ...slowFiles('env'),
  ...slowFiles('db'),
  ...slowFiles('pool'),
};
const ORDER = ['Main', 'Env', 'Db', 'Web', 'Pool', 'Log', 'Routes'];

function manifestOf({ folder }) {
  const load = (name) => () => import(pathToFileURL(`${folder}/${name}.mjs`));
  const needs = (name) => (name === 'Main' ? ORDER.slice(1).map((next) => `App_${next}$`) : []);
  return {
    version: 1,
    modules: Object.fromEntries(ORDER.map((name) => [`App_${name}`, load(name)])),
    graph: Object.fromEntries(ORDER.map((name) => [`App_${name}$`, { module: `App_${name}`, needs: needs(name) }])),
  };
}

for (const [way, ask] of Object.entries({
  'by default': (app) => app.get('App_Main$'),
  'with requireImporter': (app) => app.setImporter(requireImporter).get('App_Main$'),
  'with a manifest': (app) => app.useManifest(manifestOf(app)).get('App_Main$'),
  'for two requests at once': (app) => Promise.all([app.get('App_Main$'), app.get('App_Main$$')]),
  'for two containers at once': (app) => Promise.all([app.fork().get('App_Main$'), app.get('App_Main$')]),
})) {
  test(`modules run level by level, and in declaration order within a level, ${way}`, async () => {
    await ask(appOf(TREE));
    assert.deepEqual(globalThis.ran, ORDER);
  });
}

test('packages, built-ins and absent modules keep their place in a level of any width', async () => {
  const names = Array.from({ length: 120 }, (_, index) => `N${index}`);
  const codes = names.map((name) => `App_${name}$`);
  codes.splice(70, 0, 'optional:App_Gone$', 'node:os');
  const app = appOf({
    'Main.mjs': logging('Main', ['App_First$', 'npm:settings', ...codes]),
    'First.mjs': logging('First', [], "import './first0.mjs';"),
    'node_modules/settings/package.json': { name: 'settings', exports: './index.mjs' },
    'node_modules/settings/index.mjs': logging('settings', [], "import '../../settings0.mjs';"),
    ...Object.fromEntries(names.map((name) => [`${name}.mjs`, logging(name)])),
    ...slowFiles('first'),
    ...slowFiles('settings'),
  });
  await app.get('App_Main$');
  assert.deepEqual(globalThis.ran, ['Main', 'First', 'settings', ...names]);
});

test('a provider and a collection take up a level, as a module does', async () => {
  const app = appOf({
    'Main.mjs': logging('Main', ['all:App_Steps', 'App_Middle$', 'App_Provided$']),
    'Middle.mjs': logging('Middle', ['App_B$']),
    ...Object.fromEntries(['A', 'B', 'C'].map((name) => [`${name}.mjs`, logging(name)])),
  });
  app.contribute('App_Steps', 'App_A$').provide('App_Provided$', { deps: { c: 'App_C$' }, factory: () => ({}) });
  await app.get('App_Main$');
  assert.deepEqual(globalThis.ran, ['Main', 'Middle', 'A', 'B', 'C']);
});

test('the next level waits for a top-level await, and an unrelated request does not', async () => {
  const app = appOf({
    'Main.mjs': logging('Main', ['App_Env', 'App_Web$']),
    'Env.mjs': logging('Env', [], "await globalThis.app.get('App_Other$');"),
    'Web.mjs': logging('Web', ['App_Db$']),
    'Db.mjs': logging('Db'),
    'Other.mjs': logging('Other'),
  });
  await (globalThis.app = app).get('App_Main$');
  // A later sibling may run while Env awaits, as with static imports.
  assert.deepEqual(
    globalThis.ran.filter((name) => name !== 'Web'),
    ['Main', 'Other', 'Env', 'Db'],
  );
});

test('a module may await a request for a later sibling, or for what that sibling needs', async () => {
  for (const code of ['App_Web$', 'App_Db$']) {
    const app = appOf({
      'Main.mjs': logging('Main', ['App_Early', 'App_Web$']),
      'Early.mjs': `export const got = await globalThis.app.get('${code}');`,
      'Web.mjs': logging('Web', ['App_Db$']),
      'Db.mjs': logging('Db'),
    });
    const loaded = [];
    app.on('load', (event) => loaded.push(event.code));
    const main = await (globalThis.app = app).get('App_Main$');
    assert.equal(main[0].got, await app.get(code));
    assert.deepEqual(loaded.sort(), ['App_Db$', 'App_Early', 'App_Main$', 'App_Web$']);
  }
});

test('two requests that enter a cycle of files from both ends are both refused', async () => {
  const app = appOf({ 'A.mjs': logging('A', ['App_B$']), 'B.mjs': logging('B', ['App_A$']) });
  await Promise.all(['App_A$', 'App_B$'].map((code) => failure(app.get(code), 'E_CYCLE')));
});

test('each module that fails is named, runs once, and leaves its siblings to run in order', async () => {
  const faults = {
    Throws: "ran.push('Throws'); throw new Error('thrown');",
    Rejects: "await 0; throw new Error('rejected');",
    Unparsed: 'export default {',
    Unlinked: "import { nothing } from './A.mjs';",
    Needy: "import './gone.mjs';",
    Old: "import './old.cjs';",
  };
  const files = { 'A.mjs': logging('A'), 'B.mjs': logging('B'), 'old.cjs': "ran.push('old'); throw new Error('old');" };
  const script = `import Container from ${quotedUrl('src/node/main.mjs')};
    // Node reports an imported CommonJS module that throws a second time, whoever imports it.
    process.on('unhandledRejection', (error) => { if (error.message !== 'old') throw error; });
    for (const folder of ${JSON.stringify(Object.keys(faults))}) {
      globalThis.ran = [];
      const app = new Container().enableRecovery().addNamespaceRoot('App_', './' + folder, '.mjs');
      const error = await app.load('App_A$', 'App_Bad', 'App_B$').catch((error) => error);
      console.log(folder, error.code, error.chain.join(), ran.join(), /data:/.test(error.message));
    }`;
  const cwd = writeTree({ 'main.mjs': script });
  for (const [folder, source] of Object.entries(faults)) writeTree({ ...files, 'Bad.mjs': source }, `${cwd}/${folder}`);
  const { stdout, stderr } = await launch(process.execPath, ['main.mjs'], { cwd }).finished;
  const ran = { Throws: 'A,Throws,B', Old: 'A,old,B' };
  assert.equal(
    stdout + stderr,
    Object.keys(faults)
      .map((name) => `${name} E_LOAD App_Bad ${ran[name] ?? 'A,B'} false\n`)
      .join(''),
  );
});

test('a CommonJS module that throws among its siblings is only an E_LOAD', async () => {
  for (const ext of ['.cjs', '.js']) {
    const folder = writeTree({ [`A${ext}`]: 'exports.a = 1;', [`Bad${ext}`]: "throw new Error('old');" });
    await failure(new Container().addNamespaceRoot('App_', folder, ext).load('App_A', 'App_Bad'), 'E_LOAD', /old/);
  }
});

test('a module that exports then is refused among its siblings too', async () => {
  const app = appOf({
    'Main.mjs': logging('Main', ['App_A$', 'App_Odd']),
    'A.mjs': logging('A'),
    'Odd.mjs': 'export const then = () => {};',
  });
  await failure(app.get('App_Main$'), 'E_THENABLE', /App_Odd/);
});

test("a root's path stays text in the generated module", async () => {
  const name = "a'`${1}#%41 ü;";
  const folder = writeTree({ [`${name}/A.mjs`]: logging('A'), [`${name}/B.mjs`]: logging('B') });
  globalThis.ran = [];
  await new Container().addNamespaceRoot('App_', `${folder}/${name}`, '.mjs').load('App_A$', 'App_B$');
  assert.deepEqual(globalThis.ran, ['A', 'B']);
});
