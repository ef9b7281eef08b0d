// Every install here is offline, from tarballs made on the spot.
import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync, readdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, test } from 'node:test';
import Container from 'latelink';
import { discover } from 'latelink/node';
import { checkout, succeed, writeTree } from '../support/files.mjs';
import { needing, teqPackage } from './packages.mjs';

const store = writeTree({});
const tarball = (name) => `file:${join(store, `${name.replace(/\W/g, '')}.tgz`)}`;
const fromTarballs = (...names) => Object.fromEntries(names.map((name) => [name, tarball(name)]));
const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
const bin = (name) => join(checkout, 'node_modules/.bin', name);

const npm = (cwd, ...args) =>
  succeed('npm', [...args, '--offline', '--ignore-scripts', '--no-audit', '--no-fund', '--cache', join(store, 'npm')], {
    cwd,
  });
const pnpm = (cwd) =>
  succeed(
    bin('pnpm'),
    ['install', '--offline', '--no-frozen-lockfile', '--no-optional', '--store-dir', join(store, 'pnpm')],
    { cwd },
  );
const linkApp = async (folder) => new Container().use(await discover(folder)).get('App_Main$');

/** `staged` holds the folder `package`. */
const pack = (name, staged) => succeed('tar', ['czf', tarball(name).slice('file:'.length), 'package'], { cwd: staged });
const publish = (name, prefix, manifest) => pack(name, writeTree(teqPackage('package', name, prefix, manifest)));

describe('discovery', () => {
  const APP = {
    deps: { ping: 'Ping_Main$', native: 'optional:Native_Main$' },
    dependencies: fromTarballs('ping'),
    optionalDependencies: fromTarballs('native'),
  };
  const LINKED = { name: 'shop', ping: { name: 'ping', pong: { name: '@acme/pong' } }, native: undefined };

  // ping and pong depend on each other, and native is for another system.
  before(() =>
    Promise.all([
      publish('ping', 'Ping_', { deps: { pong: 'Pong_Main$' }, dependencies: fromTarballs('@acme/pong') }),
      publish('@acme/pong', 'Pong_', { dependencies: fromTarballs('ping') }),
      publish('native', 'Native_', { os: [`!${process.platform}`] }),
    ]),
  );

  test('npm: packages in a cycle link, and a missing optional one is passed over', async () => {
    const app = writeTree(teqPackage('.', 'shop', 'App_', APP));
    await npm(app, 'install');
    assert.ok(!existsSync(join(app, 'node_modules/native')));
    assert.deepEqual(await linkApp(app), LINKED);
  });

  test('pnpm: a transitive package is found beside the real place of its dependant', async () => {
    const app = writeTree(teqPackage('.', 'shop', 'App_', APP));
    await pnpm(app);
    assert.ok(!existsSync(join(app, 'node_modules/@acme/pong')));
    assert.deepEqual(await linkApp(app), LINKED);
  });

  test('a workspace: packages hoisted above the application, and its siblings, are found', async () => {
    const root = writeTree({
      'package.json': { private: true, workspaces: ['apps/*', 'libs/*'] },
      ...teqPackage('apps/shop', 'shop', 'App_', {
        deps: { ui: 'Ui_Main$', admin: 'optional:Admin_Main$' },
        ...needing('ui'),
      }),
      ...teqPackage('apps/admin', 'admin', 'Admin_'),
      ...teqPackage('libs/ui', 'ui', 'Ui_', { deps: { ping: 'Ping_Main$' }, dependencies: fromTarballs('ping') }),
    });
    await npm(root, 'install');
    assert.ok(!existsSync(join(root, 'apps/shop/node_modules')));
    assert.deepEqual(await linkApp(join(root, 'apps/shop')), {
      name: 'shop',
      ui: { name: 'ui', ping: LINKED.ping },
      admin: undefined,
    });
  });

  test('a linked package brings the dependencies that are installed in its own folder', async () => {
    const lib = writeTree(
      teqPackage('.', 'ui', 'Ui_', { deps: { ping: 'Ping_Main$' }, dependencies: fromTarballs('ping') }),
    );
    const app = writeTree(
      teqPackage('.', 'shop', 'App_', { deps: { ui: 'Ui_Main$' }, dependencies: { ui: `file:${lib}` } }),
    );
    await npm(lib, 'install');
    await npm(app, 'install');
    assert.equal(realpathSync(join(app, 'node_modules/ui')), lib);
    assert.deepEqual(await linkApp(app), { name: 'shop', ui: { name: 'ui', ping: LINKED.ping } });
  });
});

