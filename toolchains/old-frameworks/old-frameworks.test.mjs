import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { installed, reportOf } from '../support/projects.mjs';

test('latelink installs beside Express 4 and Fastify 4, and both adapters serve and refuse', async () => {
  const cwd = await installed(new URL('./project/', import.meta.url));
  const answers = await reportOf(process.execPath, [join(cwd, 'main.mjs')]);
  assert.deepEqual(answers, Array(2).fill(['hello Ann', 403]));
});
