import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { APP, INSTALL, LINKED, copyOfCheckout } from '../../test/support/consumer.mjs';
import { succeed, writeTree } from '../../test/support/files.mjs';

test('a git URL installs, builds the bundles and works', async () => {
  const repository = await copyOfCheckout();
  const git = (...args) =>
    succeed(
      'git',
      ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false', ...args],
      { cwd: repository },
    );
  await git('init', '-q');
  await git('add', '.');
  await git('commit', '-qm', 'snapshot');
  const consumer = writeTree(APP);
  await succeed('npm', [...INSTALL, `git+${pathToFileURL(repository)}`], {
    cwd: consumer,
    env: { npm_config_prefer_offline: 'true' },
  });
  assert.equal(await succeed(process.execPath, ['root.mjs'], { cwd: consumer }), LINKED);
  assert.ok(existsSync(join(consumer, 'node_modules/latelink/dist/esm.js')));
});
