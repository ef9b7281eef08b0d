import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkout, succeed } from '../../support/files.mjs';

const scenario = (name, megabytes) =>
  succeed(process.execPath, [`--max-old-space-size=${megabytes}`, 'test/support/under-load.mjs', name], {
    cwd: checkout,
  });

const SCENARIOS = [
  ['a code of 1,024 characters links, and one more is refused', 'length', 32, 'ok E_LIMIT'],
  [
    'a chain 2,000 deep links with every lifetime, and one more is refused',
    'depth',
    64,
    'ok ok ok ok E_LIMIT E_LIMIT E_LIMIT',
  ],
  ['100,000 modules link, and one more is refused', 'modules', 512, 'ok E_LIMIT'],
  [
    '1,000,000 objects are built for one get, and one more is refused before any is',
    'objects',
    256,
    'ok 1000000 E_LIMIT E_LIMIT E_LIMIT E_LIMIT 0',
  ],
  ['200,000 scopes, opened and disposed, fit in 64 MB', 'scopes', 64, '200000'],
  ['1,000,000 $$ asked of the container fit in 64 MB', 'transients', 64, '1000000'],
  ['200,000 lazy $$ that need no disposal, each made by the last, fit in 32 MB', 'jobs', 32, '200000'],
  ['500,000 lazy calls fit in 32 MB', 'lazy', 32, '500000'],
];

for (const [title, name, megabytes, expected] of SCENARIOS) {
  test(title, async () => assert.equal((await scenario(name, megabytes)).trim(), expected));
}
