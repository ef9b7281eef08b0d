import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import Container from 'latelink';
import { requireImporter } from 'latelink/node';
import { writeTree } from '../../support/files.mjs';

const importFrom = (folder, name) => import(pathToFileURL(join(folder, name)));
const appIn = (folder, ext = '.mjs') =>
  new Container().setImporter(requireImporter).addNamespaceRoot('App_', folder, ext);

test('a required module is the one that import() gives, evaluated once', async () => {
  const folder = writeTree({ 'X.mjs': 'export const token = {}; export default class {}' });
  assert.equal(await appIn(folder).get('App_X__token'), (await importFrom(folder, 'X.mjs')).token);
});

test('top-level await, CommonJS and built-ins fall back to import()', async () => {
  const folder = writeTree({
    'Slow.mjs': 'export const value = await 1;',
    'Above.mjs': "export * from './Slow.mjs';",
    'Old.js': 'exports.value = 2;',
  });
  assert.deepEqual([await appIn(folder).get('App_Above__value'), await appIn(folder).get('App_Slow__value')], [1, 1]);
  assert.deepEqual(await appIn(folder, '.js').get('App_Old__default'), { value: 2 });
  assert.equal(await appIn(folder).get('node:fs'), await import('node:fs'));
});

test('a module that is being imported at the same moment links', async () => {
  const folder = writeTree({ 'A.mjs': "export { token } from './B.mjs';", 'B.mjs': 'export const token = {};' });
  const [imported, linked] = await Promise.all([
    importFrom(folder, 'A.mjs'),
    appIn(folder).get('App_A__token'),
    appIn(folder).get('App_B__token'),
  ]);
  assert.equal(linked, imported.token);
});

test("a package that the module cannot reach is not taken from latelink's own, and a broken one is not absent", async () => {
  const folder = writeTree({
    'Main.mjs':
      "export const __deps__ = { default: { it: 'optional:npm:acorn' }, Hidden: { it: 'optional:npm:closed/hidden' } }; export default (deps) => deps; export const Hidden = () => 1;",
    'node_modules/closed/package.json': { name: 'closed', exports: {} },
  });
  assert.equal((await appIn(folder).get('App_Main$')).it, undefined);
  await assert.rejects(appIn(folder).get('App_Main__Hidden$'), { code: 'E_LOAD', message: /\.\/hidden/ });
});

test('a module links whatever point an import() of one of its dependencies has reached', async () => {
  const chain = Object.fromEntries([0, 1, 2, 3].map((index) => [`d${index}.mjs`, `import './d${index + 1}.mjs';`]));
  for (let turns = 0; turns < 40; turns++) {
    const folder = writeTree({
      ...chain,
      'd4.mjs': '',
      'Main.mjs': "import './d2.mjs'; import './d0.mjs'; export const token = {};",
      'Eager.mjs': "export const pending = [import('./d1.mjs')];",
    });
    const importing = turns % 2 ? importFrom(folder, 'd0.mjs') : appIn(folder).get('App_Eager__pending');
    for (let turn = 0; turn < turns; turn++) await new Promise(setImmediate);
    assert.equal(await appIn(folder).get('App_Main__token'), (await importFrom(folder, 'Main.mjs')).token);
    await Promise.all([await importing].flat());
  }
});

test('with no import() under way, a module is loaded by require()', async () => {
  const folder = writeTree({ 'X.mjs': 'export const token = {};' });
  await appIn(folder).get('App_X__token');
  assert.ok(join(folder, 'X.mjs') in createRequire(import.meta.url).cache);
});
