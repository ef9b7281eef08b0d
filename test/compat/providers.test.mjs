// What the documentation of @teqfw/di 2.12 promises of `~`.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { boom, failure, holder, memoryApp } from '../support/memory.mjs';

const tillWith = (code, modules) =>
  memoryApp({ App_Till: holder({ printer: code }), App_Printer: holder(), ...modules });

test('a provider is frozen, has only resolve, and loads nothing before that is called', async () => {
  const app = tillWith('~App_Printer$');
  const { printer } = await app.get('App_Till$');
  assert.ok(Object.isFrozen(printer));
  assert.deepEqual(Reflect.ownKeys(printer), ['resolve']);
  assert.deepEqual(app.imported, ['App_Till']);
  const { resolve } = printer;
  assert.equal(await resolve(), await app.get('App_Printer$'));
});

test('a provider keeps no result, so a transient is new for each call', async () => {
  const { printer } = await tillWith('~App_Printer$$').get('App_Till$');
  assert.notEqual(await printer.resolve(), await printer.resolve());
});

test('the code behind a provider is checked with its holder, and takes one tilde', async () => {
  for (const code of ['~', '~not a code', '~~App_Printer$']) await failure(tillWith(code).get('App_Till$'), 'E_SYNTAX');
});

test('hooks, wrappers and mocks apply to what a provider gives', async () => {
  const app = tillWith('~App_Device$_tag', { App_Printer: holder({ paper: 'App_Paper$' }) })
    .addPreprocess((id) => (id.moduleName === 'App_Device' ? { ...id, moduleName: 'App_Printer' } : id))
    .addWrapper('tag', (value) => ({ ...value, tagged: true }))
    .enableTestMode();
  app.register('App_Paper$', { width: 80 });
  const { printer } = await app.get('App_Till$');
  assert.deepEqual(await printer.resolve(), { paper: { width: 80 }, tagged: true });
});

test('with recovery, a failed resolve rejects alone and can be tried again', async () => {
  let attempts = 0;
  const app = tillWith('~App_Printer$', { App_Printer: { default: () => (attempts++ ? 'ready' : boom()) } });
  const { printer } = await app.enableRecovery().get('App_Till$');
  await failure(printer.resolve(), 'E_BUILD', /boom/);
  assert.equal(await printer.resolve(), 'ready');
});
