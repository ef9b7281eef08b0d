// project/ is a service as awilix users write it, after its move to latelink. Taking the `__deps__` lines out again
// gives the service as it was.
import assert from 'node:assert/strict';
import { readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, test } from 'node:test';
import { succeed } from '../../test/support/files.mjs';
import { copied, installed } from '../support/projects.mjs';

let moved;
before(async () => (moved = await installed(new URL('./project/', import.meta.url))));

async function assertPasses(cwd, ROOT) {
  const printed = await succeed(process.execPath, ['--test', '--test-reporter=tap', 'library.spec.js'], {
    cwd,
    env: { ROOT },
  });
  assert.match(printed, /^# pass 5$/m);
}

test('without its __deps__ lines and without latelink, the service passes its tests on awilix', async () => {
  const original = copied(moved);
  const files = readdirSync(join(original, 'src'), { recursive: true }).filter((file) => file.endsWith('.js'));
  assert.equal(files.length, 26);
  for (const file of files.map((name) => join(original, 'src', name))) {
    const text = readFileSync(file, 'utf8').replace(/^ {2}static __deps__ = \[[^\]]*\];\n/m, '');
    assert.doesNotMatch(text, /__deps__|__link__|latelink|App_/, file);
    writeFileSync(file, text);
  }
  rmSync(join(original, 'node_modules/latelink'), { recursive: true });
  await assertPasses(original, 'awilix');
});

test('the same tests pass with both containers side by side', () => assertPasses(moved, 'both'));

test('the same tests pass on latelink', () => assertPasses(moved, 'latelink'));

test('check finds nothing wrong with the moved service', async () => {
  const args = ['node_modules/latelink/src/cli/main.mjs', 'check', '--strict'];
  assert.match(await succeed(process.execPath, args, { cwd: moved }), /No problems/);
});
