import assert from 'node:assert/strict';
import { test } from 'node:test';
import { config, filed, latelink, needing, plain, problemsIn, project, scoped } from '../../support/cli.mjs';

const serving = (controllers, more = '') => `export const __deps__ = { default: { mount: 'Latelink_Fastify$' } };
  export default async ({ mount }) => ({ open: (app, extra) => app.register(mount, { controllers: ${controllers} }) });
  ${more}`;

const ROUTES = '\nexport const __routes__ = { default: [] };';

const service = (files) =>
  project({
    'latelink.config.mjs': `import { http } from 'latelink/fastify';\n${config('.use(http)')}`,
    'src/Server.mjs': serving("['App_Notes$$', 'all:App_**_*.route$']", 'export const PORT = 80;'),
    'src/Notes.mjs': needing({ store: 'App_Store$', request: 'Http_Request$', port: 'App_Server__PORT' }) + ROUTES,
    'src/Admin/Users.route.mjs': plain + scoped + ROUTES,
    'src/Store.mjs': plain,
    'src/Unused.mjs': plain,
    ...files,
  });

const linking = (mocks) => `import { link } from 'latelink/testing';\nawait link(app, 'App_Server$', { ${mocks} });`;

test('controllers are drawn under their server, which may be a singleton while they are scoped', async () => {
  const folder = service();
  const tree = `\
App_Server$
├─ mount: Latelink_Fastify$ (provided)
├─ controllers: App_Notes$$
│  ├─ store: App_Store$
│  ├─ request: Http_Request$ (scoped, provided)
│  └─ port: App_Server__PORT
└─ controllers: all:App_**_*.route$
   └─ App_Admin_Users.route$ (scoped)
`;
  const [one, all, why] = await Promise.all(
    [['graph', 'App_Server$'], ['graph'], ['why', 'App_Store$']].map((args) => latelink(folder, ...args)),
  );
  assert.deepEqual([one.stdout, one.status], [tree, 0]);
  assert.equal(all.stdout.replace('App_Unused$\n', ''), tree);
  assert.match(why.stdout, /App_Notes\$\$ as store.*\n +└─ App_Server\$ as controllers, src\/Server.mjs:2:/);
});

test('a server that only its own controller names is still drawn, and a misspelt controller is a fault', async () => {
  const folder = service({
    'src/Server.mjs': serving("['App_Notes$', 'App_Stroe$']"),
    'src/Notes.mjs': needing({ server: 'lazy:App_Server$' }) + ROUTES,
  });
  const { stdout, status } = await latelink(folder, 'graph');
  assert.match(stdout, /App_Server\$\n.*\n.*controllers: App_Notes\$ \(see above\)\n.*App_Stroe\$ ✖ E_NOT_FOUND/);
  assert.equal(status, 1);
  const [problem, ...others] = await problemsIn(folder);
  assert.deepEqual([problem.file, problem.hint, others], ['src/Server.mjs', "Did you mean 'App_Store'?", []]);
});

test('a mock that only a controller needs is used, and so may any be where a controller is computed', async () => {
  const tests = { 'test/used.mjs': linking('App_Store$: {}'), 'test/unused.mjs': linking('App_Unused$: {}') };
  assert.deepEqual(filed(await problemsIn(service(tests))), ['E_CONFIG test/unused.mjs']);
  const computed = service({
    ...tests,
    'src/Server.mjs': serving("['App_Notes$$', ...extra]", 'export const PORT = 80;'),
    'test/misspelt.mjs': linking('App_Stroe$: {}'),
  });
  assert.deepEqual(filed(await problemsIn(computed)), ['E_CONFIG test/misspelt.mjs']);
});
