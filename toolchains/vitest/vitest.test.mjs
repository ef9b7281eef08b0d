import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, test } from 'node:test';
import { launch, writeTree } from '../../test/support/files.mjs';
import { REPORT, addLatelink, copied, currentNode, renameLibrary, shop } from '../support/projects.mjs';

const [project, current] = ['./project/', './current/'].map((path) => new URL(path, import.meta.url));

const SETUPS = {
  'Vitest 4': { node: process.execPath, sources: [shop, project], name: 'latelink' },
  'Vitest 5, with latelink installed as @teqfw/di': {
    node: currentNode,
    sources: [shop, project, current],
    name: '@teqfw/di',
  },
};

/** The names of the test files that a stretch of output tells of. */
const filesIn = (output) => [...new Set(output.match(/(?<=test\/)\w+(?=\.spec)/g))].sort();

for (const [title, { node, sources, name }] of Object.entries(SETUPS)) {
  describe(title, () => {
    let cwd;
    before(async () => {
      cwd = copied(...sources);
      renameLibrary(cwd, name);
      await addLatelink(cwd, name);
    });

    const vitest = (...args) =>
      launch(node, ['node_modules/vitest/vitest.mjs', '--reporter=verbose', ...args], {
        cwd,
        timeout: 60_000,
        env: { NO_COLOR: '1', REPORT: JSON.stringify(REPORT) },
      });

    test('the tests pass with no warning, and coverage counts what is only linked', async () => {
      const { status, stdout, stderr } = await vitest('run', '--coverage', '--coverage.reporter=json-summary').finished;
      assert.deepEqual({ status, stderr }, { status: 0, stderr: '' }, stdout + stderr);
      assert.match(stdout, /Tests +9 passed \(9\)/);
      const coverage = JSON.parse(readFileSync(join(cwd, 'coverage/coverage-summary.json'), 'utf8'));
      for (const file of ['src/Order.mjs', 'ui/Price.tsx']) assert.equal(coverage[join(cwd, file)].lines.pct, 100);
    });

    test('an edit reruns the test files that linked the module, and they see it', async (t) => {
      const { child, printed, finished } = vitest('watch');
      t.after(() => child.kill() && finished);
      await printed('for file changes');
      let output = '';
      child.stdout.on('data', (text) => (output += text));
      const price = readFileSync(join(cwd, 'ui/Price.tsx'), 'utf8');
      writeTree({ 'ui/Price.tsx': price.replace('€', '£') }, cwd);
      await printed('Tests failed. Watching');
      assert.deepEqual(filesIn(output), ['page']);
      assert.match(output, /£4/);
    });

    test("'related' picks the test files that may link a module", async () => {
      const { stdout, stderr } = await vitest('related', '--run', 'src/Order.mjs').finished;
      assert.deepEqual(filesIn(stdout), ['mocks', 'page', 'shop'], stdout + stderr);
    });

    test('a project that extends the configuration has the plugin too', async () => {
      const extended = `import config from './vitest.config.mjs';
        export default { ...config, test: { projects: [{ extends: true, test: { name: 'unit' } }] } };`;
      writeTree({ 'projects.config.mjs': extended }, cwd);
      const { status, stdout, stderr } = await vitest('run', '--config', 'projects.config.mjs', 'mocks').finished;
      assert.deepEqual({ status, stderr }, { status: 0, stderr: '' }, stdout + stderr);
    });

    test('a container in globalSetup imports through Vitest, and links a pattern by position', async () => {
      const files = {
        'seed.config.mjs': `import config from './vitest.config.mjs';
          export default { ...config, resolve: { alias: { rows: import.meta.dirname + '/seed/rows.mjs' } }, test: { ...config.test, globalSetup: './seed/setup.mjs' } };`,
        'seed/rows.mjs': 'export default 3;',
        'seed/Table/Users.ts': "import rows from 'rows'; export default (): number => rows;",
        'seed/Main.ts': `export default class {
          static __deps__ = ['all:Seed_Table_*$'];
          constructor(tables: number[]) { console.log('seeded', ...tables); }
        }`,
        'seed/setup.mjs': `import Container from '${name}';
          export default async () => void (await new Container().addNamespaceRoot('Seed_', './', '.ts', { base: import.meta.url }).get('Seed_Main$'));`,
      };
      writeTree(files, cwd);
      const { status, stdout, stderr } = await vitest('run', '--config', 'seed.config.mjs', 'plain').finished;
      assert.deepEqual({ status, stderr }, { status: 0, stderr: '' }, stdout + stderr);
      assert.match(stdout, /seeded 3/);
    });

    test('without the plugin, a warning names it', async () => {
      writeTree({ 'bare.config.mjs': 'export default {};' }, cwd);
      const { stderr } = await vitest('run', '--config', 'bare.config.mjs', 'shop').finished;
      assert.equal(stderr.match(/from 'latelink\/vite'/g)?.length, 1, stderr);
    });
  });
}
