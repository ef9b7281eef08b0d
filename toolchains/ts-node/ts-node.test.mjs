import assert from 'node:assert/strict';
import { before, test } from 'node:test';
import { succeed } from '../../test/support/files.mjs';
import { currentNode, installed, reportOf } from '../support/projects.mjs';

let cwd;
before(async () => (cwd = await installed(new URL('./project/', import.meta.url))));

for (const [title, node] of Object.entries({ 'this Node': process.execPath, 'the current Node': currentNode })) {
  test(`on ${title}, ts-node checks and runs a CommonJS service, whose linked modules are the imported ones`, async () => {
    const report = await reportOf(node, ['node_modules/ts-node/dist/bin.js', 'main.ts'], { cwd });
    assert.deepEqual(report, { cents: 150, currency: 'EUR', oneInstance: [true, true] });
  });
}

test('check accepts what ts-node accepts', async () => {
  const args = ['node_modules/latelink/src/cli/main.mjs', 'check', '--strict'];
  assert.match(await succeed(process.execPath, args, { cwd }), /No problems/);
});
