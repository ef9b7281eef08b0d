import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import Container from 'latelink';
import { currentScope, requireImporter, runInScope } from 'latelink/node';
import { checkout, launch, quotedUrl, writeTree } from '../../support/files.mjs';
import { failure } from '../../support/memory.mjs';

/** Runs a script in which `Container` is imported and `app()` has `App_` at the folder of `files`. */
function runScript(script, files = {}, flags = []) {
  const main = `import Container from ${quotedUrl('src/node/main.mjs')};
    const app = (ext = '.mjs') => new Container().addNamespaceRoot('App_', '.', ext);
    ${script}`;
  const options = { cwd: writeTree({ ...files, 'main.mjs': main }), env: { NODE_OPTIONS: '' } };
  return launch(process.execPath, [...flags, 'main.mjs'], options).finished;
}

test('JSON links as the data that import() gives, from a root or a package, with no warning', async () => {
  const { stdout, stderr } = await runScript(
    `const { default: imported } = await import('./Settings.json', { with: { type: 'json' } });
    console.log(await app('.json').get('App_Settings__default') === imported, imported, await app().get('npm:kit/list.json__default'));`,
    { 'Settings.json': '\uFEFF{"port": 80}\r\n', 'node_modules/kit/list.json': [1] },
  );
  assert.deepEqual([stdout, stderr], ['true { port: 80 } [ 1 ]\n', '']);
});

test('JSON that is broken is not absent, with either importer', async () => {
  const folder = writeTree({ 'Bad.json': '{"port": 80,}' });
  for (const use of [(app) => app, (app) => app.setImporter(requireImporter)]) {
    const app = use(new Container().addNamespaceRoot('App_', folder, '.json'));
    assert.equal(await app.get('optional:App_Gone__default'), undefined);
    await failure(app.get('optional:App_Bad__default'), 'E_LOAD', /Bad\.json.*JSON/);
  }
});

test('a Node that strips no types says which one does', { skip: Boolean(process.features.typescript) }, async () => {
  const app = new Container().addNamespaceRoot('App_', writeTree({ 'X.ts': 'export default 1;' }), '.ts');
  await failure(app.get('App_X'), 'E_LOAD', /X\.ts\. TypeScript needs Node 22\.18/);
});

test('two copies of latelink share the ambient scope', async () => {
  const copy = join(writeTree({}), 'ambient.mjs');
  cpSync(join(checkout, 'src/hosts/node/ambient.mjs'), copy);
  const other = await import(pathToFileURL(copy));
  const scope = new Container().createScope();
  assert.equal(other.runInScope(scope, currentScope), scope);
  assert.equal(runInScope(scope, other.currentScope), scope);
  assert.equal(other.currentScope(), undefined);
});

test("the platform's objects follow what is loaded, and asking for them loads nothing new and warns of nothing", async () => {
  const { stdout, stderr } = await runScript(
    `import { nodeHost } from ${quotedUrl('src/hosts/node/host.mjs')};
    const has = (value) => [...nodeHost.platformObjects()].includes(value);
    const loaded = process.moduleLoadList.length;
    const atFirst = has(process) && process.moduleLoadList.slice(loaded).every((name) => name.endsWith(' fs/promises'));
    const [fs, https, dns] = ['fs', 'https', 'dns'].map(process.getBuiltinModule);
    const later = [fs.promises, dns.promises, https, https.globalAgent, performance, crypto, crypto.subtle];
    console.log(atFirst, later.every(has), has({}));`,
    {},
    ['--pending-deprecation'],
  );
  assert.deepEqual([stdout, stderr], ['true true false\n', '']);
});

test("under Vitest the plugin's importer is used, and without it there is one warning", async () => {
  const { stdout, stderr } = await runScript(
    `globalThis.__vitest_worker__ = {};
    await app().get('npm:kit');
    console.error('packages and built-ins draw none', typeof await app().get('node:os'));
    console.log(await app().get('App_A__default'), await app().get('App_B__default'));
    globalThis[Symbol.for('latelink.importer')] = () => import('./B.mjs');
    console.log(await app().get('App_A__default'), await app().setImporter(() => ({ default: 'own' })).get('App_A__default'));`,
    { 'A.mjs': "export default 'a';", 'B.mjs': "export default 'b';", 'node_modules/kit/index.js': '' },
  );
  assert.equal(stdout, 'a b\nb own\n');
  assert.match(stderr, /^packages and built-ins draw none object\nlatelink: .*'latelink\/vite'.*\n$/);
});

test('modules load while the timers are faked', async (t) => {
  t.mock.timers.enable();
  const folder = writeTree({ 'X.mjs': 'export default 1;', 'Odd.mjs': 'export const then = () => {};' });
  const app = () => new Container().addNamespaceRoot('App_', folder, '.mjs');
  assert.equal(await app().setImporter(requireImporter).get('App_X__default'), 1);
  await failure(app().get('App_Odd'), 'E_THENABLE');
});

test('latelink can be required', () => {
  const require = createRequire(import.meta.url);
  assert.equal(require('latelink').Container, Container);
  assert.equal(require('latelink/node').currentScope, currentScope);
});
