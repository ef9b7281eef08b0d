import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ESLint } from 'eslint';
import { objectionTo, typeImportsIn } from '../../scripts/layers.mjs';
import { checkout } from '../support/files.mjs';

test('ESLint refuses an import that points up the layers, or past the seam', async () => {
  const eslint = new ESLint({ cwd: checkout });
  const objections = async (filePath, text) =>
    (await eslint.lintText(text, { filePath }))[0].messages.map(({ message }) => message).join('\n');

  assert.equal(await objections('src/core/runtime/x.mjs', "import '../plan/graph.mjs';"), '');
  assert.match(await objections('src/core/plan/x.mjs', "import '../runtime/build.mjs';"), /is below/);
  assert.match(await objections('src/core/base/x.mjs', "/** @import { Edge } from '../plan/types.js' */"), /is below/);
  assert.match(
    await objections('src/node/x.mjs', "await import('../core/plan/graph.mjs');"),
    /through src\/core\/seam/,
  );
  assert.match(await objections('src/other/x.mjs', "export * from '../node/run.mjs';"), /no place among the layers/);
});

test('the declaration files, which ESLint does not read, keep the order of the layers', () => {
  const files = readdirSync(join(checkout, 'src'), { recursive: true })
    .filter((name) => name.endsWith('.d.ts'))
    .map((name) => join(checkout, 'src', name));
  const imports = files.flatMap((file) => typeImportsIn(readFileSync(file, 'utf8')).map((from) => [file, from]));
  assert.ok(imports.length > files.length);
  assert.deepEqual(
    imports.filter(([file, from]) => objectionTo(file, from)),
    [],
  );
});
