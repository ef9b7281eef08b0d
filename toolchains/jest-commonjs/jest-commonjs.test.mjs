import assert from 'node:assert/strict';
import { before, test } from 'node:test';
import { launch } from '../../test/support/files.mjs';
import { currentNode, installed } from '../support/projects.mjs';

const [service, tests] = ['../ts-node/project/', './project/'].map((path) => new URL(path, import.meta.url));

let cwd;
before(async () => (cwd = await installed(service, tests)));

for (const [title, node] of Object.entries({ 'this Node': process.execPath, 'the current Node': currentNode })) {
  test(`in Jest's default mode on ${title}, the tests pass, and coverage counts what is only linked`, async () => {
    const args = ['node_modules/jest/bin/jest.js', '--coverage'];
    const { status, stdout, stderr } = await launch(node, args, { cwd, env: { NO_COLOR: '1' } }).finished;
    assert.equal(status, 0, stdout + stderr);
    assert.match(stderr, /Tests: +4 passed, 4 total/);
    assert.match(stdout, /Prices\.ts +\| +100/);
  });
}
