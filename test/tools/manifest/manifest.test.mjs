import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import Container from 'latelink';
import { browserTest, serve } from '../../support/browser.mjs';
import { checkout, writeTree } from '../../support/files.mjs';
import { config, latelink, needing, plain, project } from '../../support/cli.mjs';

const fixture = join(checkout, 'test/tools/manifest/fixtures/manifest-v1');

/** Writes the manifest of `App_Main$`, and gives it with a count of the calls of its imports. */
async function manifestOf(folder) {
  assert.equal((await latelink(folder, 'manifest', 'App_Main$', '--out', 'manifest.mjs')).status, 0);
  const { default: manifest } = await import(pathToFileURL(join(folder, 'manifest.mjs')));
  const requested = new Set();
  const modules = Object.fromEntries(
    Object.entries(manifest.modules).map(([name, load]) => [name, () => requested.add(name) && load()]),
  );
  return { manifest: { ...manifest, modules }, requested };
}

const rooted = (folder) => new Container().addNamespaceRoot('App_', join(folder, 'src'), '.mjs');

test('a manifest written in version 1 of the format still opens, with no root at all', async () => {
  const { default: manifest } = await import('./fixtures/manifest-v1/manifest.mjs');
  const main = await new Container().contribute('App_Steps', 'App_Step$$').useManifest(manifest).get('App_Main$');
  assert.deepEqual(await main.describe(), { steps: ['a/b'], cache: undefined, report: 'report' });
});

test('the command writes exactly that file and what is absent, from any folder', async () => {
  const copy = writeTree({});
  cpSync(fixture, copy, { recursive: true });
  rmSync(join(copy, 'manifest.mjs'));
  assert.equal(
    (await latelink(join(copy, 'src'), 'manifest', 'App_Main$', '--out', '../manifest.mjs')).stdout,
    'Wrote ../manifest.mjs\n',
  );
  assert.equal(
    readFileSync(join(copy, 'manifest.mjs'), 'utf8'),
    readFileSync(join(fixture, 'manifest.mjs'), 'utf8')
      .replaceAll('\r\n', '\n')
      .replace(/^};/m, '  absent: ["App_Cache"],\n};'),
  );
  assert.equal((await latelink(copy, 'manifest', 'App_Main$', '--out', 'manifest.mjs', '--check')).status, 0);
  assert.equal((await latelink(copy, 'manifest', 'App_Step$', '--out', 'manifest.mjs', '--check')).status, 1);
});

test('a manifest of another version is refused, and both versions are named', () => {
  assert.throws(() => new Container().useManifest({ version: 2, modules: {}, graph: {} }), {
    code: 'E_CONFIG',
    message: /version 1; this one has version 2/,
  });
});

test('no manifest is written for codes that do not link', async () => {
  const folder = project({ 'src/Main.mjs': needing({ a: 'lazy:App_Gone$' }) });
  const { status, stderr } = await latelink(folder, 'manifest', 'App_Main$', '--out', 'manifest.mjs');
  assert.deepEqual([status, existsSync(join(folder, 'manifest.mjs'))], [1, false]);
  assert.match(stderr, /E_NOT_FOUND[^]*No manifest was written: 1 error/);
});

test('a stale manifest links by the real __deps__, whether a module was added, dropped, deleted or moved', async () => {
  const folder = project({
    'src/Main.mjs': needing({ dropped: 'App_Dropped$', deleted: 'App_Deleted$', moved: 'Lib_Moved$' }),
    'latelink.config.mjs': config(".addNamespaceRoot('Lib_', './before', '.mjs')"),
    'src/Dropped.mjs': "export default () => { throw new Error('built'); };",
    'src/Deleted.mjs': plain,
    'before/Moved.mjs': "export default () => 'moved';",
  });
  const { manifest } = await manifestOf(folder);
  writeTree(
    {
      'src/Main.mjs': needing({ added: 'App_Added$', deleted: 'optional:App_Deleted$', moved: 'Lib_Moved$' }),
      'src/Added.mjs': "export default () => 'added';",
    },
    folder,
  );
  rmSync(join(folder, 'src/Deleted.mjs'));
  renameSync(join(folder, 'before'), join(folder, 'after'));
  const main = await rooted(folder)
    .addNamespaceRoot('Lib_', join(folder, 'after'), '.mjs')
    .useManifest(manifest)
    .get('App_Main$');
  assert.deepEqual(main, { added: 'added', deleted: undefined, moved: 'moved' });
  await assert.rejects(new Container().useManifest(manifest).get('App_Main$'), {
    code: 'E_NO_ROOT',
    message: /App_Added/,
  });
});

