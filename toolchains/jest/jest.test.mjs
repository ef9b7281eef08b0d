import assert from 'node:assert/strict';
import { before, test } from 'node:test';
import { launch } from '../../test/support/files.mjs';
import { REPORT, currentNode, installed, shop } from '../support/projects.mjs';

const JEST = 'node_modules/jest/bin/jest.js';

let cwd;
before(async () => (cwd = await installed(shop, new URL('./project/', import.meta.url))));

const run = (node, ...args) =>
  launch(node, args, { cwd, env: { NO_COLOR: '1', REPORT: JSON.stringify(REPORT) } }).finished;

for (const [title, node] of Object.entries({ 'this Node': process.execPath, 'the current Node': currentNode })) {
  test(`in ES-module mode on ${title}, the tests pass, and coverage counts what is only linked`, async () => {
    const { status, stdout, stderr } = await run(node, '--experimental-vm-modules', JEST, '--coverage');
    assert.equal(status, 0, stdout + stderr);
    assert.match(stderr, /Tests: +3 passed, 3 total/);
    assert.match(stdout, /Order\.mjs +\| +100/);
  });
}
