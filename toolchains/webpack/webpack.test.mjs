import assert from 'node:assert/strict';
import { join } from 'node:path';
import { before, test } from 'node:test';
import { browserTest } from '../../test/support/browser.mjs';
import { reportInPage } from '../support/page.mjs';
import { REPORT, buildAlone, installed, reportOf, shop } from '../support/projects.mjs';

let dist;
before(async () => {
  const cwd = await installed(shop, new URL('./project/', import.meta.url));
  await buildAlone(cwd);
  dist = join(cwd, 'dist');
});

for (const bundle of ['node/main.cjs', 'module/main.mjs']) {
  test(`${bundle} runs without its sources, and takes the alias that its environment chooses`, async () => {
    const run = (env) => reportOf(process.execPath, [join(dist, bundle)], { env });
    assert.deepEqual(await run(), REPORT);
    assert.deepEqual(await run({ SMTP_URL: 'set' }), { ...REPORT, mailer: 'smtp' });
  });
}

browserTest('the bundle for the web runs without its sources, and asks for nothing that is absent', async (page, t) => {
  const outcome = await reportInPage(page, t, dist, '<script src="web/main.js"></script>');
  assert.deepEqual(outcome, { report: REPORT, missing: [], loads: 1 });
});
