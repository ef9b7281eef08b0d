import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import Container from 'latelink';
import { config, latelink, needing, plain, project } from '../../support/cli.mjs';

async function written(folder, codes, { out = 'manifest.mjs', env } = {}) {
  const { status, stderr } = await latelink(folder, 'manifest', ...codes, '--out', out, { env });
  assert.deepEqual([status, stderr], [0, '']);
  return (await import(`${pathToFileURL(join(folder, out))}?${JSON.stringify(env)}`)).default;
}

const plainModules = (...names) => Object.fromEntries(names.map((name) => [`src/${name}.mjs`, plain]));
const installed = (name) => ({
  [`node_modules/${name}/package.json`]: { main: 'index.mjs' },
  [`node_modules/${name}/index.mjs`]: plain,
});
const listed = ({ modules }) => Object.keys(modules).join(' ').replaceAll('App_', '');

test('with no code, a manifest takes every module, but neither tests, the entry nor itself', async () => {
  const folder = project({
    'src/Main.mjs': `import './Helper.mjs'; import '@/resolved-by-a-bundler'; ${plain}`,
    ...plainModules('Helper', 'Unnamed'),
    'src/Main.test.mjs': "container.get('npm:for-tests');",
    'src/entry.mjs': "import manifest from './manifest.mjs'; container.useManifest(manifest).get('npm:kit');",
    ...installed('kit'),
    ...installed('for-tests'),
  });
  assert.equal(listed(await written(folder, [], { out: 'src/manifest.mjs' })), 'Helper Main Unnamed npm:kit');
  assert.equal((await latelink(folder, 'manifest', '--out', 'src/manifest.mjs', '--check')).status, 0);
});

test("with codes, it takes what their program asks for, and nothing of another program's", async () => {
  const folder = project({
    'container.mjs': "import manifest from './manifest.mjs'; export const container = make(manifest);",
    'routes.mjs':
      "import { container } from './container.mjs'; import './view.mjs'; container.createScope().get('App_Asked$');",
    'view.mjs': "useService('App_Hooked$');",
    'server.mjs': "container.get('App_Server$');",
    'src/Main.mjs': plain,
    'src/Asked.mjs': needing({ below: 'App_Below$' }, "export const later = (scope) => scope.get('App_Later$');"),
    ...plainModules('Below', 'Later', 'Hooked', 'Server'),
  });
  assert.equal(listed(await written(folder, ['App_Main$'])), 'Asked Below Hooked Later Main');
});

test('it takes what any environment may choose, and requests only what this one does', async () => {
  const folder = project({
    'latelink.config.mjs': `export default (container) => {
      container.addNamespaceRoot('App_', './src', '.mjs').alias('App_Db', process.env.FAKE ? 'App_Fake' : 'App_Real');
      container.alias('App_Log', process.env.FAKE ? 'npm:quiet' : 'npm:loud');
      if (process.env.FAKE) container.contribute('App_Steps', 'App_Debug$');
      else container.alias('App_Mail', 'App_Post').provide('App_Clock$', { factory: Date, deps: { zone: 'App_Zone$' } });
    };`,
    'src/Main.mjs': needing({
      db: 'App_Db__Pool$',
      log: 'App_Log',
      mail: 'App_Mail$',
      clock: 'App_Clock$',
      steps: 'all:App_Steps',
    }),
    'src/Fake.mjs': "export const __deps__ = { Pool: { rows: 'App_Rows$' } }; export const Pool = ({ rows }) => rows;",
    'src/Real.mjs': 'export class Pool {}',
    'src/Mail.mjs': needing({ outbox: 'App_Outbox$' }),
    ...plainModules('Rows', 'Debug', 'Post', 'Outbox', 'Clock', 'Zone', 'Unnamed'),
    ...installed('quiet'),
    ...installed('loud'),
  });
  const [real, fake] = [
    await written(folder, ['App_Main$']),
    await written(folder, ['App_Main$'], { env: { FAKE: '1' } }),
  ];
  for (const manifest of [real, fake])
    assert.equal(listed(manifest), 'Clock Debug Fake Mail Main Outbox Post Real Rows Zone npm:loud npm:quiet');
  assert.deepEqual(real.graph.App_Main$.needs.slice(0, 3), ['App_Db__Pool$', 'App_Log', 'App_Mail$']);
});

test('deferred targets and JSON link from the manifest alone, and what was absent is not looked for', async () => {
  const folder = project({
    'latelink.config.mjs': config(".addNamespaceRoot('Data_', './data', '.json')"),
    'src/Main.mjs': needing(
      {
        data: 'Data_Shop__default',
        job: 'inScope:App_Job$$',
        report: 'construct:App_Report$$',
        printer: '~App_Printer$',
        module: 'optional:App_Gone$',
        package: 'optional:npm:gone',
        builtIn: 'optional:node:gone',
        elsewhere: 'optional:Plugin_Extra$',
      },
      "export const probe = (container) => container.has('App_Probed$');",
    ),
    ...plainModules('Job', 'Report', 'Printer'),
    'data/Shop.json': { name: 'shop' },
  });
  const manifest = await written(folder, ['App_Main$']);
  assert.deepEqual(manifest.absent, ['App_Gone', 'App_Probed', 'npm:gone']);
  assert.deepEqual(manifest.graph.App_Main$.needs, ['Data_Shop__default', 'App_Job$$', 'App_Report$$']);
  const container = new Container().useManifest(manifest).setImporter((url) => assert.fail(url));
  assert.equal(await container.fork().get('optional:npm:gone'), undefined);
  const main = await new Container().useManifest(manifest).get('App_Main$');
  assert.deepEqual(
    [main.data, main.module, typeof (await main.printer.resolve())],
    [{ name: 'shop' }, undefined, 'object'],
  );
});
