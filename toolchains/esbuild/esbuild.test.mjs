import assert from 'node:assert/strict';
import { join } from 'node:path';
import { before, test } from 'node:test';
import { browserTest } from '../../test/support/browser.mjs';
import { reportInPage } from '../support/page.mjs';
import { REPORT, buildAlone, installed, reportOf, shop } from '../support/projects.mjs';

let dist, unbundled;
before(async () => {
  const cwd = await installed(shop, new URL('./project/', import.meta.url));
  await buildAlone(cwd, async () => (unbundled = await reportOf(process.execPath, [join(cwd, 'main.mjs')])));
  dist = join(cwd, 'dist');
});

test('the entry also runs unbundled, from any folder', () => assert.deepEqual(unbundled, REPORT));

test('an ES module and a CommonJS file run without their sources', async () => {
  for (const bundle of ['main.mjs', 'main.cjs'])
    assert.deepEqual(await reportOf(process.execPath, [join(dist, bundle)]), REPORT);
});

browserTest('minified chunks run in a page', async (page, t) => {
  const outcome = await reportInPage(page, t, dist, '<script type="module" src="web/main.js"></script>');
  assert.deepEqual(outcome, { report: REPORT, missing: [], loads: 1 });
});
