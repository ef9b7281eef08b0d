import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { REPORT, buildAlone, freePort, installed, shop, started } from '../support/projects.mjs';

test('one container serves simultaneous requests in workerd, with and without nodejs_compat', async (t) => {
  const cwd = await installed(shop, new URL('./project/', import.meta.url));
  const workerd = join(cwd, 'workerd');
  await buildAlone(cwd, () => cpSync(createRequire(join(cwd, 'package.json'))('workerd').default, workerd));
  const addresses = { plain: `127.0.0.1:${await freePort()}`, compatible: `127.0.0.1:${await freePort()}` };
  const sockets = Object.entries(addresses).map(([name, address]) => `--socket-addr=${name}=${address}`);
  await started(t, `http://${addresses.plain}`, workerd, ['serve', 'config.capnp', ...sockets], { cwd });
  for (const address of Object.values(addresses)) {
    const answers = await Promise.all([1, 2, 3].map(async () => (await fetch(`http://${address}`)).json()));
    assert.deepEqual(answers, [REPORT, REPORT, REPORT]);
  }
});
