import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { rollup } from 'rollup';
import { portable as config } from '../../rollup.config.mjs';
import { checkout, writeTree } from '../support/files.mjs';

const MAX_GZIPPED_BYTES = 22_200;

test('the core bundle stays within its size', () => {
  const { length } = gzipSync(readFileSync(join(checkout, 'dist/esm.js')), { level: 9 });
  assert.ok(length <= MAX_GZIPPED_BYTES, `dist/esm.js is ${length} bytes gzipped`);
});

test('the bundle build fails when Node code or a package is reachable', async () => {
  for (const source of [
    "import 'node:fs';",
    "export const later = () => import('acorn');",
    "import './node/host.mjs';",
  ]) {
    const input = join(
      writeTree({ 'index.mjs': "export * from './inner.mjs';", 'inner.mjs': source, 'node/host.mjs': '' }),
      'index.mjs',
    );
    await assert.rejects(rollup({ input, plugins: config.plugins }), /not part of the portable core/);
  }
});