describe('installed as @teqfw/di', () => {
  /** Packs the dependencies of `folder` from the checkout's own copies, and gives overrides that lead to them. */
  async function packDependencies(folder) {
    const overrides = {};
    for (const name of Object.keys(manifestIn(folder).dependencies ?? {})) {
      const [installed, staged] = [join(checkout, 'node_modules', name), writeTree({})];
      cpSync(installed, join(staged, 'package'), { recursive: true });
      await pack(name, staged);
      Object.assign(overrides, fromTarballs(name), await packDependencies(installed));
    }
    return overrides;
  }

  let cwd;
  before(async () => {
    const copy = writeTree({ 'package.json': { ...manifestIn(checkout), scripts: {} } });
    for (const part of ['src', 'types', 'types.d.ts'])
      cpSync(join(checkout, part), join(copy, part), { recursive: true });
    const [{ filename }] = JSON.parse(await npm(copy, 'pack', '--json'));
    await publish('plugin', 'Plugin_', { dependencies: { '@teqfw/di': '^2.0.0' } });
    await publish('peer', 'Peer_', { peerDependencies: { '@teqfw/di': '^2.11.0' } });
    cwd = writeTree(
      teqPackage('.', 'shop', 'App_', {
        deps: { plugin: 'Plugin_Main$', Registry: 'TeqFw_Di_Node_Registry_Package__default' },
        dependencies: { '@teqfw/di': `file:${join(copy, filename)}`, ...fromTarballs('plugin', 'peer') },
        overrides: { '@teqfw/di': '$@teqfw/di', ...(await packDependencies(checkout)) },
      }),
    );
    await npm(cwd, 'install');
  });

  test('a 2.x composition root runs unchanged, and the override leaves one copy', async () => {
    writeTree(
      {
        'root.mjs': `import fs from 'node:fs/promises'; import path from 'node:path';
        import Container from '@teqfw/di/src/Container.mjs';
        import NamespaceRegistry from '@teqfw/di/src/Config/NamespaceRegistry.mjs';
        const container = new Container();
        const options = { fs, path, appRoot: process.cwd() };
        for (const { prefix, dirAbs, ext } of await new NamespaceRegistry(options).build()) container.addNamespaceRoot(prefix, dirAbs, ext);
        const { plugin, Registry } = await container.get('App_Main$');
        console.log(JSON.stringify([plugin, (await new Registry(options).build()).map(({ name }) => name)]));`,
      },
      cwd,
    );
    assert.deepEqual(JSON.parse(await succeed(process.execPath, ['root.mjs'], { cwd })), [
      { name: 'plugin' },
      ['@teqfw/di', 'peer', 'plugin', 'shop'],
    ]);
  });

  test('the unit suite of teq-web 0.3.1 passes with one import changed', async () => {
    const web = join(cwd, 'teq-web');
    cpSync(join(checkout, 'node_modules/teq-web-0.3'), web, { recursive: true });
    writeTree(
      {
        'test/unit/common.js': readFileSync(join(web, 'test/unit/common.js'), 'utf8').replace(
          "'@teqfw/di'",
          "'@teqfw/di/v1'",
        ),
      },
      web,
    );
    // One process for all its files. Its other suite listens on every interface, and is not run.
    const files = readdirSync(join(web, 'test/unit'), { recursive: true }).filter((file) => file.endsWith('.test.mjs'));
    writeTree({ 'all.mjs': files.map((file) => `import './test/unit/${file}';`).join('\n') }, web);
    assert.match(
      await succeed(process.execPath, ['--test-reporter=tap', 'all.mjs'], { cwd: web }),
      /# pass 42\n# fail 0/,
    );
  });

  test('the global types and the types of every subpath hold under strict TypeScript', async () => {
    writeTree(
      {
        'tsconfig.json': {
          compilerOptions: { strict: true, module: 'nodenext', target: 'es2022', types: [], noEmit: true },
          files: ['typed.ts'],
        },
        'typed.ts': `import Container from '@teqfw/di';
        import NamespaceRegistry from '@teqfw/di/node/registry/namespace';
        import PackageRegistry from '@teqfw/di/node/registry/package';
        import Replace from '@teqfw/di/pre/replace';
        import Old, { Config, dialect, type DepId } from '@teqfw/di/v1';
        const container: TeqFw_Di_Container = new Container().addPreprocess((id: TeqFw_Di_Dto_DepId) => id).addPreprocess(new Replace());
        const records: readonly TeqFw_Di_Node_Registry_Package_Record[] = await new PackageRegistry({ appRoot: '.' }).build();
        for (const { prefix, dirAbs, ext } of await new NamespaceRegistry({ appRoot: '.' }).build()) container.addNamespaceRoot(prefix, dirAbs, ext, { dialect });
        const old: Old = new Config().finalize();
        old.getPreProcessor().addChunk(new Replace());
        old.getPostProcessor().addChunk({ modify: async (value, id: DepId) => (id.life === 'I' ? value : id.wrappers) });
        // @ts-expect-error a record is read-only
        records[0].name = 'other';
        // @ts-expect-error a chunk is an object
        old.getPreProcessor().addChunk((id: DepId) => id);
        // @ts-expect-error 1.x has no scopes
        new Old().createScope();`,
      },
      cwd,
    );
    assert.equal(await succeed(bin('tsc'), ['-p', '.'], { cwd }), '');
  });
});
