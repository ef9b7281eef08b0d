import { join } from 'node:path';
import { test } from 'node:test';
import { checkout } from '../../test/support/files.mjs';
import { NODE_FORMS, TOOL_FORMS, checkRenames } from '../../test/tools/rename/generated.mjs';

const bun = join(checkout, '.ci/runtimes/node_modules/.bin/bun');

test('after any rename a project runs on Node as before, or the place is listed', () =>
  checkRenames({ runtime: process.execPath, ext: '.js', forms: NODE_FORMS, numRuns: 25 }));

test('so does a TypeScript project with paths, whose imports Bun resolves', () =>
  checkRenames({ runtime: bun, ext: '.ts', forms: [...NODE_FORMS, ...TOOL_FORMS], numRuns: 25 }));
