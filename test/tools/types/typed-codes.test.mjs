import assert from 'node:assert/strict';
import { test } from 'node:test';
import { writeTree } from '../../support/files.mjs';
import { assertCompiles, compile, expecting, provided, refused, strictest } from './compiler.mjs';
import { config, install, latelink, needing, project } from '../../support/cli.mjs';

/** A project with its types written. */
async function typed(files) {
  const folder = project({ 'tsconfig.json': strictest(), ...files });
  const { status, stderr } = await latelink(folder, 'types');
  assert.deepEqual([status, stderr], [0, '']);
  return folder;
}

const using = (name, deps, body) => `export const __deps__ = ${JSON.stringify(deps)};
  /** @param {import('latelink').DepsOf<'App_${name}'>} deps */
  export default ({ ${Object.keys(deps)} }) => { ${body} };`;

const ports = {
  'latelink.config.mjs':
    config(`.alias('App_Repo', 'App_Middle').alias('App_Middle', 'App_Sql').alias('App_Name', 'App_Team')
    .provide('App_Team$', { value: 'a' }).contribute('App_Repos', 'App_Repo$')
    .addPreprocess((id) => (['App_Hooked', 'App_Plain'].includes(id.moduleName) ? { ...id, moduleName: 'App_Sql' } : id))`),
  'ports.d.mts': `${provided('App_Repo$: Repo; App_Hooked$: Repo; App_Clock$: { now(): number }; App_Team$: string')}
    export interface Repo { find(): number }`,
  'src/Sql.mjs': 'export default class Sql { find() { return 1; } vacuum() {} }',
  'src/Clock.mjs': 'export default () => ({ now: () => 1, reset() {} });',
  'src/User.mjs': using(
    'User',
    { repo: 'App_Repo$', hooked: 'lazy:App_Hooked$', plain: 'App_Plain$', clock: 'App_Clock$' },
    `${refused('repo.vacuum()', 'hooked().then((one) => one.vacuum())', 'clock.reset()')}
    plain.vacuum();
    return [repo.find(),
      hooked().then((one) => one.find()),
      clock.now()];`,
  ),
};

test('a code in Provided has that type, whatever an alias or a hook puts in its place', async () => {
  const types = {
    App_Repo$: 'Repo',
    'optional:App_Repo$': 'Repo | undefined',
    'all:App_Repos': 'readonly Repo[]',
    App_Repo$$: 'Sql',
    App_Middle$: 'Sql',
    App_Name$: 'string',
  };
  const imports = "import type { Repo } from './ports.mjs'; import type Sql from './src/Sql.mjs';";
  await assertCompiles(await typed({ ...ports, 'expected.mts': expecting(types, imports) }));
});

test('a module that lacks the type in Provided fails to compile, with skipLibCheck too', async () => {
  const folder = await typed({
    ...ports,
    'src/Sql.mjs': "export default class Sql { find() { return 'one'; } vacuum() {} }",
    'src/Clock.mjs': 'export default () => ({});',
  });
  const uses = await compile(folder, '--skipLibCheck');
  for (const code of ['App_Repo', 'App_Hooked', 'App_Clock'])
    assert.match(uses, new RegExp(`^src/User.mjs.* does not exist on type 'NotImplemented<"${code}\\$"`, 'm'));
  writeTree({ 'src/User.mjs': '' }, folder);
  assert.match(await compile(folder), /^latelink.d.ts.*'Implementations'[^]*App_(Repo|Clock)\$/);
});

test('modules that reach each other through a code in Provided need no annotation', async () => {
  await assertCompiles(
    await typed({
      'latelink.config.mjs': config(".alias('App_Repo', 'App_Sql')"),
      'ports.d.mts': provided('App_Repo$: { size(): number; owner(): Promise<number> }'),
      'src/Sql.mjs': using(
        'Sql',
        { user: 'lazy:App_User$' },
        'return { size: () => 1, owner: async () => (await user()).count() };',
      ),
      'src/User.mjs': using('User', { repo: 'App_Repo$' }, 'return { count: () => repo.size() };'),
    }),
  );
});

