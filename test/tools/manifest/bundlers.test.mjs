import assert from 'node:assert/strict';
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { build, createLogger } from 'vite';
import { browserTest, serve } from '../../support/browser.mjs';
import { checkout, succeed } from '../../support/files.mjs';
import { latelink, project } from '../../support/cli.mjs';
import { entry, rolledUp } from './bundling.mjs';

/** A copy of an application with its manifest, and an entry whose container has no root. */
async function bundleable(source, code, files) {
  const folder = project(files);
  for (const name of ['src', 'latelink.config.mjs'])
    cpSync(join(checkout, source, name), join(folder, name), { recursive: true });
  assert.equal((await latelink(folder, 'manifest', code, '--out', 'manifest.mjs')).status, 0);
  return folder;
}

test('Rollup bundles the example from its manifest with no warning, and the bundle runs', async () => {
  const folder = await bundleable('examples/word-count', 'App_Cli_Main$', {
    'entry.mjs': entry("await (await container.get('App_Cli_Main$')).run(process.argv[2]);"),
  });
  await rolledUp(folder);
  assert.match(
    await succeed(process.execPath, [join(folder, 'out/entry.mjs'), join(checkout, 'examples/word-count/texts')]),
    /^2 files, 55 words/,
  );
});

test('what is lazy becomes a chunk that the rest runs without', async () => {
  const folder = await bundleable('test/tools/manifest/fixtures/manifest-v1', 'App_Main$', {
    'entry.mjs': entry(
      "const main = await container.get('App_Main$');\nconsole.log('linked', await main.describe().then(({ report }) => report, ({ code }) => code));",
    ),
  });
  const output = await rolledUp(folder);
  const run = () => succeed(process.execPath, [join(folder, 'out/entry.mjs')]);
  assert.equal(await run(), 'linked report\n');
  rmSync(join(folder, 'out', output.find(({ name }) => name === 'Report').fileName));
  assert.equal(await run(), 'linked E_LOAD\n');
});

browserTest('Vite bundles the example page from its manifest with no warning, and the page works', async (page, t) => {
  const folder = await bundleable('examples/word-count', 'App_Page_Main$', {
    'index.html':
      '<!doctype html><meta charset="utf-8"><textarea>tide tide boats</textarea><pre></pre><script type="module" src="./entry.mjs"></script>',
    'entry.mjs': entry(
      "(await container.get('App_Page_Main$')).mount(document.querySelector('textarea'), document.querySelector('pre'));",
    ),
  });
  const warnings = [];
  const note = (message) => warnings.push(message);
  await build({
    root: folder,
    configFile: false,
    logLevel: 'warn',
    customLogger: { ...createLogger('warn'), warn: note, warnOnce: note, error: note },
  });
  assert.deepEqual(warnings, []);
  await page.goto(await serve(t, join(folder, 'dist')));
  assert.match(await page.locator('pre:not(:empty)').innerText(), /^3 words\ntide +█+ 2/);
});