test('what is mocked, provided, aliased or lazy is not requested', async () => {
  const folder = project({
    'src/Main.mjs': needing({
      a: 'App_Mocked$',
      b: 'App_Whole__value',
      c: 'App_Provided$',
      d: 'App_Aliased$',
      e: 'lazy:App_Late$',
    }),
    'src/Mocked.mjs': needing({ below: 'App_Below$' }),
    'src/Whole.mjs': 'export const value = 0;',
    'src/Provided.mjs': needing({ below: 'App_Below$' }),
    ...Object.fromEntries(
      ['Below', 'Aliased', 'Late', 'Other'].map((name) => [`src/${name}.mjs`, `export default () => '${name}';`]),
    ),
  });
  const { manifest, requested } = await manifestOf(folder);
  const main = await rooted(folder)
    .useManifest(manifest)
    .enableTestMode()
    .register('App_Mocked$', 1)
    .register('App_Whole', { value: 2 })
    .provide('App_Provided$', { value: 3 })
    .alias('App_Aliased', 'App_Other')
    .get('App_Main$');
  assert.deepEqual([main.a, main.b, main.c, main.d, [...requested]], [1, 2, 3, 'Other', ['App_Main']]);
  assert.deepEqual([await main.e(), [...requested]], ['Late', ['App_Main', 'App_Late']]);
});

test('packages are imported by name where that finds them, and odd folder names survive', async () => {
  const installed = (path, value) => ({
    [`${path}/package.json`]: { main: 'index.mjs' },
    [`${path}/index.mjs`]: `export const value = '${value}';`,
  });
  const files = {
    'latelink.config.mjs': config(".addNamespaceRoot('Odd_', './a #1 100% é', '.mjs')"),
    'src/Main.mjs': needing({ top: 'npm:top__value', odd: 'Odd_Part$' }),
    'a #1 100% é/Part.mjs': needing({ nested: 'npm:nested__value' }),
    ...installed('node_modules/top', 'top'),
    ...installed('a #1 100% é/node_modules/nested', 'nested'),
  };
  const folder = project(files);
  const { manifest } = await manifestOf(folder);
  assert.deepEqual(await new Container().useManifest(manifest).get('App_Main$'), {
    top: 'top',
    odd: { nested: 'nested' },
  });
  assert.match(readFileSync(join(folder, 'manifest.mjs'), 'utf8'), /import\("top"\)/);

  writeTree(
    {
      'src/Main.mjs': needing({ nested: 'npm:nested', odd: 'Odd_Part$' }),
      ...installed('node_modules/nested', 'other'),
    },
    folder,
  );
  assert.match(
    (await latelink(folder, 'manifest', 'App_Main$', '--out', 'manifest.mjs')).stderr,
    /'npm:nested' is installed in two versions/,
  );
});

browserTest('a browser requests a chain thirty modules deep in one wave', async (page, t) => {
  const DEPTH = 30;
  const folder = project({
    ...Object.fromEntries(
      Array.from({ length: DEPTH }, (_, index) => [
        `src/${index ? `M${index}` : 'Main'}.mjs`,
        needing(index < DEPTH - 1 ? { next: `App_M${index + 1}$` } : { late: 'lazy:App_Late$' }),
      ]),
    ),
    'src/Late.mjs': "export default () => 'late';",
    'index.html': '<!doctype html><link rel="icon" href="data:,">',
  });
  await latelink(folder, 'manifest', 'App_Main$', '--out', 'manifest.mjs');
  // No module is answered until all have been asked for, so anything but one wave never ends.
  // The page is intercepted because HTTP/1.1 would keep only six requests open.
  const held = [];
  await page.route('**/src/*.mjs', (route) => {
    if (!route.request().url().startsWith(origin)) return route.continue();
    held.push(route);
    if (held.length >= DEPTH) for (const waiting of held.slice(held.length > DEPTH ? -1 : 0)) waiting.continue();
  });
  const [origin, library] = [await serve(t, folder), await serve(t, checkout)];
  await page.goto(origin);
  await page.addScriptTag({
    type: 'module',
    content: `
    import Container from '${library}/src/index.mjs';
    import manifest from './manifest.mjs';
    globalThis.main = await new Container().addNamespaceRoot('App_', './src/', '.mjs').useManifest(manifest).get('App_Main$');`,
  });
  await page.waitForFunction(() => globalThis.main);
  assert.equal(held.length, DEPTH);
  assert.equal(
    await page.evaluate(() => {
      let link = globalThis.main;
      while (link.next) link = link.next;
      return link.late();
    }),
    'late',
  );
  assert.equal(held.length, DEPTH + 1);
});
