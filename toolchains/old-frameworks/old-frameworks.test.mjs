// Version 4 of each framework, and the oldest release of each version that `peerDependencies` allows.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { compareWithBare } from '../../test/servers/parity/compare.mjs';
import { tableFor as expressTable } from '../../test/servers/parity/express.mjs';
import { tableFor as fastifyTable } from '../../test/servers/parity/fastify.mjs';
import { applicationOn } from '../../test/servers/support.mjs';
import { installed, reportOf } from '../support/projects.mjs';

const cwd = await installed(new URL('./project/', import.meta.url));
const require = createRequire(join(cwd, 'main.mjs'));
const labelOf = (name) => `${name.split('-')[0]} ${require(`${name}/package.json`).version}`;
const versionsOf = (name) => [name, `${name}-4-oldest`, `${name}-5-oldest`];

test('latelink installs beside Express 4 and Fastify 4, and both adapters serve and refuse', async () => {
  const answers = await reportOf(process.execPath, [join(cwd, 'main.mjs')]);
  assert.deepEqual(answers, Array(2).fill(['hello Ann', 403]));
});

for (const name of versionsOf('fastify')) compareWithBare(labelOf(name), fastifyTable(require(name)));
for (const name of versionsOf('express')) compareWithBare(labelOf(name), expressTable(await applicationOn(name, cwd)));
