import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import Container from 'latelink/v1';
import Original from 'teqfw-di-1';
import { browserTest, serve } from '../support/browser.mjs';
import { checkout, launch, quotedUrl, writeTree } from '../support/files.mjs';
import { failure } from '../support/memory.mjs';
import { v1App } from './v1-app.mjs';

test('codes parse to the DepIds of 1.2.0', () => {
  const [ours, theirs] = [new Container().getParser(), new Original().getParser()];
  for (const name of ['App_X', 'node:fs', 'node:fs/promises', 'node:@acme/db', 'left-pad']) {
    for (const suffix of [
      '',
      '.',
      '#',
      '.name',
      '#MAX_SIZE',
      '$',
      '$$',
      '.name$',
      '#name$$',
      '()',
      '(a)',
      '.name(a,b)',
      '$$(a_b)',
    ]) {
      assert.deepEqual(ours.parse(name + suffix), { ...theirs.parse(name + suffix) });
    }
  }
});

test('a malformed code is refused with its position', async () => {
  const container = new Container();
  await failure(container.get('App_X$$$'), 'E_SYNTAX', /'App_X\$\$\$'.* at position 7/);
  await failure(container.get('node:../x'), 'E_SYNTAX', /a module name at position 5/);
  await failure(container.get(7), 'E_SYNTAX', /must be a string/);
  await failure(container.get('A'.repeat(1025)), 'E_LIMIT');
  await failure(container.get('App_X$', 'App_Y$'), 'E_CONFIG', /get\(\) takes/);
});

test('a class is constructed, a function is called, and anything else is copied', async () => {
  const container = v1App({
    'Kinds.js': `export const data = { list: [] };
      export function plain() { return new.target ? 'constructed' : 0; }
      export function Transpiled({ 'App_Kinds.data': data }) { this.data = data; }
      Object.defineProperty(Transpiled, 'prototype', { writable: false });`,
  });
  const data = await container.get('App_Kinds.data');
  const copy = await container.get('App_Kinds.data$');
  assert.equal(await container.get('App_Kinds.plain$'), 0);
  assert.equal((await container.get('App_Kinds.Transpiled$')).data, data);
  assert.ok(copy !== data && copy.list === data.list);
  assert.deepEqual([copy, data].map(Object.isFrozen), [true, false]);
});

test('built-ins are found with or without node:, and are never frozen', async () => {
  const container = v1App({ 'Files.js': "export default ({ 'node:fs.default': fs }) => fs;" });
  assert.equal(await container.get('App_Files$'), fs);
  assert.equal(await container.get('fs/promises.readFile'), fs.promises.readFile);
  assert.equal(await container.get('node:test.test'), test);
  assert.ok(![fs, await container.get('node:path$')].some(Object.isFrozen));
});

test('a package is found from the module that names it, or else from the library', async () => {
  const container = v1App({
    'Main.js':
      "export default ({ 'node:@acme/db/pool$': pool, 'left-pad.pad': pad, Upper_Case: upper, acorn }) => [pool, pad, upper.default, typeof acorn.parse];",
    'node_modules/@acme/db/package.json': { type: 'module', exports: { './pool': './pool.js' } },
    'node_modules/@acme/db/pool.js':
      "export default class { constructor({ 'node:path.sep': sep }) { this.sep = sep; } }",
    'node_modules/left-pad/index.js': "exports.pad = 'padded';",
    'node_modules/Upper_Case/index.js': "module.exports = 'upper';",
  });
  const [pool, ...others] = await container.get('App_Main$');
  assert.deepEqual([pool.sep, ...others], [join('/'), 'padded', 'upper', 'function']);
  await failure(container.get('node:no-such-package'), 'E_NOT_FOUND', /no-such-package/);
});

test('a failure names its chain and a fix, and leaves the container usable', async () => {
  const container = v1App({
    'Main.js': 'export default ({ App_Servce$: service }) => service;',
    'Service.js': 'export default () => ({});',
    'Flaky.js': "let tries = 0; export default () => { if (!tries++) throw new Error('boom'); return tries; };",
    'User.js': 'export default ({ App_Flaky$: tries }) => tries;',
  });
  await failure(
    container.get('App_Main$'),
    'E_NOT_FOUND',
    /App_Main\$ .*→ App_Servce\$\n {2}Did you mean 'App_Service'/,
  );
  await failure(container.get('Ap_Service$'), 'E_NO_ROOT', /Did you mean 'App_'/);
  await failure(container.get('App_Service.nothing'), 'E_NO_EXPORT', /Export 'nothing' is not found/);
  await failure(container.get('App_User$$'), 'E_BUILD', /boom/);
  assert.equal(await container.get('App_User$$'), 2);
});