test('every shape of module and every prefix has its type', async () => {
  const types = {
    'App_user-service$': '{ users: number }',
    'App_v1.0_order.service__make$$': '{ orders: number }',
    App_Url$: 'string',
    App_Old$: '{ old: boolean }',
    App_Silent$: 'any',
    Data_Settings__default: '{ port: number }',
    Common_Function$: '{ made: number }',
    Common_Compiled$: '{ compiled: number }',
    Common_Table__make$: '{ table: number }',
    '~App_Url$': '{ readonly resolve: () => Promise<string> }',
    'optional:~App_Url$': '{ readonly resolve: () => Promise<string | undefined> }',
    'construct:App_Url$$': '(overrides?: Readonly<Record<string, unknown>>) => Promise<string>',
  };
  const folder = await typed({
    'latelink.config.mjs': config(
      ".addNamespaceRoot('Data_', './data', '.json').addNamespaceRoot('Common_', './common', '.cjs')",
    ),
    'src/user-service.mjs': 'export default () => ({ users: 1 });',
    'src/v1.0/order.service.mjs': 'export const make = () => ({ orders: 1 });',
    'src/Url.mjs': "export default function url() { return 'x'.trim(); }",
    'src/Old.mjs': '/** @this {{ old: boolean }} */\nexport default function old() { this.old = true; }',
    'src/Silent.mjs': 'export default function silent() {}',
    'src/Worker.mjs': using(
      'Worker',
      { job: 'inScope:App_user-service$', make: 'construct:App_Url$$', url: '~App_Url$' },
      `${refused('job({}, (service) => service.orders)')}
      return Promise.all([job({}, async ({ users }) => users), make(), url.resolve()]);`,
    ),
    'data/Settings.json': { port: 1 },
    'common/Class.cjs': 'module.exports = class Plain { size = 1 };',
    'common/Function.cjs': 'module.exports = () => ({ made: 1 });',
    'common/Compiled.cjs':
      "Object.defineProperty(exports, '__esModule', { value: true });\nexports.default = () => ({ compiled: 1 });",
    'common/Table.cjs': 'exports.make = () => ({ table: 1 });',
    'expected.mts': `${expecting({ ...types, App_Worker$: '[number, string, string]' }, "import Container from 'latelink';")}
      const container = new Container();
      (await container.get('Common_Class$')).size satisfies number;
      (await container.get('Common_Table__default')).make();
      await container.get('inScope:App_Url$');
      ${refused(...['~App_Ulr$', 'inScope:App_Ulr$', 'construct:App_Ulr$$', 'Data_Settings__port', 'Common_Table__mkae'].map((code) => `await container.get('${code}')`))}`,
  });
  await assertCompiles(folder);
});

