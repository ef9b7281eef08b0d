// Slips of the pen after which a project still links, or fails with a message about something else.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { link } from 'latelink/testing';
import { config, latelink, project } from '../../support/cli.mjs';
import { quotedUrl } from '../../support/files.mjs';
import { checkAndUse, containerOf, problemsOf } from './support.mjs';

test('a misspelt descriptor is a warning, and another name with underscores is none', () =>
  checkAndUse([
    ['W_UNUSED', 'export default class { static __links__ = { scoped: true }; }'],
    ['W_UNUSED', 'export const __link = { default: { scoped: true } };\nexport default class {}'],
    ['W_UNUSED', 'export const __Deps__ = {};\nexport default class {}'],
    ['', 'export const __version__ = 1, link = 2, _deps = 3;\nexport default class { static __DEV__ = true; }'],
  ]));

test('a controller without routes, or without its marker, is an error', async () => {
  const problemsWith = async (controllers, routes) => {
    const folder = project({
      'latelink.config.mjs': `import { http } from ${quotedUrl('src/servers/fastify/index.mjs')};\n${config('.use(http)')}`,
      'src/Http/Server.mjs': `export const __deps__ = { mount: 'Latelink_Fastify$' };
        export default ({ mount }) => ({ on: (app) => app.register(mount, { controllers: '${controllers}' }) });`,
      'src/Http/Users.mjs': `${routes}\nexport default class { list() {} }`,
    });
    return (await problemsOf(folder)).map(({ code }) => code).filter((code) => code.startsWith('E_'));
  };
  const routes = "export const __routes__ = { default: [{ method: 'GET', path: '/', handler: 'list' }] };";
  assert.deepEqual(await problemsWith('all:App_Http_*$', routes), []);
  assert.deepEqual(await problemsWith('all:App_Http_*$', ''), ['E_DESCRIPTOR']);
  assert.deepEqual(await problemsWith('all:App_Http_*', routes), ['E_NO_MARKER']);
});

test('a forgotten marker is named for a provided code, for a mock and for the code to run', async () => {
  const folder = project({
    'latelink.config.mjs': config(".provide('App_Env$', { value: {} }).provide('Other_Env$', { value: {} })"),
    'src/Main.mjs': "export const __deps__ = ['App_Env', 'Other_Env'];\nexport default (a, b) => [a, b];",
    'src/Db.mjs': 'export default () => ({});',
  });
  assert.deepEqual(
    (await problemsOf(folder)).map(({ hint }) => hint),
    ['App_Env$', 'Other_Env$'].map((code) => `It is provided with a marker. Write '${code}'`),
  );
  await assert.rejects(link(await containerOf(folder), 'App_Db$', { App_Db: {} }), /A mock .* use 'App_Db\$'/);
  assert.match((await latelink(folder, 'run', 'App_Db')).stderr, /only loaded.* App_Db\$/);
});

test('a configuration that needs a page is told where it runs', async () => {
  const folder = project({ 'latelink.config.mjs': config(".provide('App_Root$', { value: document.body })") });
  assert.match((await latelink(folder, 'check')).stdout, /run the configuration in Node/);
});
