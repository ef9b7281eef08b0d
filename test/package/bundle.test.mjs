import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { parse } from 'acorn';
import { rollup } from 'rollup';
import { portable as config } from '../../rollup.config.mjs';
import { checkout, writeTree } from '../support/files.mjs';

const MAX_GZIPPED_BYTES = 31_000;

test('the core bundle stays within its size', () => {
  const { length } = gzipSync(readFileSync(join(checkout, 'dist/esm.js')), { level: 9 });
  assert.ok(length <= MAX_GZIPPED_BYTES, `dist/esm.js is ${length} bytes gzipped`);
});

test('the bundles, and every source file that a page loads at once, parse as ES2022', () => {
  parse(readFileSync(join(checkout, 'dist/umd.js'), 'utf8'), { ecmaVersion: 2022 });
  const entries = [
    'dist/esm.js',
    'src/index.mjs',
    'src/testing.mjs',
    'src/wrappers/index.mjs',
    'src/compat/v1/index.mjs',
  ];
  const files = new Set(entries.map((entry) => join(checkout, entry)));
  for (const file of files) {
    const { body } = parse(readFileSync(file, 'utf8'), { ecmaVersion: 2022, sourceType: 'module', sourceFile: file });
    for (const { source } of body) if (source) files.add(join(file, '..', source.value));
  }
  assert.ok(files.has(join(checkout, 'src/hosts/browser/native.mjs')));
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
