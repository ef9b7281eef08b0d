import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import Container from 'latelink';
import { writeTree } from '../../support/files.mjs';
import { failure } from '../../support/memory.mjs';

/** A folder of modules, each of which gives its own path. */
const folderOf = (paths) =>
  writeTree(Object.fromEntries(paths.map((path) => [path, `export default () => ${JSON.stringify(path)};`])));

const appOver = (paths) => new Container().addNamespaceRoot('App_', folderOf(paths), '.mjs');

test('* matches within one segment and ** any folders, in the order of the names', async () => {
  const app = appOver(['Main.mjs', 'a.job.mjs', 'Job/b.job.mjs', 'Job/B10.mjs', 'Job/B2.mjs', 'Job/Deep/c.job.mjs']);
  for (const [pattern, expected] of Object.entries({
    'App_Job_*': ['Job/B10.mjs', 'Job/B2.mjs', 'Job/b.job.mjs'],
    'App_Job_B*0': ['Job/B10.mjs'],
    'App_*_*.job': ['Job/b.job.mjs'],
    'App_**_*.job': ['Job/Deep/c.job.mjs', 'Job/b.job.mjs', 'a.job.mjs'],
    'App_Job_Deep_**': ['Job/Deep/c.job.mjs'],
    '*_Main': ['Main.mjs'],
    'App_Nothing_*': [],
  })) {
    assert.deepEqual(await app.get(`all:${pattern}$`), expected, pattern);
  }
});

test('a pattern matches what the equivalent regular expression does', async () => {
  const words = ['a', 'b', 'ab', 'aba'];
  const below = (paths) => paths.flatMap((path) => words.map((word) => `${path}/${word}`));
  const paths = [...words, ...below(words), ...below(below(words))].map((path) => `${path}.mjs`);
  const app = appOver(paths);
  const segment = fc.constantFrom('**', '*', 'a', 'a*', '*a', '*b*', 'a*a', 'ab');
  const property = fc.asyncProperty(fc.array(segment, { maxLength: 3 }), async (folders) => {
    const inExpression = (part) => (part === '**' ? '(\\w+/)*' : `${part.replaceAll('*', '\\w*')}/`);
    const expression = new RegExp(`^${folders.map(inExpression).join('')}a\\w*\\.mjs$`);
    const found = await app.get(`all:${['App', ...folders, 'a*'].join('_')}$`);
    assert.deepEqual([...found].sort(), paths.filter((path) => expression.test(path)).sort());
  });
  await fc.assert(property, { seed: 7, numRuns: 60 });
});

test('tests, hidden and private files, installed packages and other extensions never match', async () => {
  const others = ['A.test.mjs', 'A.spec.mjs', 'A.spec.unit.mjs', '.A.mjs', '_A.mjs', 'A.js', 'A.mjs.map'];
  const inFolders = ['__tests__', '.cache', 'node_modules'].map((folder) => `${folder}/A.mjs`);
  const app = appOver(['A.mjs', 'latest.mjs', 'test.mjs', ...others, ...inFolders]);
  assert.deepEqual(await app.get('all:App_**$'), ['A.mjs', 'latest.mjs', 'test.mjs']);
});

test('declaration files never match', async () => {
  const app = new Container()
    .addNamespaceRoot('App_', folderOf(['A.ts', 'A.d.ts']), '.ts')
    .setImporter((url) => ({ default: () => url.split('/').at(-1) }));
  assert.deepEqual(await app.get('all:App_*$'), ['A.ts']);
});

test('a matching file that no code can name is an error, not a member that is missing', async () => {
  for (const path of ['send_mail.job.mjs', 'my jobs/mail.job.mjs', 'a..job.mjs']) {
    const error = await failure(appOver([path]).get('all:App_**_*.job$'), 'E_SYNTAX', /no code can name/);
    assert.ok(error.message.includes(path), error.message);
  }
  assert.deepEqual(await appOver(['send_mail.mjs', 'a.job.mjs']).get('all:App_*.job$'), ['a.job.mjs']);
});

test('a pattern spans roots, and each name belongs to the root that would load it', async () => {
  const app = appOver(['A.mjs', 'Plugin/Shadowed.mjs'])
    .addNamespaceRoot('App_Plugin_', folderOf(['P.mjs']), '.mjs')
    .addNamespaceRoot('Kit', folderOf(['K.mjs']), '.mjs');
  assert.deepEqual(await app.get('all:App_**$'), ['A.mjs', 'P.mjs']);
  assert.deepEqual(await app.get('all:**_*$'), ['A.mjs', 'P.mjs', 'K.mjs']);
});

test('a root that cannot be listed is an error only for the patterns that reach it', async () => {
  const app = () => appOver(['Job/A.mjs']).addNamespaceRoot('App_Far_', join(writeTree({}), 'absent'), '.mjs');
  assert.deepEqual(await app().get('all:App_Job_*$'), ['Job/A.mjs']);
  assert.deepEqual(await app().get('all:App_*$'), []);
  await failure(app().get('all:App_**$'), 'E_NOT_FOUND', /'App_Far_' is no folder/);
  await failure(app().get('all:Ap_Job_*$'), 'E_NO_ROOT', /Did you mean 'App_'/);
});

test('an old manifest hides no new member where the folder can be listed', async () => {
  const manifest = { version: 1, modules: {}, graph: {}, patterns: { 'App_*': ['App_Old'] } };
  assert.deepEqual(await appOver(['New.mjs', 'Old.mjs']).useManifest(manifest).get('all:App_*$'), [
    'New.mjs',
    'Old.mjs',
  ]);
});

test('many stars over a long name do not take exponential time', async () => {
  assert.deepEqual(await appOver([`${'a'.repeat(200)}.mjs`]).get(`all:App_${'*a'.repeat(50)}*b$`), []);
});

test(
  'a folder that cannot be read fails the pattern, with the cause',
  { skip: process.platform === 'win32' },
  async () => {
    const app = new Container().addNamespaceRoot('App_', join(writeTree({}), 'x'.repeat(300)), '.mjs');
    await failure(app.get('all:App_*$'), 'E_LOAD', /Cannot list the modules that match 'App_\*': ENAMETOOLONG/);
  },
);
