import assert from 'node:assert/strict';
import { join } from 'node:path';
import { browserTest, serve } from '../support/browser.mjs';
import { succeed, writeTree } from '../support/files.mjs';
import { announcedIn, blocksOf, read, scratchApp } from './pages.mjs';

function appOf(page) {
  const files = blocksOf(page).filter(({ file }) => file);
  return writeTree(Object.fromEntries(files.map(({ file, source }) => [file, source])), scratchApp());
}

async function shownAt(page, url) {
  await page.goto(url);
  await page.waitForFunction(() => document.body.innerText);
  return page.evaluate(() => document.body.innerText);
}

browserTest("the guide's page shows what it says", async (page, t) => {
  const guide = 'docs/guide/7-browser.md';
  assert.deepEqual([await shownAt(page, await serve(t, appOf(guide)))], announcedIn(read(guide)));
});

browserTest("the recipe's second release is shown, though the first is cached for ever", async (page, t) => {
  const cwd = appOf('docs/recipes.md');
  const release = (version) => succeed(process.execPath, ['release.mjs', version], { cwd });
  const onRequest = (path, response) =>
    response.setHeader('cache-control', path === '/' ? 'no-cache' : 'max-age=31536000, immutable');
  const origin = await serve(t, join(cwd, 'public'), { onRequest });

  await release('1.0.0');
  assert.equal(await shownAt(page, origin), 'first release');
  writeTree({ 'web/Page.mjs': "export default () => document.body.append('second release');" }, cwd);
  await release('1.0.1');
  assert.equal(await shownAt(page, origin), 'second release');
});
