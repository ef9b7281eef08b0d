import assert from 'node:assert/strict';
import callbackFs, { readFileSync, symlinkSync } from 'node:fs';
import fs from 'node:fs/promises';
import Module from 'node:module';
import path, { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import Container from 'latelink';
import { discover } from 'latelink/node';
import NamespaceRegistry from 'latelink/node/registry/namespace';
import PackageRegistry from 'latelink/node/registry/package';
import { checkout, quotedUrl, succeed, writeTree } from '../support/files.mjs';
import { failure } from '../support/memory.mjs';
import { link, needing, teqPackage } from './packages.mjs';

const packagesOf = (appRoot, options) => new PackageRegistry({ fs, path, appRoot, ...options }).build();
const namespacesOf = (appRoot, options) => new NamespaceRegistry({ fs, path, appRoot, ...options }).build();
const prefixesOf = async (appRoot) => (await namespacesOf(appRoot)).map(({ prefix }) => prefix);
const declaring = (namespaces) =>
  writeTree({ 'package.json': { name: 'shop', latelink: { namespaces } }, 'src/Main.mjs': '' });

test('packages are listed dependencies first and siblings by name, frozen through and through', async () => {
  const root = writeTree({
    'package.json': {
      name: 'shop',
      ...needing('zip', '@acme/db'),
      devDependencies: { lint: '*' },
      nested: { list: [{}] },
    },
    'node_modules/zip/package.json': { name: 'zip', ...needing('bytes') },
    'node_modules/@acme/db/package.json': { name: '@acme/db', ...needing('bytes') },
    'node_modules/@acme/db/node_modules/bytes/package.json': { name: 'bytes', version: '1.0.0', dependencies: [] },
    'node_modules/bytes/package.json': { version: '2.0.0' },
    'node_modules/lint/package.json': { name: 'lint' },
  });
  const records = await packagesOf(root);
  assert.deepEqual(
    records.map(({ name, packageJson }) => name + (packageJson.version ?? '')),
    ['bytes1.0.0', '@acme/db', 'lint', 'bytes2.0.0', 'zip', 'shop'],
  );
  const app = records.at(-1);
  const dependencies = ['@acme/db', 'lint', 'zip'].map((name) => join(root, 'node_modules', name));
  assert.deepEqual(app, {
    name: 'shop',
    rootAbs: root,
    rootReal: root,
    packageJson: JSON.parse(readFileSync(join(root, 'package.json'))),
    dependencies,
  });
  assert.ok([records, app, app.dependencies, app.packageJson.nested.list[0]].every(Object.isFrozen));
});

test('namespaces come longest prefix first, from the first of the three keys that is present', async () => {
  const entry = (prefix, ext) => [{ prefix, path: '.', ext }];
  const root = writeTree({
    'package.json': {
      ...needing('b', 'c', 'd'),
      latelink: { namespaces: entry('A_') },
      teqfw: { fw: { di: { namespaces: entry('No_') } } },
    },
    'node_modules/b/package.json': {
      teqfw: { fw: { di: { namespaces: entry('A_Deep_', 'js') } }, namespaces: entry('No_') },
    },
    'node_modules/c/package.json': { teqfw: { fw: {}, namespaces: entry('C_', '.ts') } },
    'node_modules/d/package.json': { latelink: { namespaces: [] }, teqfw: { namespaces: entry('No_') } },
  });
  const entries = await namespacesOf(root);
  assert.deepEqual(entries, [
    { prefix: 'A_Deep_', dirAbs: join(root, 'node_modules/b'), ext: '.js' },
    { prefix: 'A_', dirAbs: root, ext: '.mjs' },
    { prefix: 'C_', dirAbs: join(root, 'node_modules/c'), ext: '.ts' },
  ]);
  assert.ok([entries, ...entries].every(Object.isFrozen));
});

test('discover takes a path or a URL, and also follows installed optional dependencies and required peers', async () => {
  const root = writeTree({
    ...teqPackage('my shop #1', 'shop', 'App_', {
      deps: { extra: 'Extra_Main$', peer: 'Peer_Main$', gone: 'optional:Gone_Main$', tool: 'optional:Tool_Main$' },
      ...needing('gone'),
      optionalDependencies: { extra: '*', gone: '*' },
      peerDependencies: { peer: '*', tool: '*', absent: '*' },
      peerDependenciesMeta: { tool: { optional: true } },
    }),
    ...teqPackage('node_modules/extra', 'extra', 'Extra_'),
    ...teqPackage('node_modules/peer', 'peer', 'Peer_'),
    ...teqPackage('node_modules/tool', 'tool', 'Tool_'),
  });
  const app = join(root, 'my shop #1');
  for (const place of [app, path.relative('.', app), pathToFileURL(app), `${pathToFileURL(app)}/`]) {
    const main = await new Container().use(await discover(place)).get('App_Main$');
    assert.deepEqual(main, {
      name: 'shop',
      extra: { name: 'extra' },
      peer: { name: 'peer' },
      gone: undefined,
      tool: undefined,
    });
  }
  assert.deepEqual(await prefixesOf(app), ['App_']);
});

test('a package behind two links is listed once, and the paths that the caller used are kept', async () => {
  const root = writeTree({
    'real/package.json': { name: 'shop', ...needing('first', 'second') },
    'real/node_modules/helper/package.json': { name: 'helper' },
    'lib/package.json': { name: 'lib', ...needing('helper') },
  });
  link(root, 'app', 'real');
  for (const name of ['first', 'second']) link(root, `real/node_modules/${name}`, 'lib');
  const records = await packagesOf(join(root, 'app'));
  assert.deepEqual(
    records.map(({ rootAbs, rootReal }) => [rootAbs, rootReal].map((place) => path.relative(root, place))),
    [
      [join('app/node_modules/helper'), join('real/node_modules/helper')],
      [join('app/node_modules/first'), 'lib'],
      ['app', 'real'],
    ],
  );
  assert.deepEqual(records.at(-1).dependencies, [join(root, 'lib')]);
});

test('a byte-order mark, CRLF and backslashes read like a clean file', async () => {
  const text = JSON.stringify(
    { name: 'shop', latelink: { namespaces: [{ prefix: 'App_', path: '.\\src\\back' }] } },
    null,
    2,
  );
  const root = writeTree({ 'package.json': `\uFEFF${text.replaceAll('\n', '\r\n')}\r\n`, 'src/back/Main.mjs': '' });
  assert.deepEqual(await namespacesOf(root), [{ prefix: 'App_', dirAbs: join(root, 'src/back'), ext: '.mjs' }]);
});

test('a broken package.json is named with its path and its fault', async () => {
  for (const [content, message] of [
    ['{"name": "lib",}', /Invalid package metadata.*JSON/],
    ['', /Invalid package metadata/],
    ['[]', /must hold an object/],
    [Buffer.from('\uFEFF{}', 'utf16le'), /UTF-16.*\n.*UTF-8/],
    [{ dependencies: ['x'] }, /Invalid dependency metadata.*'dependencies'/],
  ]) {
    const root = writeTree({ 'package.json': needing('lib'), 'node_modules/lib/package.json': content });
    const error = await failure(discover(root), 'E_CONFIG', message);
    const file = join(root, 'node_modules/lib/package.json');
    assert.ok(error.message.includes(file), error.message);
    assert.equal(error.url, pathToFileURL(file).href);
  }
  await failure(discover(writeTree({ 'package.json/file': '' })), 'E_CONFIG', /Cannot read .*package\.json: EISDIR/);
});

test('a wrong appRoot or fs is refused, and the callback fs is understood', async () => {
  await failure(discover(writeTree({})), 'E_CONFIG', /no package\.json in/);
  for (const appRoot of [undefined, '', 7, new URL('https://app.invalid/')])
    await failure(discover(appRoot), 'E_CONFIG', /appRoot must be a path/);
  await failure(() => new PackageRegistry(), 'E_CONFIG', /appRoot/);
  await failure(() => new PackageRegistry({ fs: {}, appRoot: '.' }), 'E_CONFIG', /node:fs\/promises/);
  assert.equal((await packagesOf(declaring([]), { fs: callbackFs }))[0].name, 'shop');
});

test('a malformed declaration is refused with its package, its place and what was expected', async () => {
  for (const [namespaces, message] of [
    [{ prefix: 'App_' }, /latelink\.namespaces must be an array/],
    [['App_'], /namespaces\[0\] must be \{prefix/],
    [[{ prefix: 'App', path: 'src' }], /\[0\]\.prefix must be a name that ends in an underscore.*not "App"/],
    [[{ prefix: 'App_', path: 'src' }, { prefix: 'B_' }], /\[1\]\.path must be a relative path.*not undefined/],
    [[{ prefix: 'App_', path: '/src' }], /must be a relative path/],
    [[{ prefix: 'App_', path: 'src', ext: '' }], /\.ext must be a file extension/],
    [[{ prefix: 'App_', path: 'lib' }], /does not point to an existing directory: 'lib'/],
    [[{ prefix: 'App_', path: 'src/Main.mjs' }], /does not point to an existing directory/],
    [[{ prefix: 'App_', path: 'src/../..' }], /resolves outside package root/],
  ]) {
    assert.match(
      (await failure(discover(declaring(namespaces)), 'E_CONFIG', message)).message,
      /^In 'shop' \(.*package\.json\)/,
    );
  }
});

test('a link may not lead a namespace out of its package, and a loop of links is reported', async () => {
  const root = declaring([{ prefix: 'App_', path: 'out' }]);
  symlinkSync(writeTree({}), join(root, 'out'), 'junction');
  await failure(discover(root), 'E_CONFIG', /resolves outside package root/);

  const looped = declaring([{ prefix: 'App_', path: 'loop' }]);
  link(looped, 'loop', 'loop');
  await failure(discover(looped), 'E_CONFIG', /namespaces\[0\] cannot be checked: ELOOP/);
  await failure(discover(join(looped, 'loop')), 'E_CONFIG', /Cannot list the packages of .*ELOOP/);
});

test('a duplicate prefix is refused with both packages', async () => {
  const app = teqPackage('.', 'shop', 'App_', needing('one', 'two'));
  const one = teqPackage('node_modules/one', 'one', 'Lib_');
  await failure(
    discover(writeTree({ ...app, ...one, ...teqPackage('node_modules/two', 'two', 'Lib_') })),
    'E_CONFIG',
    /'Lib_', declared by 'one' .* and by 'two'/,
  );
  await failure(
    discover(writeTree({ ...app, ...one, ...teqPackage('node_modules/two', 'one', 'Lib_') })),
    'E_CONFIG',
    /Install one copy/,
  );
  await failure(
    discover(
      declaring([
        { prefix: 'App_', path: '.' },
        { prefix: 'App_', path: 'src' },
      ]),
    ),
    'E_CONFIG',
    /declared twice by 'shop'/,
  );
});

test('of several copies of one release, the nearest serves; two releases are refused', async () => {
  const files = (version) => ({
    ...teqPackage('.', 'shop', 'App_', needing('billing', 'mailer', 'reports')),
    'node_modules/billing/package.json': needing('mailer'),
    'node_modules/reports/package.json': needing('mailer'),
    ...teqPackage('node_modules/mailer', 'mailer', 'Mailer_'),
    ...teqPackage('node_modules/billing/node_modules/mailer', 'mailer', 'Mailer_'),
    ...teqPackage('node_modules/reports/node_modules/mailer', 'mailer', 'Mailer_', { version }),
  });
  const root = writeTree(files('1.0.0'));
  assert.equal((await namespacesOf(root))[0].dirAbs, join(root, 'node_modules/mailer/src'));
  await failure(discover(writeTree(files('1.0.1'))), 'E_CONFIG', /Install one copy/);
});

test("what is not installed is passed over, and only the registries follow the application's devDependencies", async () => {
  const root = writeTree({
    ...teqPackage('.', 'shop', 'App_', { ...needing('lib', 'linter'), devDependencies: { seeder: '*', linter: '*' } }),
    ...teqPackage('node_modules/lib', 'lib', 'Lib_', { ...needing('overridden'), devDependencies: { tool: '*' } }),
    ...teqPackage('node_modules/seeder', 'seeder', 'Seeder_'),
    ...teqPackage('node_modules/tool', 'tool', 'Tool_'),
  });
  assert.deepEqual(await prefixesOf(root), ['Seeder_', 'App_', 'Lib_']);
  assert.equal((await mainOf(root, 'Lib_')).name, 'lib');
  await failure(mainOf(root, 'Seeder_'), 'E_NO_ROOT');
});

test('discover refuses an application whose own dependency was never installed, and the registries pass over it', async () => {
  const root = writeTree(teqPackage('.', 'shop', 'App_', needing('ghost')));
  await failure(discover(root), 'E_CONFIG', /Installed dependency is not found: ghost/);
  assert.deepEqual(await prefixesOf(root), ['App_']);
});

test('latelink gives up TeqFw_Di_ to a copy of the original, wherever that comes in the order', async () => {
  for (const original of ['a-original', 'z-original']) {
    const root = writeTree({ 'package.json': needing('latelink', original), 'node_modules/.keep': '' });
    symlinkSync(checkout, join(root, 'node_modules/latelink'), 'junction');
    symlinkSync(join(checkout, 'node_modules/teqfw-di-2'), join(root, 'node_modules', original), 'junction');
    assert.deepEqual(await namespacesOf(root), [
      { prefix: 'TeqFw_Di_', dirAbs: join(root, 'node_modules', original, 'src'), ext: '.mjs' },
    ]);
  }
});

test('of two broken packages the first by name is reported, whichever is read first', async () => {
  const root = writeTree({
    'package.json': needing('early', 'late'),
    'node_modules/early/package.json': '{',
    'node_modules/late/package.json': '{',
  });
  let release;
  const lateRead = new Promise((resolve) => (release = resolve));
  const readFile = async (file, encoding) => {
    if (file.includes('early')) await lateRead.then(() => new Promise(setImmediate));
    return fs.readFile(file, encoding).finally(() => file.includes(join('late', 'package.json')) && release());
  };
  await failure(packagesOf(root, { fs: { ...fs, readFile } }), 'E_CONFIG', /early.package\.json/);
});

test('a thousand packages are read concurrently, within a bound, and each file once', async () => {
  const names = Array.from({ length: 1000 }, (_, index) => `lib${index}`);
  const root = writeTree(
    Object.assign(
      { 'package.json': needing(...names.slice(0, 200)) },
      ...names.map((name, index) =>
        teqPackage(
          `node_modules/${name}`,
          name,
          `Lib${index}_`,
          needing(names[(index + 200) % 1000], names[(index * 7) % 1000]),
        ),
      ),
    ),
  );
  const read = [];
  let open = 0;
  let peak = 0;
  const readFile = (file, encoding) => {
    read.push(file);
    peak = Math.max(peak, ++open);
    return fs.readFile(file, encoding).finally(() => open--);
  };
  assert.equal((await namespacesOf(root, { fs: { ...fs, readFile } })).length, 1000);
  assert.deepEqual([read.length, new Set(read).size], [1001, 1001]);
  assert.ok(peak > 8 && peak <= 64, `${peak} files were open at once`);
});

test('a double of fs needs only readFile, realpath and stat, and may throw plain errors', async () => {
  const files = { 'C:\\shop\\package.json': needing('lib'), 'C:\\node_modules\\lib\\package.json': { name: 'lib' } };
  const double = {
    readFile: async (file) => JSON.stringify(files[file]),
    realpath: async (place) => place,
    stat: async (place) => (files[place] ? { isDirectory: () => false } : Promise.reject(new Error('absent'))),
  };
  assert.deepEqual(
    (await packagesOf('C:\\shop', { fs: double, path: path.win32 })).map(({ name }) => name),
    ['lib', 'shop'],
  );
});

const mainOf = async (root, prefix) => new Container().use(await discover(root)).get(`${prefix}Main$`);

test('a linked folder with no package.json is installed, and hides a package of its name further up', async () => {
  const root = writeTree({
    ...teqPackage('app', 'shop', 'App_', needing('shared', 'copied', 'hoisted')),
    'app/shared/a.js': '',
    'app/node_modules/copied/index.js': '',
    'app/node_modules/hoisted/node_modules/.bin/tool': '',
    ...teqPackage('node_modules/shared', 'shared', 'Hidden_'),
    ...teqPackage('node_modules/hoisted', 'hoisted', 'Hoisted_'),
  });
  link(root, 'app/node_modules/shared', 'app/shared');
  assert.deepEqual(await prefixesOf(join(root, 'app')), ['Hoisted_', 'App_']);
});

test('an optional dependency may be uninstalled, a dangling link, or left behind without what it needs', async () => {
  const files = (more) => ({
    ...teqPackage('.', 'shop', 'App_', {
      ...needing('by-yarn', ...more),
      dependenciesMeta: { 'by-yarn': { optional: true } },
      optionalDependencies: { absent: '*', dangling: '*', native: '*' },
    }),
    ...teqPackage('node_modules/native', 'native', 'Native_', needing('runtime')),
    'node_modules/user/package.json': needing('native'),
  });
  const root = writeTree(files([]));
  link(root, 'node_modules/dangling', 'gone');
  assert.equal((await mainOf(root, 'Native_')).name, 'native');
  assert.equal((await mainOf(writeTree(files(['user'])), 'Native_')).name, 'native');
});

test("discovery and npm: codes work under Node's permission model, which forbids the folders above", async () => {
  const root = writeTree({
    ...teqPackage('app', 'shop', 'App_', {
      ...needing('lib'),
      optionalDependencies: { absent: '*' },
      deps: {
        lib: 'Lib_Main$',
        text: 'npm:lib/text.mjs__default',
        gone: 'optional:npm:absent',
        no: 'optional:App_No$',
      },
    }),
    ...teqPackage('app/node_modules/lib', 'lib', 'Lib_'),
    'app/node_modules/lib/text.mjs': "export default 'text';",
    'app/needy/package.json': needing('above'),
    'node_modules/above/package.json': {},
    'app/main.mjs': `import Container from ${quotedUrl('src/node/main.mjs')};
      import { discover } from ${quotedUrl('src/node/index.mjs')};
      console.log(JSON.stringify(await new Container().use(await discover('.')).get('App_Main$')));
      console.log((await discover('needy').catch((error) => error)).hint);`,
  });
  const cwd = join(root, 'app');
  const flag = process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission';
  const allowed = [cwd, join(checkout, 'src')].map((folder) => `--allow-fs-read=${folder}`);
  const env = { NODE_V8_COVERAGE: '', NODE_OPTIONS: '' };
  assert.deepEqual((await succeed(process.execPath, [flag, ...allowed, 'main.mjs'], { cwd, env })).split('\n'), [
    '{"name":"shop","lib":{"name":"lib"},"text":"text"}',
    `Install the dependencies again, or allow this process to read ${join(root, 'node_modules/above')}`,
    '',
  ]);
});

test("under Plug'n'Play, packages are where Yarn's table says", async (t) => {
  const root = writeTree({
    ...teqPackage('app', 'shop', 'App_', { ...needing('lib'), optionalDependencies: { absent: '*' } }),
    ...teqPackage('cache/lib-1', 'lib', 'Lib_'),
  });
  const resolveToUnqualified = (name, issuer) => {
    if (name === 'lib' && issuer.startsWith(join(root, 'app/'))) return join(root, 'cache/lib-1/');
    throw Object.assign(new Error('undeclared'), { code: 'MODULE_NOT_FOUND' });
  };
  process.versions.pnp = '3';
  Module.findPnpApi = () => ({ resolveToUnqualified });
  t.after(() => delete process.versions.pnp && delete Module.findPnpApi);
  assert.equal((await mainOf(join(root, 'app'), 'Lib_')).name, 'lib');
});
