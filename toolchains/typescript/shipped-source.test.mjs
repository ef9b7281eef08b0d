// Projects in the style of @teqfw/cli take the source of their framework packages into their own type check.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { checkout, launch, writeTree } from '../../test/support/files.mjs';
import { installed } from '../support/projects.mjs';

test("the shipped source passes a project's own check, without strict and without Vite, Fastify or Express", async () => {
  const compilerOptions = {
    checkJs: true,
    noEmit: true,
    strict: false,
    skipLibCheck: true,
    module: 'nodenext',
    target: 'esnext',
    types: ['node'],
    typeRoots: [join(checkout, 'node_modules/@types')],
  };
  const include = ['node_modules/latelink/src', 'node_modules/latelink/types.d.ts'];
  const cwd = await installed(
    writeTree({ 'package.json': {}, 'jsconfig.json': { compilerOptions, include, exclude: [] } }),
  );
  const args = [join(checkout, 'node_modules/typescript/bin/tsc'), '-p', 'jsconfig.json', '--listFiles'];
  const { stdout } = await launch(process.execPath, args, { cwd }).finished;
  assert.match(stdout, /latelink\/src\/cli\/main\.mjs$/m);
  // The compiler also checks other packages' JavaScript that it meets, which is not ours to mend.
  assert.deepEqual(stdout.match(/^(?:node_modules\/latelink\/.*)?error TS.*/gm), null);
});
