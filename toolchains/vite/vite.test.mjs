import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { before } from 'node:test';
import { browserTest, serve } from '../../test/support/browser.mjs';
import { checkout } from '../../test/support/files.mjs';
import { reportAt } from '../support/page.mjs';
import { REPORT, build, freePort, installed, shop, started } from '../support/projects.mjs';

const project = new URL('./project/', import.meta.url);

let cwd;
before(async () => {
  cwd = await installed(shop, project);
  // A second project, which finds the same packages.
  cpSync(join(checkout, 'examples/react-page'), join(cwd, 'react-page'), { recursive: true });
  cpSync(join(cwd, 'package.json'), join(cwd, 'react-page/package.json'));
});

async function developmentServer(t, root) {
  const port = await freePort();
  const args = [join(cwd, 'node_modules/vite/bin/vite.js'), '--host', '127.0.0.1', '--port', port];
  await started(t, `http://127.0.0.1:${port}/@vite/client`, process.execPath, args, { cwd: root });
  return `http://127.0.0.1:${port}`;
}

async function servedBuild(t, root) {
  await build(root);
  return serve(t, join(root, 'dist'));
}

for (const [title, served] of Object.entries({ 'the development server': developmentServer, 'a build': servedBuild })) {
  browserTest(`${title} links the shop with no manifest, and asks for nothing that is absent`, async (page, t) => {
    assert.deepEqual(await reportAt(page, await served(t, cwd)), { report: REPORT, missing: [], loads: 1 });
  });

  browserTest(`${title} runs the React example, with its lazy link`, async (page, t) => {
    await page.goto(await served(t, join(cwd, 'react-page')));
    for (const name of ['Add Assam', 'Check out']) await page.getByRole('button', { name }).click();
    assert.match(await page.getByLabel('Receipt').textContent(), /^1 × Assam +€4\.50/);
  });
}
