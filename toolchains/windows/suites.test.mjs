// The tests of paths, discovery and the commands that `npm test` runs, here on node.exe. LATELINK_WINDOWS_TESTS
// names other files to run, with spaces between them.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkout } from '../../test/support/files.mjs';
import { onWindows } from './wine.mjs';

// Each start of a command takes seconds under Wine, so most commands have one test each, in commands.test.mjs.
const FILES = process.env.LATELINK_WINDOWS_TESTS?.split(' ') ?? [
  'hosts/node/files',
  'hosts/node/host',
  'hosts/node/order',
  'hosts/node/require-importer',
  'core/files/listing',
  'compat/discovery',
  'tools/manifest/manifest',
  'tools/rename/verifying',
  'tools/run/process',
  'tools/lsp/protocol',
];

const FLAGS = ['--import=./toolchains/windows/preload.mjs', '--test-reporter=./toolchains/windows/reporter.mjs'];

for (const file of FILES) {
  test(`test/${file}.test.mjs passes on Windows`, async (t) => {
    const { status, output } = await onWindows(checkout, 'node.exe', ...FLAGS, `test/${file}.test.mjs`);
    const results = [...output.matchAll(/^RESULT (.*)$/gm)].map((match) => JSON.parse(match[1]));
    for (const { name, skip, failure } of results) await t.test(name, { skip }, () => assert.ok(!failure, failure));
    assert.ok(
      results.some(({ skip }) => !skip),
      output,
    );
    assert.equal(status, results.some(({ failure }) => failure) ? 1 : 0, output);
  });
}
