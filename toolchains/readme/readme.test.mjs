// The README's two ways to install, each followed by its example, in an empty folder outside the checkout.
import assert from 'node:assert/strict';
import { cpSync, existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { assertPrints, blocksOf } from '../../test/docs/pages.mjs';
import { copyOfCheckout } from '../../test/support/consumer.mjs';
import { succeed, writeTree } from '../../test/support/files.mjs';
import { tarball } from '../support/projects.mjs';

const [module, root, commands] = blocksOf('README.md');
const [fromTarball, fromGit] = commands.source.split('\n');

async function assertInstalls(command, cwd) {
  writeTree({ 'package.json': {}, [module.file]: module.source, 'main.mjs': root.source }, cwd);
  const [npm, ...args] = command.split(' ');
  await succeed(npm, args, { cwd, env: { npm_config_prefer_offline: 'true', npm_config_audit: 'false' } });
  await assertPrints('node main.mjs', root.source, { cwd });
  assert.ok(existsSync(join(cwd, 'node_modules/latelink/dist/esm.js')));
  assert.match(await succeed('npx', ['--no', '--', 'latelink', '--help'], { cwd }), /check/);
}

test('the tarball installs, and the example runs', async () => {
  const cwd = writeTree({});
  cpSync(await tarball(), join(cwd, basename(await tarball())));
  await assertInstalls(fromTarball, cwd);
});

test('a git URL installs and builds the bundles, and the example runs', async () => {
  const repository = await copyOfCheckout();
  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  const git = (...args) =>
    succeed('git', [...settings.flatMap((setting) => ['-c', setting]), ...args], { cwd: repository });
  await git('init', '-q');
  await git('add', '.');
  await git('commit', '-qm', 'snapshot');
  await assertInstalls(fromGit.replace(/https:.*/, pathToFileURL(repository)), writeTree({}));
});
