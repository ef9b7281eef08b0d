import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import DefaultReplace from 'latelink/pre/replace';
import Container, { Config, Replace } from 'latelink/v1';
import Original from 'teqfw-di-1';
import { writeTree } from '../support/files.mjs';
import { boom, failure } from '../support/memory.mjs';
import { v1App } from './v1-app.mjs';

const FILES = {
  'Main.js': 'export default ({ App_Log$: log }) => ({ log });',
  'Log.js': "export default () => ({ to: 'console' });",
  'File.js': "export default () => ({ to: 'file' });",
};

test('configuration stays open: a later Replace changes later gets and leaves built singletons alone', async () => {
  const container = v1App(FILES);
  const replace = new Replace();
  container.getPreProcessor().addChunk(replace);
  const before = await container.get('App_Main$');
  replace.add('App_Log', 'App_Absent');
  assert.equal(await container.get('App_Main$'), before);
  replace.add('App_Absent', 'App_File');
  assert.deepEqual([before.log.to, (await container.get('App_Main$$')).log.to], ['console', 'file']);
});

test('a root added after a failure is used, and replaces one with the same prefix', async () => {
  const container = v1App({});
  await failure(container.get('App_Log$'), 'E_NOT_FOUND');
  container.getResolver().addNamespaceRoot('App_', v1App(FILES).folder);
  assert.equal((await container.get('App_Log$')).to, 'console');
});

test('Replace ends a loop where it repeats, and refuses what is no name', async () => {
  const replace = new DefaultReplace();
  for (const [from, to] of ['AB', 'BC', 'CB']) replace.add(from, to);
  assert.deepEqual(replace.modify({ moduleName: 'A', life: 'S' }), { moduleName: 'B', life: 'S' });
  await failure(() => replace.add('A'), 'E_CONFIG', /two module names/);
});

test('Replace links through a root that points into the installed @teqfw/di, under any prefix', async () => {
  for (const prefix of ['TeqFw_Di_', 'Di_']) {
    const container = v1App(FILES);
    container.getResolver().addNamespaceRoot(prefix, join(container.folder, 'node_modules/@teqfw/di/src'));
    const replace = await container.get(`${prefix}Pre_Replace$`);
    replace.add('App_Log', 'App_File');
    container.getPreProcessor().addChunk(replace);
    assert.equal((await container.get('App_Main$')).log.to, 'file');
  }
});

test('the resolver answers as that of 1.2.0 does', () => {
  for (const windows of [false, true]) {
    const answers = [new Container(), new Original()].map((container) => {
      const resolver = container.getResolver();
      resolver.setWindowsEnv(windows);
      resolver.addNamespaceRoot('App_', windows ? '\\C:\\shop\\src' : '/shop/src');
      resolver.addNamespaceRoot('App_Web', windows ? 'D:\\web' : 'https://app.invalid/web', 'mjs');
      return ['App_Db_Pool', 'App_Web_Page', 'lodash'].map(resolver.resolve);
    });
    assert.deepEqual(...answers);
  }
});

test('chunks may change the DepId in place, and hear of the stack given to get', async () => {
  const container = v1App(FILES);
  const calls = [];
  container.getPreProcessor().addChunk({
    modify: (id) => Object.assign(id, { moduleName: id.moduleName.replace('Log', 'File'), note: 'seen' }),
  });
  container
    .getPreProcessor()
    .addChunk({ modify: (id, original, stack) => (calls.push(['pre', original.origin, stack]), id) });
  container
    .getPostProcessor()
    .addChunk({ modify: (value, id, stack) => (calls.push([id.note, id.moduleName, stack]), value) });
  await container.get('App_Main$', ['Outer$']);
  assert.deepEqual(calls, [
    ['pre', 'App_Main$', ['Outer$']],
    ['pre', 'App_Log$', ['Outer$', 'App_Main$']],
    ['seen', 'App_File', ['Outer$', 'App_Main$']],
    ['seen', 'App_Main', ['Outer$']],
  ]);
});

test('postprocess follows freezing, may be async, and its result is kept unfrozen', async () => {
  const container = v1App(FILES);
  container
    .getPostProcessor()
    .addChunk({ modify: async (value, { wrappers }) => ({ wasFrozen: Object.isFrozen(value), wrappers }) });
  const log = await container.get('App_Log$(a,b)');
  assert.deepEqual([log, Object.isFrozen(log)], [{ wasFrozen: true, wrappers: ['a', 'b'] }, false]);
  assert.equal(await container.get('App_Log$'), log);
});

test('the first parser chunk that can parse a code does, before the default', async () => {
  const container = v1App(FILES);
  const parser = container.getParser();
  const singleton = (moduleName) => ({ moduleName, exportName: 'default', composition: 'F', life: 'S' });
  parser.addChunk({ canParse: (code) => code === 'log', parse: () => singleton('App_Log') });
  assert.equal(await container.get('log'), await container.get('App_Log$'));
  parser.setDefaultChunk({ parse: (code) => singleton(`App_${code}`) });
  assert.equal((await container.get('File')).to, 'file');
});

