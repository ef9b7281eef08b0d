import assert from 'node:assert/strict';
import * as events from 'node:events';
import * as os from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import Container from 'latelink';
import { writeTree } from '../../support/files.mjs';

const fake = () => 'fake';
const mocking = (code, mock) => new Container().enableTestMode().register(code, mock);

test('a mock or a provided value that is spread from a built-in replaces the member in its default export too', async () => {
  const partial = () => ({ ...os, hostname: fake });
  for (const app of [mocking('node:os', partial()), new Container().provide('node:os', { value: partial() })]) {
    for (const code of ['node:os', 'node:os$', 'node:os__default']) {
      const { hostname, cpus } = await app.get(code);
      assert.deepEqual([hostname, cpus], [fake, os.cpus], code);
    }
  }
  assert.ok(os.default.hostname === os.hostname && !Object.isFrozen(os.default));
});

test('a default export that is a function can still be called or constructed', async () => {
  const Emitter = await mocking('node:events', { ...events, once: fake }).get('node:events__default');
  assert.ok(Emitter.once === fake && new Emitter() instanceof events.default && events.default.once === events.once);
});

test('a default export that the mock itself gives is served as it is', async () => {
  const own = { ...os, hostname: fake };
  assert.equal(await mocking('node:os', { ...os, default: own }).get('node:os$'), own);
  assert.equal(await mocking('node:os', { ...os }).get('node:os$'), os.default);
  assert.equal(await mocking('npm:not-installed', { default: own, hostname: 1 }).get('npm:not-installed$'), own);
});

test('a mock that is spread from a CommonJS package replaces the member in its default export too', async () => {
  const folder = writeTree({
    'node_modules/mailer/index.js': `exports.send = () => 'sent'; exports.check = () => 'checked';`,
    'Main.mjs': `export const __deps__ = ['npm:mailer$']; export default (mailer) => [mailer.send(), mailer.check()];`,
  });
  const real = await import(pathToFileURL(join(folder, 'node_modules/mailer/index.js')));
  const app = mocking('npm:mailer', { ...real, send: fake }).addNamespaceRoot('App_', folder, '.mjs');
  assert.deepEqual(await app.get('App_Main$'), ['fake', 'checked']);
  assert.equal(real.default.send(), 'sent');
});
