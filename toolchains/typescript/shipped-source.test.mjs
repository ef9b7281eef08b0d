// Projects in the style of @teqfw/cli take the source of their framework packages into their own type check.
import { join } from 'node:path';
import { test } from 'node:test';
import { checkout, succeed, writeTree } from '../../test/support/files.mjs';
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
    maxNodeModuleJsDepth: 0,
  };
  const include = ['node_modules/latelink/src', 'node_modules/latelink/types.d.ts'];
  const cwd = await installed(
    writeTree({ 'package.json': {}, 'jsconfig.json': { compilerOptions, include, exclude: [] } }),
  );
  await succeed(process.execPath, [join(checkout, 'node_modules/typescript/bin/tsc'), '-p', 'jsconfig.json'], { cwd });
});
