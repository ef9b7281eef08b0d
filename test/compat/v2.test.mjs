import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import Container from 'latelink';
import { discover } from 'latelink/node';
import NamespaceRegistry from 'latelink/node/registry/namespace';
import PackageRegistry from 'latelink/node/registry/package';
import { checkout, writeTree } from '../support/files.mjs';
import { failure } from '../support/memory.mjs';

const appOf = (files) => new Container().addNamespaceRoot('App_', writeTree(files), '.mjs');
const namespacesOf = (files) => [{ prefix: 'App_', target: writeTree(files), defaultExt: '.mjs' }];

test('the old subpaths and the TeqFw_Di_ namespace give the same classes', async () => {
  const container = new Container().use(await discover(checkout));
  assert.equal((await import('latelink/src/Container.mjs')).default, Container);
  assert.equal((await import('latelink/src/Config/NamespaceRegistry.mjs')).default, NamespaceRegistry);
  const names = ['Container', 'Config_NamespaceRegistry', 'Node_Registry_Namespace', 'Node_Registry_Package'];
  assert.deepEqual(await Promise.all(names.map((name) => container.get(`TeqFw_Di_${name}__default`))), [
    Container,
    NamespaceRegistry,
    NamespaceRegistry,
    PackageRegistry,
  ]);
});

test('messages hold the phrases that tests written for 2.x match', async () => {
  const files = {
    'Loop.mjs': "export const __deps__ = { me: 'App_Loop$' }; export default () => {};",
    'Slow.mjs': 'export default () => ({}); export const wrap = async () => {};',
  };
  const container = appOf(files);
  assert.throws(() => container.register('App_Loop$', {}), /test mode is disabled/);
  await assert.rejects(container.get('App_Loop$'), /Cyclic dependency detected/);
  await assert.rejects(container.get('App_Slow$'), /failed state/);
  await assert.rejects(appOf(files).get('App_Slow__Factory$'), /Export 'Factory' is not found/);
  await assert.rejects(appOf(files).get('App_Slow$_wrap'), /must return synchronously \(non-Promise\)/);
});

test('a module in the style of 2.0 links: node_ codes, flat __deps__ on a named export, a proxy that refuses everything', async () => {
  const container = appOf({
    'Config.mjs': `export const __deps__ = Object.freeze({ path: 'node_path', config: 'App_Config_Runtime$' });
      export class Factory { constructor({ path, config }) { this.parts = [path.sep, config]; } }`,
    'Config/Runtime.mjs': `const refuse = () => { throw new Error('not initialized'); };
      export const guarded = new Proxy({}, { get: refuse, preventExtensions: refuse });
      export default class { constructor() { return guarded; } }`,
  });
  const { parts } = await container.get('App_Config__Factory$');
  assert.equal(parts[0], join('/'));
  assert.ok(parts[1] === (await container.get('App_Config_Runtime')).guarded);
});

test('the pathname of a URL serves as a root, as it does for import()', async () => {
  const { pathname } = pathToFileURL(join(writeTree({ 'my shop/X.mjs': 'export default 1;' }), 'my shop'));
  assert.equal(await new Container().addNamespaceRoot('App_', pathname, '.mjs').get('App_X__default'), 1);
});

test('the constructor takes the namespaces of 2.11, and configuration stays open', async (t) => {
  const { mock } = t.mock.method(console, 'debug', () => {});
  const namespaces = namespacesOf({
    'Main.mjs': "export const __deps__ = { db: 'App_Db$' }; export default (deps) => deps;",
  });
  const container = new Container({
    namespaces,
    preprocessors: [],
    hardener: null,
    logging: true,
    introspection: true,
  });
  assert.deepEqual(await container.enableTestMode().register('App_Db$', 'mock').get('App_Main$'), { db: 'mock' });
  assert.match(mock.calls.at(-1).arguments[0], /build App_Main\$/);
});

test('hooks given as codes are linked first, and may use the field names of 2.11', async () => {
  const container = new Container({
    namespaces: namespacesOf({
      'Main.mjs':
        "export const __deps__ = { log: 'App_Api$', sep: 'App_Path__sep$', fresh: 'App_Log__default' }; export default (deps) => deps;",
      'Log.mjs': "export default () => ({ to: 'file' });",
      'Policy.mjs': `const CHANGES = {
          'App_Api S': { address: 'App_Log' },
          'App_Path S': { address: 'path', addressKind: 'node', lifestyle: 'D' },
          'App_Log D': { lifestyle: 'T' },
        };
        export const Pre = () => (id) => ({ ...id, ...CHANGES[id.address + ' ' + id.lifestyle] });
        export const Post = () => (value, { stack, parent }) => (value.to ? { ...value, via: stack.map((id) => id.address), parent: parent.address } : value);
        export const Seal = () => Object.seal;`,
    }),
    preprocessors: ['App_Policy__Pre$'],
    postprocessors: ['App_Policy__Post$'],
    hardener: 'App_Policy__Seal$',
  });
  const [main, again] = await Promise.all([container.get('App_Main$'), container.get('App_Main$')]);
  const log = { to: 'file', via: ['App_Main', 'App_Log'], parent: 'App_Main' };
  assert.deepEqual(main, { log, sep: join('/'), fresh: log });
  assert.deepEqual(
    [main === again, main.log === main.fresh, Object.isSealed(main), Object.isFrozen(main)],
    [true, false, true, false],
  );
});

test('wrong constructor options are refused, and a hook is never skipped in silence', async () => {
  await failure(() => new Container('App_'), 'E_CONFIG', /takes nothing, or \{namespaces/);
  await failure(
    () => new Container({ namespace: [] }),
    'E_CONFIG',
    /Unknown option 'namespace'. Did you mean 'namespaces'/,
  );
  await failure(() => new Container({ namespaces: ['App_'] }), 'E_CONFIG', /array of \{prefix, target, defaultExt\}/);
  await failure(() => new Container({ preprocessors: [(id) => id] }), 'E_CONFIG', /arrays of codes/);

  const namespaces = namespacesOf({ 'Policy.mjs': 'export const data = {}; export const forgetful = () => {};' });
  const hookedBy = (code) => new Container({ namespaces, preprocessors: [code] });
  await failure(hookedBy('App_Policy__data').get('node:path'), 'E_CONFIG', /must link to a function/);
  await failure(hookedBy('App_Policy__forgetful').get('node:path'), 'E_HOOK', /must return a DepId/);
  await failure(hookedBy('App_Policy__forgetful').fork().get('node:path'), 'E_HOOK', /is not linked yet/);
});

test('what a hook given as a code needs is built once, is shared with the application, and is disposed', async () => {
  const namespaces = namespacesOf({
    'Db.mjs':
      "export const log = []; export default () => (log.push('open'), { [Symbol.dispose]: () => log.push('close') });",
    'Hook.mjs':
      "export const __deps__ = { db: 'App_Db$' }; export default ({ db }) => (value) => (value.sep ? { db } : value);",
  });
  const app = new Container({ namespaces, postprocessors: ['App_Hook$'] });
  await failure(() => app.getSync('node:path'), 'E_NOT_LOADED');
  const { db } = await app.createScope().get('node:path');
  assert.equal(await app.get('App_Db$'), db);
  const log = await app.get('App_Db__log');
  await app.dispose();
  assert.deepEqual(log, ['open', 'close']);
  const asked = new Container({ namespaces, postprocessors: ['App_Hook$'] });
  assert.deepEqual([await asked.has('App_Db$'), asked.state], [true, 'initial']);
});