test('each of the four parts can be replaced whole', async () => {
  const folder = writeTree({ 'real.mjs': 'export const value = 20;' });
  const container = new Container();
  const parts = {
    Parser: {
      parse: (origin) => ({
        moduleName: origin,
        exportName: 'value',
        composition: 'A',
        life: 'S',
        wrappers: [],
        origin,
      }),
    },
    PreProcessor: { modify: (id) => ({ ...id, moduleName: 'real' }) },
    Resolver: { resolve: (name) => pathToFileURL(join(folder, `${name}.mjs`)) },
    PostProcessor: { modify: (value) => value + 1 },
  };
  for (const [name, part] of Object.entries(parts)) {
    await failure(
      () => container[`set${name}`]({}),
      'E_CONFIG',
      new RegExp(`set${name}\\(\\) takes \\{${Object.keys(part)}\\}`),
    );
    container[`set${name}`](part);
    assert.equal(container[`get${name}`](), part);
  }
  assert.equal(await container.get('any thing!'), 21);
});

test('a part that fails or answers nonsense is named', async () => {
  for (const [configure, code, message] of [
    [
      (container) => container.setParser({ parse: () => undefined }),
      'E_SYNTAX',
      /parser gave no moduleName for 'App_Log\$'/,
    ],
    [
      (container) => container.setResolver({ resolve: () => undefined }),
      'E_HOOK',
      /resolver failed on 'App_Log': it must return/,
    ],
    [(container) => container.setResolver({ resolve: boom }), 'E_HOOK', /resolver failed.*boom/],
    [
      (container) => container.getPreProcessor().addChunk({ modify() {} }),
      'E_HOOK',
      /'App_Log\$': it must return a DepId/,
    ],
    [(container) => container.getPostProcessor().addChunk({ modify: boom }), 'E_BUILD', /boom/],
  ]) {
    const container = v1App(FILES);
    configure(container);
    await failure(container.get('App_Log$'), code, message);
  }
  await failure(
    () => new Container().getPreProcessor().addChunk(() => {}),
    'E_CONFIG',
    /addChunk\(\) takes \{modify\}/,
  );
});

test('a mock is served untouched at any depth, even after a get, and its module is never imported', async () => {
  const container = v1App({
    ...FILES,
    'Main.js': "export default ({ App_Absent$: absent, 'node:mustache': mustache }) => [absent, mustache];",
  });
  container.enableTestMode();
  await container.get('App_Log$');
  const mocks = [{}, {}];
  container.register('App_Absent$', mocks[0]);
  container.register('node:mustache', mocks[1]);
  container.getPostProcessor().addChunk({ modify: (value) => (mocks.includes(value) ? boom() : value) });
  assert.deepEqual(
    (await container.get('App_Main$')).map((value) => [mocks.indexOf(value), Object.isFrozen(value)]),
    [
      [0, false],
      [1, false],
    ],
  );
});

test('register refuses what 1.x refuses, in words that its tests match', async () => {
  const container = v1App(FILES);
  await failure(
    () => container.register('App_Log$', {}),
    'E_CONFIG',
    /test mode is disabled.*Use enableTestMode\(\) to allow it/,
  );
  container.enableTestMode();
  container.register('App_File$', {});
  await container.get('App_Log$');
  await failure(() => container.register('App_X$'), 'E_CONFIG', /Both params are required/);
  await failure(() => container.register('', {}), 'E_CONFIG', /Both params are required/);
  await failure(
    () => container.register('App_X$$', {}),
    'E_CONFIG',
    /Only node modules & singletons can be registered/,
  );
  await failure(() => container.register('App_File.default$', {}), 'E_CONFIG', /is already registered/);
  await failure(() => container.register('App_Log$', {}), 'E_CONFIG', /the real one was linked/);
});

test('setDebug traces loads and builds until it is switched off', async (t) => {
  const { mock } = t.mock.method(console, 'log', () => {});
  const container = v1App(FILES);
  container.setDebug(true);
  await container.get('App_Log$');
  container.setDebug(false);
  await container.get('App_File$');
  assert.deepEqual(
    mock.calls.map((call) => call.arguments[0]),
    [`[latelink] load App_Log$ ${pathToFileURL(join(container.folder, 'Log.js'))}`, '[latelink] build App_Log$'],
  );
});

test('Config configures a container, and is closed by finalize', async () => {
  const config = new Config();
  config.resolver().addNamespaceRoot('App_', v1App(FILES).folder);
  config.enableTestMode();
  config.register('App_Log$', { to: 'mock' });
  const parts = [config.parser(), config.preProcessor(), config.postProcessor()];
  const container = config.finalize();
  assert.deepEqual(parts, [container.getParser(), container.getPreProcessor(), container.getPostProcessor()]);
  assert.equal((await container.get('App_Main$')).log.to, 'mock');
  for (const method of ['parser', 'preProcessor', 'postProcessor', 'resolver', 'enableTestMode', 'register']) {
    await failure(() => config[method](), 'E_LOCKED', /configuration is finalized/);
  }
});
