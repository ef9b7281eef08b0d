import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { browserTest, serve } from '../../support/browser.mjs';
import { latelink, needing, plain, problemsIn, project } from '../../support/cli.mjs';
import { checkout, succeed, writeTree } from '../../support/files.mjs';
import { entry, rolledUp } from './bundling.mjs';

const named = (name) => `export default () => ({ name: '${name}' });`;

const FILES = {
  'src/Handler/Main.mjs': `export default class {
    static __deps__ = ['all:App_Handler_*$', 'lazy:all:App_**_*.job$$', 'all:App_None_*$'];
    constructor(handlers, jobs, none) {
      this.names = async () => [...handlers, ...(await jobs()), ...none].map(({ name }) => name).join();
    }
  }`,
  'src/Handler/Pay.mjs': named('pay'),
  'src/Handler/Add.mjs': named('add'),
  'src/Handler/Add.test.mjs': named('test'),
  'src/Night/Purge.job.mjs': named('purge'),
  'src/Unused.mjs': plain,
};

const NAMES = "await (await container.get('App_Handler_Main$')).names()";

async function written(files, ...codes) {
  const folder = project(files);
  assert.equal((await latelink(folder, 'manifest', ...codes, '--out', 'manifest.mjs')).status, 0);
  return folder;
}

test('a bundle gets the members of its patterns from the manifest, and nothing else', async () => {
  const folder = await written({ ...FILES, 'entry.mjs': entry(`console.log(${NAMES});`) }, 'App_Handler_Main$');
  assert.doesNotMatch(readFileSync(join(folder, 'manifest.mjs'), 'utf8'), /Unused|\.test/);
  await rolledUp(folder);
  assert.equal(await succeed(process.execPath, [join(folder, 'out/entry.mjs')]), 'add,pay,purge\n');
});

browserTest('a browser gets the members of its patterns from the manifest', async (page, t) => {
  const folder = await written({ ...FILES, 'index.html': '<!doctype html><link rel="icon" href="data:,">' });
  const [origin, library] = [await serve(t, folder), await serve(t, checkout)];
  await page.goto(origin);
  await page.addScriptTag({
    type: 'module',
    content: `import Container from '${library}/src/index.mjs';
      import manifest from './manifest.mjs';
      const container = new Container().addNamespaceRoot('App_', './src/', '.mjs').useManifest(manifest);
      globalThis.names = ${NAMES};`,
  });
  await page.waitForFunction(() => globalThis.names);
  assert.equal(await page.evaluate(() => globalThis.names), 'add,pay,purge');
});

test('check and --check notice a manifest that a browser would follow to a wrong result', async () => {
  const files = { 'src/Main.mjs': needing({ steps: 'all:App_Step_*$', theme: 'optional:App_Theme$' }) };
  const folder = await written({ ...files, 'src/Step/One.mjs': plain, 'src/Step/Two.mjs': plain });
  const warnings = async () =>
    (await problemsIn(folder)).map(({ code, file, message }) => `${code} ${file} ${message}`);
  assert.deepEqual(await warnings(), []);
  rmSync(join(folder, 'src/Step/Two.mjs'));
  assert.deepEqual(await warnings(), [
    "W_STALE_MANIFEST manifest.mjs The manifest lists 'App_Step_Two' under 'App_Step_*', and there is no such module",
  ]);
  writeTree({ 'src/Step/New.mjs': plain, 'src/Theme.mjs': plain }, folder);
  assert.deepEqual(await warnings(), [
    "W_STALE_MANIFEST manifest.mjs The manifest says that 'App_Theme' is absent, but it exists",
    "W_STALE_MANIFEST manifest.mjs The manifest lacks 'App_Step_New', which 'App_Step_*' matches",
  ]);
  assert.equal((await latelink(folder, 'manifest', '--out', 'manifest.mjs', '--check')).status, 1);
});
