import assert from 'node:assert/strict';
import { test } from 'node:test';
import { REPORT, currentNode, installed, reportOf, shop } from '../support/projects.mjs';

test("tsx links TypeScript that Node cannot strip, and 'paths' hold in imports and in npm: codes", async () => {
  const cwd = await installed(shop, new URL('./project/', import.meta.url));
  for (const node of [process.execPath, currentNode]) {
    const report = await reportOf(node, ['node_modules/tsx/dist/cli.mjs', 'main.ts'], { cwd });
    assert.deepEqual(report, { ...REPORT, oneInstance: [true, true] });
  }
});
