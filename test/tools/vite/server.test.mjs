import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { createServer } from 'vite';
import { needing, project } from '../../support/cli.mjs';
import { browserTest } from '../../support/browser.mjs';
import { writeTree } from '../../support/files.mjs';
import { withPlugin } from './support.mjs';

browserTest(
  'the development server follows edits, new modules and new packages, with one instance of each',
  async (page, t) => {
    const folder = project({
      'index.html': '<!doctype html><link rel="icon" href="data:,"><script type="module" src="./entry.mjs"></script>',
      'entry.mjs': `import Container from 'latelink';
      import configure from './latelink.config.mjs';
      import main from './src/Main.mjs';
      const container = new Container().use(configure);
      document.body.textContent = JSON.stringify([await container.get('App_Main$'), main === (await container.get('App_Main__default'))]);`,
      'src/Main.mjs': needing({ extra: 'optional:App_Extra$' }),
      'node_modules/kit/package.json': { name: 'kit' },
      'node_modules/kit/index.js': "module.exports = 'kit';",
    });
    const { options, warnings } = withPlugin(folder, { server: { host: '127.0.0.1', port: 0 } });
    const server = await (await createServer(options)).listen();
    t.after(() => server.close());
    await page.goto(server.resolvedUrls.local[0]);
    await page.getByText('[{},true]').waitFor();
    writeTree({ 'src/Extra.mjs': "export default () => 'extra';" }, folder);
    await page.getByText('[{"extra":"extra"},true]').waitFor();
    assert.deepEqual(warnings, []);
    writeTree({ 'src/Main.mjs': needing({ kit: 'npm:kit__default' }) }, folder);
    await page.getByText('[{"kit":"kit"},true]').waitFor();
    // The set of modules stays the same, and only the pattern is new.
    writeTree({ 'src/Main.mjs': needing({ all: 'all:App_E*$' }) }, folder);
    await page.getByText('[{"all":["extra"]},true]').waitFor();
    writeTree({ 'src/Early.mjs': "export default () => 'early';" }, folder);
    await page.getByText('[{"all":["early","extra"]},true]').waitFor();
  },
);

// Vitest itself is run by toolchains/vitest. This is the module runner that it is built on.
test('under a test runner, modules go through Vite, and a test file is an importer of what it links', async (t) => {
  const folder = project({
    'main.test.mjs': `import Container from 'latelink';
      import configure from './latelink.config.mjs';
      export const link = (code) => new Container().use(configure).get(code);`,
    'src/Main.mjs': needing({ mode: 'App_Mode$', file: 'optional:App_Gone$', kit: 'optional:npm:acorn-of-nobody' }),
    'src/Mode.mjs': 'export default () => import.meta.env.MODE;',
  });
  const { options } = withPlugin(folder, {
    mode: 'test',
    plugins: [{ name: 'vitest' }],
    server: { watch: null, ws: false },
    ssr: { external: ['latelink'] },
  });
  const server = await createServer(options);
  const filepath = join(folder, 'main.test.mjs');
  globalThis.__vitest_worker__ = { filepath, config: { watch: true } };
  t.after(() => {
    for (const key of ['__vitest_worker__', Symbol.for('latelink.importer')]) delete globalThis[key];
    return server.close();
  });
  const { runner, moduleGraph } = server.environments.ssr;
  const context = { vitest: { config: {} }, project: { config: { setupFiles: ['own.mjs'] }, vite: server } };
  const { configureVitest } = server.config.plugins.find(({ name }) => name === 'latelink:vitest');
  configureVitest(context);
  const [setup, own] = context.project.config.setupFiles;
  await runner.import(setup);
  const { link } = await runner.import(filepath);
  assert.deepEqual([own, await link('App_Main$')], ['own.mjs', { mode: 'test', file: undefined, kit: undefined }]);
  const { importers } = moduleGraph.getModuleById(join(folder, 'src/Mode.mjs'));
  assert.deepEqual(
    [...importers].map(({ file }) => file),
    [filepath],
  );

  configureVitest({ ...context, vitest: { config: { changed: true } } });
  moduleGraph.invalidateAll();
  const { dynamicDeps } = await server.environments.ssr.transformRequest(filepath);
  assert.deepEqual(dynamicDeps.sort(), ['/src/Main.mjs', '/src/Mode.mjs']);
});
