import assert from 'node:assert/strict';
import { existsSync, linkSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import Container from 'latelink';
import { failure } from '../../support/memory.mjs';
import { launch, quotedUrl, succeed, writeTree } from '../../support/files.mjs';

// These tests also run on Bun and Deno, and start their own runtime.
const RUN_ROOT = [...(globalThis.Deno ? ['run', '--allow-all'] : []), 'root.mjs'];

const named = (name) => `export default () => '${name}';`;
const needing = (deps) => `export const __deps__ = ${JSON.stringify(deps)}; export default (deps) => deps;`;
const appOf = (files) => new Container().addNamespaceRoot('App_', writeTree(files), '.mjs');

test('a root may be a path, a URL or its text, with spaces, #, % and other letters in it', async () => {
  const folder = join(writeTree({ 'a b#c%20d ü/Sub/X.mjs': named('x') }), 'a b#c%20d ü');
  for (const target of [folder, `${folder}/`, pathToFileURL(folder), pathToFileURL(`${folder}/`).href]) {
    for (const ext of ['.mjs', 'mjs'])
      assert.equal(await new Container().addNamespaceRoot('App_', target, ext).get('App_Sub_X$'), 'x');
  }
});

test('the longest prefix wins, and the extension is .js unless given', async () => {
  const folder = writeTree({
    'package.json': { type: 'module' },
    'a/Deep/X.js': named('short'),
    'b/X.js': named('long'),
  });
  const app = new Container()
    .addNamespaceRoot('App_', join(folder, 'a'))
    .addNamespaceRoot('App_Deep_', join(folder, 'b'))
    .addNamespaceRoot('Bare', join(folder, 'b'));
  assert.deepEqual([await app.get('App_Deep_X$'), await app.get('Bare_X$')], ['long', 'long']);
});

test('Windows drives and UNC paths become file URLs', async () => {
  const targets = {
    'C:\\My App\\src#1': 'file:///C:/My%20App/src%231/A/B.mjs',
    'd:/app/': 'file:///d:/app/A/B.mjs',
    '\\\\server\\share\\src': 'file://server/share/src/A/B.mjs',
  };
  for (const [target, url] of Object.entries(targets)) {
    const app = new Container().addNamespaceRoot('App_', target, '.mjs').setImporter((requested) => ({ requested }));
    assert.equal(await app.get('App_A_B__requested'), url);
  }
});

test('an absolute root is itself beside a base', async () => {
  const base = pathToFileURL(join(writeTree({}), 'main.mjs')).href;
  const folder = join(writeTree({ 'c# 100%/X.mjs': named('x') }), 'c# 100%');
  for (const target of [folder, pathToFileURL(folder).pathname])
    assert.equal(await new Container().addNamespaceRoot('App_', target, '.mjs', { base }).get('App_X$'), 'x');
  const onDrive = new Container().addNamespaceRoot('App_', 'C:\\app', '.mjs', { base }).setImporter((url) => ({ url }));
  assert.equal(await onDrive.get('App_X__url'), 'file:///C:/app/X.mjs');
});

test('a bare root beside a base is the folder of that name, or else what an import from there would find', async () => {
  const folder = writeTree({
    'app/package.json': { imports: { '#own/*': './lib/*' } },
    'app/lib/X.mjs': named('folder'),
    'node_modules/lib/X.mjs': named('hidden'),
    'node_modules/kit/package.json': { name: 'kit', exports: { './parts/*': './built/*' } },
    'node_modules/kit/built/X.mjs': named('package'),
  });
  const rooted = (target) =>
    new Container().addNamespaceRoot('App_', target, '.mjs', { base: join(folder, 'app/main.mjs') });
  const found = await Promise.all(['lib', 'kit/parts', '#own'].map((target) => rooted(target).get('App_X$')));
  assert.deepEqual(found, ['folder', 'package', 'folder']);
  await failure(rooted('kit/parts').get('App_Y$'), 'E_NOT_FOUND', /Did you mean 'App_X'/);
});

test('a ./ root, a bare root and a root npm: code start from the working directory', async () => {
  const cwd = writeTree({
    'src/X.mjs': named('relative'),
    'node_modules/kit/package.json': { name: 'kit', exports: { '.': './lib/X.mjs', './lib/*': './lib/*' } },
    'node_modules/kit/lib/X.mjs': named('kit'),
  });
  const script = `import Container from ${quotedUrl('src/node/main.mjs')};
    const app = new Container().addNamespaceRoot('App_', './src', '.mjs').addNamespaceRoot('Kit_', 'kit/lib', '.mjs');
    console.log(await app.get('App_X$'), await app.get('Kit_X$'), await app.get('npm:kit__default$'), await app.has('Kit_Y$'));`;
  assert.equal(
    await succeed(process.execPath, RUN_ROOT, { cwd: writeTree({ 'root.mjs': script }, cwd) }),
    'relative kit kit false\n',
  );
});

test('a missing file is named, with the nearest one that exists', async () => {
  const folder = writeTree({ 'Main.mjs': needing({ users: 'App_Servce_User$' }), 'Service/User.mjs': named('user') });
  const app = () => new Container().addNamespaceRoot('App_', folder, '.mjs');
  const error = await failure(
    app().get('App_Main$'),
    'E_NOT_FOUND',
    /App_Main\$ \(users\) → App_Servce_User\$\n {2}Did you mean 'App_Service_User'\?$/,
  );
  assert.equal(error.url, pathToFileURL(join(folder, 'Servce/User.mjs')).href);
  await failure(app().get('App_Service_Usr$'), 'E_NOT_FOUND', /Did you mean 'App_Service_User'/);
  assert.equal((await failure(app().get('App_Unrelated_Thing$'), 'E_NOT_FOUND')).hint, undefined);
  await failure(
    new Container().addNamespaceRoot('App_', join(folder, 'nowhere')).get('App_Main$'),
    'E_NOT_FOUND',
    /nowhere/,
  );
});

test('a code that is spelled after a file with an underscore names that file', async () => {
  const app = () => appOf({ 'old_shop/price_list.mjs': named('list'), 'old/other.mjs': named('other') });
  await failure(app().get('App_old_shop_price_list$'), 'E_NOT_FOUND', /No code can name old_shop\/price_list\.mjs/);
  assert.equal((await failure(app().get('App_old_shop_unrelated$'), 'E_NOT_FOUND')).hint, undefined);
});

test('a second spelling of a name is a module of its own, unless the disk makes both one file', async () => {
  const folder = writeTree({ 'Db/Pool.mjs': named('pool') });
  const ignoresCase = existsSync(join(folder, 'DB'));
  if (!ignoresCase) writeTree({ 'DB/Pool.mjs': named('other'), 'db/.keep': '' }, folder);
  // Where case counts, a hard link stands in for a disk on which it does not.
  if (!ignoresCase) linkSync(join(folder, 'Db/Pool.mjs'), join(folder, 'db/Pool.mjs'));
  const app = new Container().enableRecovery().addNamespaceRoot('App_', folder, '.mjs');
  assert.equal(await app.get('App_Db_Pool$'), 'pool');
  await failure(app.get('optional:App_db_Pool$'), 'E_LOAD', /ignores letter case.*'App_Db_Pool'/);
  if (!ignoresCase) assert.equal(await app.get('App_DB_Pool$'), 'other');
});

test('a syntax error names its file', async () => {
  const error = await failure(appOf({ 'Bad.mjs': 'export default {' }).get('App_Bad$'), 'E_LOAD', /Bad\.mjs/);
  assert.ok(error.message.includes(error.cause.message));
});

test('a missing import inside a module is no absence, not even for optional:', async () => {
  for (const specifier of ['./gone.mjs', 'gone-package', 'node:gone']) {
    const app = appOf({
      'Main.mjs': needing({ it: 'optional:App_Inner$' }),
      'Inner.mjs': `import '${specifier}'; export default () => 1;`,
    });
    await failure(app.get('App_Main$'), 'E_LOAD', /Cannot load module 'App_Inner'.*gone/);
  }
});

test('a module that exports then is an error, whatever its then does', async () => {
  for (const then of ['() => {}', '(resolve) => resolve({ default: () => 1 })', '(resolve) => resolve()', '5']) {
    await failure(
      appOf({ 'Odd.mjs': `export const then = ${then}; export default () => 1;` }).get('App_Odd$'),
      'E_THENABLE',
      /App_Odd.*exports 'then'/,
    );
  }
});

test('more modules than may be open at once can all await another one at their top level', async () => {
  const names = Array.from({ length: 100 }, (_, index) => `N${index}`);
  const app = appOf({
    'Main.mjs': needing(Object.fromEntries(names.map((name) => [name, `App_${name}$`]))),
    'Shared.mjs': named('shared'),
    ...Object.fromEntries(
      names.map((name) => [
        `${name}.mjs`,
        "const shared = await globalThis.nestedApp.get('App_Shared$'); export default () => shared;",
      ]),
    ),
  });
  globalThis.nestedApp = app;
  assert.deepEqual(Object.values(await app.get('App_Main$')), Array(100).fill('shared'));
});

// Each import() takes Deno longer than the last, so there this would take minutes.
test(
  '10,000 modules link with 256 file descriptors',
  { skip: process.platform === 'win32' || Boolean(globalThis.Deno) },
  async () => {
    const names = Array.from({ length: 10_000 }, (_, index) => `N${index}`);
    const cwd = writeTree({
      ...Object.fromEntries(names.map((name) => [`${name}.mjs`, named(name)])),
      'Main.mjs': needing(Object.fromEntries(names.map((name) => [name, `App_${name}$`]))),
      'root.mjs': `import { Container } from ${quotedUrl('src/node/main.mjs')};
      console.log(new Set(Object.values(await new Container().addNamespaceRoot('App_', '.', '.mjs').get('App_Main$'))).size);`,
    });
    const { stdout, stderr } = await launch('sh', ['-c', 'ulimit -n 256 && exec "$0" root.mjs', process.execPath], {
      cwd,
      env: { NODE_V8_COVERAGE: '' },
    }).finished;
    assert.equal(stdout + stderr, '10000\n');
  },
);

test('an npm: code resolves with import conditions from the real place of the module that names it', async () => {
  const version = (at, number) => ({
    [`${at}/node_modules/dep/package.json`]: { name: 'dep', exports: { import: './esm.mjs', require: './cjs.cjs' } },
    [`${at}/node_modules/dep/esm.mjs`]: `export default class { version = ${number}; }`,
  });
  const folder = writeTree({
    ...version('app', 1),
    ...version('store', 2),
    'app/src/Main.mjs': needing({ own: 'npm:dep$', sibling: 'App_Sub_Other$', plugin: 'Plug_Main$' }),
    'app/src/Sub/Other.mjs': needing({ own: 'npm_dep$' }),
    'store/plugin/Main.mjs': needing({ own: 'npm:dep$' }),
  });
  symlinkSync(join(folder, 'store/plugin'), join(folder, 'app/node_modules/plugin'), 'junction');
  const app = new Container()
    .addNamespaceRoot('App_', join(folder, 'app/src'), '.mjs')
    .addNamespaceRoot('Plug_', join(folder, 'app/node_modules/plugin'), '.mjs');
  const { own, sibling, plugin } = await app.get('App_Main$');
  assert.deepEqual([own.version, plugin.own.version], [1, 2]);
  assert.ok(sibling.own === own && !Object.isFrozen(own));
});

test('$ on a package gives its default export, unless it is a class or has __deps__', async () => {
  const app = appOf({
    'node_modules/plain.fn/index.js': "module.exports = () => 'called';",
    'node_modules/@scope/wired/sub.mjs': needing({ sep: 'node:path__sep' }),
    'Main.mjs': needing({ asIs: 'npm:plain.fn$', built: 'npm:plain.fn__default$', wired: 'npm:@scope/wired/sub.mjs$' }),
  });
  const { asIs, built, wired } = await app.get('App_Main$');
  assert.deepEqual([asIs(), built, Object.keys(wired)], ['called', 'called', ['sep']]);
});

test('a package that is absent is optional, and one that is broken is not', async () => {
  const main = (code) =>
    appOf({
      'Main.mjs': needing({ it: code }),
      'node_modules/broken/package.json': { name: 'broken', type: 'module', main: 'index.js', exports: './index.js' },
      'node_modules/broken/index.js': "import 'its-own-dependency';",
      'node_modules/hollow/package.json': { name: 'hollow', main: 'gone.js' },
    }).get('App_Main$');
  assert.equal((await main('optional:npm:@no/such/sub')).it, undefined);
  await failure(main('npm:no-such'), 'E_NOT_FOUND', /no-such/);
  for (const code of ['optional:npm:broken', 'optional:npm:broken/hidden', 'optional:npm:hollow'])
    await failure(main(code), 'E_LOAD');
});

test('a real built-in that is registered as a mock is not frozen', async () => {
  const { promises } = (await import('node:fs')).default;
  const app = new Container()
    .enableTestMode()
    .register('node:process', process)
    .register('node:fs__promises', promises);
  assert.equal(await app.get('node:process__default'), process);
  assert.equal(await app.get('node:fs__promises'), promises);
  const os = (await import('node:os')).default;
  const other = new Container()
    .enableTestMode()
    .alias('App_Os', 'node:os')
    .register('App_Os', os)
    .register('App_Log$', console)
    .register('App_Clock$', Date);
  assert.deepEqual(
    [await other.get('App_Os'), await other.get('App_Log$'), await other.get('App_Clock$')],
    [os, console, Date],
  );
  for (const real of [process, promises, os, console, Date]) assert.ok(!Object.isFrozen(real));
});