test('a mock may be any part of the real thing, with more for a spy, but not something else', async () => {
  const mock = (value) => `await link(container, 'App_Main$', { App_Repo$: ${value} })`;
  const folder = await typed({
    'src/Main.mjs': `// @ts-nocheck\n${needing({ repo: 'App_Repo$', cache: 'optional:App_Cache$', limit: 'App_Repo__LIMIT', type: 'App_Repo__default' })}`,
    'src/Repo.mjs': `export const LIMIT = 5;
      export default class Repo {
        #open = true;
        options = { size: 1, name: 'a' };
        /** @param {number} id */
        async find(id) { return { id, name: 'a', open: this.#open }; }
        list() { return [{ id: 1, name: 'a' }]; }
      }`,
    'mocks.mts': `import Container from 'latelink';
      import { link } from 'latelink/testing';
      import Repo from './src/Repo.mjs';
      const container = new Container();
      declare const loose: Record<string, unknown>;
      declare const spy: { (...args: any[]): any; calls: unknown[] };
      declare const some: Partial<Repo>;
      class Fake { calls = 0; list() { return []; } }
      ${[
        '{}',
        'new Repo()',
        'some',
        'new Fake()',
        '{ find: spy }',
        '{ find: async (id) => ({ id: id + 1 }) }',
        "{ find: () => ({ name: 'b', extra: 1 }), calls: [] }",
        '{ async find(id) { this.last = id.toFixed(); } }',
        "{ find() { throw new Error('down'); } }",
        '{ list: () => [{ id: 2 }], options: { size: 2 } }',
      ]
        .map(mock)
        .join(';\n')};
      await link(container, 'App_Main$', { App_Cache$: { get() {} }, App_Repo__LIMIT: 6, App_Repo__default: Fake, 'node:os': {} });
      await link(container, 'App_Main$', loose, { freeze: false });
      await link<'App_Main$'>(container, 'App_Main$', { App_Repo$: {} });
      container.register('App_Repo$', { find: async (id) => ({ name: id.toFixed() }) }).register('App_Repo', { LIMIT: 1 }).register(String(1), 1);
      ${refused(
        ...[
          '5',
          '{ fnid() {} }',
          '{ find: 5 }',
          "{ find: async () => ({ id: 'one' }) }",
          '{ find: (id: string) => ({ name: id }) }',
          "{ list: () => 'all' }",
        ].map(mock),
        "await link(container, 'App_Main$', { App_Rpeo$: {} })",
        "container.register('App_Repo$', { options: { size: 'large' } })",
        "container.register('App_Rpeo$', {})",
      )}`,
  });
  await assertCompiles(folder);
});

test('the real thing is a mock of itself, and an overloaded function may be mocked by any signature', async () => {
  const codes = ['node:fs', 'node:fs/promises', 'node:events$', 'node:crypto', 'node:process__default', 'App_Things$'];
  const folder = await typed({
    'tsconfig.json': strictest({ skipLibCheck: true, types: ['node'] }),
    'src/Main.mjs': `// @ts-nocheck\n${needing({ ...codes })}`,
    'src/Things.mjs': `export default () => ({
      map: new Map([['a', new Date()]]), bytes: Buffer.alloc(1), url: new URL('a:b'), later: Promise.resolve([1]),
      /** @type {<T>(value: T) => Promise<T[]>} */
      listed: async (value) => [value],
    });`,
    'mocks.mts': `import type { Linked, Mock } from 'latelink';
      import { mock } from 'node:test';
      ${codes.map((code) => `(real: Linked<'${code}'>): Mock<'${code}'> => real;`).join('\n')}
      ({ readdirSync: () => ['a'], readFileSync: mock.fn(), existsSync: (path) => path === 'a' }) satisfies Mock<'node:fs'>;
      ({ readdir: async (path) => [path], stat: async () => ({ size: 1 }), rm: mock.fn() }) satisfies Mock<'node:fs/promises'>;
      ({ map: new Map(), listed: mock.fn(async () => []) }) satisfies Mock<'App_Things$'>;
      ${refused("const wrong: Mock<'node:fs'> = { existsSync: () => 'yes' }; void wrong")}`,
  });
  install(folder, '@types/node');
  await assertCompiles(folder);
});

test('the code of an adapter has its type without an import of the adapter', async () => {
  const folder = project({
    'latelink.config.mjs': `import { http } from 'latelink/fastify';\n${config('.use(http)')}`,
    'tsconfig.json': strictest({ skipLibCheck: true, types: ['node'] }),
    'ports.d.mts': provided('Http_Request$: { id: string }'),
    'src/Server.mjs': using(
      'Server',
      { mount: 'Latelink_Fastify$', fastify: 'npm:fastify__default', request: 'inScope:Http_Request$' },
      `${refused('fastify().register(mount, { controllers: 5 })', 'request({}, ({ url }) => url)')}
      return fastify().register(mount, { controllers: 'all:App_Routes' });`,
    ),
  });
  for (const name of ['fastify', '@types/node']) install(folder, name);
  await latelink(folder, 'types');
  await assertCompiles(folder);
});
