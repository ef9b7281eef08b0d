import assert from 'node:assert/strict';
import { cpSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { before } from 'node:test';
import { browserTest } from '../../test/support/browser.mjs';
import { writeTree } from '../../test/support/files.mjs';
import { REPORT, build, copied, freePort, installed, shop, started } from '../support/projects.mjs';

let cwd;
before(async () => (cwd = await installed(shop, new URL('./project/', import.meta.url))));

for (const [bundler, script] of Object.entries({ Turbopack: 'build', webpack: 'build:webpack' })) {
  browserTest(
    `built by ${bundler}, a route and both kinds of component link from the traced files alone`,
    async (page, t) => {
      // Under CI, Next.js warns of a missing cache folder, whatever it builds.
      mkdirSync(join(cwd, '.next/cache'), { recursive: true });
      await build(cwd, script);
      const deployed = copied(join(cwd, '.next/standalone'));
      cpSync(join(cwd, '.next/static'), join(deployed, '.next/static'), { recursive: true });
      // The bundles know where they were built.
      const [home, away] = [cwd, join(writeTree({}), 'away')];
      renameSync(home, away);
      t.after(() => renameSync(away, home));

      const port = await freePort();
      const origin = `http://127.0.0.1:${port}`;
      const env = { PORT: port, HOSTNAME: '127.0.0.1', NEXT_TELEMETRY_DISABLED: '1' };
      await started(t, origin, process.execPath, ['server.js'], { cwd: deployed, env });
      assert.deepEqual(await (await fetch(`${origin}/api`)).json(), REPORT);
      for (const path of ['/', '/client']) {
        await page.goto(origin + path);
        assert.deepEqual(JSON.parse(await page.locator('pre').textContent()), REPORT);
      }
    },
  );
}
