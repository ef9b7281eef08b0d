import assert from 'node:assert/strict';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { before, test } from 'node:test';
import { succeed } from '../../test/support/files.mjs';
import { REPORT, copied, shop, tarball } from '../support/projects.mjs';

const YARN = fileURLToPath(new URL('./node_modules/@yarnpkg/cli-dist/bin/yarn.js', import.meta.url));

let yarn;
before(async () => {
  const cwd = copied(shop, new URL('./project/', import.meta.url));
  const registry = (await succeed('npm', ['config', 'get', 'registry'])).trim();
  const env = { YARN_NPM_REGISTRY_SERVER: registry, YARN_ENABLE_IMMUTABLE_INSTALLS: 'false', NO_COLOR: '1' };
  yarn = (...args) => succeed(process.execPath, [YARN, ...args], { cwd, env });
  cpSync(await tarball(), join(cwd, 'latelink.tgz'));
  await yarn('add', 'latelink@file:./latelink.tgz');
  assert.deepEqual(
    ['.pnp.cjs', 'node_modules'].map((name) => existsSync(join(cwd, name))),
    [true, false],
  );
});

test('the library links packages that lie in archives', async () => {
  assert.deepEqual(JSON.parse(await yarn('node', 'unbundled.mjs')), REPORT);
});

test('the command checks the project, and writes a manifest that runs', async () => {
  assert.match(await yarn('latelink', 'check', '--strict'), /no problems/i);
  await yarn('latelink', 'manifest', '--out', 'manifest.mjs');
  assert.deepEqual(JSON.parse(await yarn('node', 'main.mjs')), REPORT);
});