test('a cycle is refused in the words of both generations, also when it closes through the stack given to get', async () => {
  const container = v1App({
    'A.js': 'export default ({ App_B$: b }) => b;',
    'B.js': 'export default ({ App_A$: a }) => a;',
    'C.js': 'export default () => 1;',
  });
  const { chain } = await failure(
    container.get('App_A$'),
    'E_CYCLE',
    /Cyclic dependency detected.*Circular dependency for 'App_A\$'/,
  );
  assert.deepEqual(chain, ['App_A$', 'App_B$', 'App_A$']);
  assert.deepEqual((await failure(container.get('App_C$', ['App_C$', 'App_X$']), 'E_CYCLE')).chain, [
    'App_C$',
    'App_X$',
    'App_C$',
  ]);
  await container.get('App_C$');
  assert.equal(await container.get('App_C$', ['App_C$']), 1);
});

test('concurrent gets share one build of a singleton', async () => {
  const container = v1App({
    'Db.js': 'let builds = 0; export default async () => ({ build: ++builds });',
    'User.js': 'export default ({ App_Db$: db }) => ({ db });',
  });
  const [db, ...users] = await Promise.all(
    ['App_Db$', 'App_User$$', 'App_User$', 'App_User$$'].map((code) => container.get(code)),
  );
  assert.deepEqual(
    users.map((user) => user.db === db && db.build),
    [1, 1, 1],
  );
});

test('roots may be paths, URLs, encoded pathnames or packages', async () => {
  const folder = join(writeTree({ 'my shop/Sub/X.mjs': "export default 'found';" }), 'my shop');
  const url = pathToFileURL(folder);
  for (const [target, windows] of [
    [folder],
    [`${folder}/`],
    [url],
    [url.href],
    [url.pathname],
    [folder, true],
    [url, true],
  ]) {
    const container = new Container();
    if (windows) container.getResolver().setWindowsEnv();
    container.getResolver().addNamespaceRoot('App', target, '.mjs');
    assert.equal(await container.get('App_Sub_X.default'), 'found');
  }
  const container = new Container();
  container.getResolver().addNamespaceRoot('Web_', 'teq-web-0.3/src');
  container.getResolver().addNamespaceRoot('Gone_', 'no-such-package/src');
  assert.equal((await container.get('Web_Back_Enum_Stage$')).PRE, 'pre');
  await failure(container.get('Gone_X$'), 'E_NOT_FOUND', /no-such-package/);
});

test('the portable entry links where no node condition applies', async () => {
  const folder = writeTree({
    'Main.mjs': "export default ({ 'node:path.sep': sep, App_Two$: two }) => sep + two;",
    'Two.mjs': 'export default () => 2;',
  });
  const script = `import Container, { Config } from ${quotedUrl('src/compat/v1/index.mjs')};
    const config = new Config();
    config.resolver().addNamespaceRoot('App_', '${pathToFileURL(folder)}', 'mjs');
    const container = config.finalize();
    delete globalThis.process;
    console.log(container instanceof Container, await container.get('App_Main$'));`;
  const { stdout, stderr } = await launch(process.execPath, ['--input-type=module', '--eval', script]).finished;
  assert.deepEqual([stdout, stderr], [`true ${join('/')}2\n`, '']);
});

browserTest('a page that forbids eval links 1.x modules, with packages from its import map', async (page, t) => {
  const cdn = await serve(t, checkout);
  const imports = { 'latelink/v1': `${cdn}/src/compat/v1/index.mjs`, kit: '/kit.js' };
  const origin = await serve(
    t,
    writeTree({
      'index.html': `<!doctype html><script type="importmap" nonce="map">${JSON.stringify({ imports })}</script>`,
      'kit.js': "export const name = 'kit';",
      'src/Main.js':
        "export default class { constructor({ 'node:kit.name': name, App_Two$: two }) { this.text = name + two; } }",
      'src/Two.js': 'export default () => 2;',
      'root.js': `import Container from 'latelink/v1';
      const container = new Container();
      container.getResolver().addNamespaceRoot('App_', './src');
      export const { text } = await container.get('App_Main$');`,
    }),
    { headers: { 'content-security-policy': `script-src 'self' 'nonce-map' ${cdn}` } },
  );
  await page.goto(origin);
  assert.equal(await page.evaluate("import('/root.js').then(({ text }) => text)"), 'kit2');
});
