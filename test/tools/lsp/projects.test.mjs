import assert from 'node:assert/strict';
import { existsSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { config, needing, plain, project } from '../../support/cli.mjs';
import { writeTree } from '../../support/files.mjs';
import { Editor } from './client.mjs';

const CONFIG = 'latelink.config.mjs';

async function started(t, folder, capabilities) {
  const editor = await Editor.start(folder, capabilities);
  t.after(() => editor.quit());
  return editor;
}

test('the disk is watched, and a configuration may print, throw or exit', async (t) => {
  const folder = project({ 'src/Main.mjs': needing({ db: 'App_Db_Pool$' }) });
  const editor = await started(t, folder, {});
  await editor.shows('E_NOT_FOUND src/Main.mjs');
  writeTree({ 'src/Db/Pool.mjs': plain }, folder);
  await editor.shows();
  await assert.rejects(editor.ask('rename', 'src/Main.mjs', 'App_|Db', { newName: 'App_Pool' }), /cannot move files/);
  rmSync(join(folder, 'src/Db'), { recursive: true });
  await editor.shows('E_NOT_FOUND src/Main.mjs');

  const noisy =
    "import { writeSync } from 'node:fs'; writeSync(1, 'Content-Length: 5\\r\\n\\r\\n'); process.send?.(null);";
  const plugin = "import plugin from './plugin.mjs'; Promise.reject(new Error('late'));";
  writeTree(
    {
      'plugin.mjs': 'export default () => { throw new Error("no way"); };',
      [CONFIG]: noisy + plugin + config('.use(plugin)'),
    },
    folder,
  );
  await editor.shows(`E_CONFIG ${CONFIG}`);
  assert.match(editor.diagnostics.get(CONFIG)[0].message, /no way/);
  assert.equal(await editor.ask('definition', 'src/Main.mjs', 'App_|Db'), null);

  writeTree({ 'plugin.mjs': "export default (c) => c.provide('App_Db_Pool$', { value: 1 });" }, folder);
  await editor.shows();
  assert.deepEqual(await editor.places('definition', 'src/Main.mjs', 'App_|Db'), ['plugin.mjs:1 App_Db_Pool$']);
  writeTree({ 'plugin.mjs': 'export default () => process.exit(3);' }, folder);
  await editor.shows(`E_CONFIG ${CONFIG}`);
  assert.match(editor.diagnostics.get(CONFIG)[0].message, /ended with 3/);
});

test('each project of a workspace has its own answers, through a link too, and one outside it is not run', async (t) => {
  const hook = ".addPreprocess((id) => (id.moduleName === 'App_Db' ? { ...id, moduleName: 'App_Fake' } : id))";
  const top = writeTree({
    'real/a/latelink.config.mjs': config(hook),
    'real/a/src/Main.mjs': needing({ db: 'App_Db$' }),
    'real/a/src/Fake.mjs': plain,
    'real/b/package.json': { type: 'module' },
    'real/b/teqfw.json': { '@teqfw/di': { autoload: { ns: 'App', path: './src' } } },
    'real/b/src/Main.js': "export default ({ 'App_Db.open': open, App_Gone$: gone }) => [open, gone];",
    'real/b/src/Db.js': '\nexport function open() {}',
    'other/latelink.config.mjs': "import { mkdirSync } from 'node:fs'; mkdirSync('ran');",
    'other/main.mjs': "container.get('App_Db$');",
  });
  symlinkSync(join(top, 'real'), join(top, 'link'));
  const editor = await started(t, join(top, 'link'), {
    workspace: { didChangeWatchedFiles: { dynamicRegistration: true } },
  });
  for (const name of ['../other/main.mjs', 'a/src/Main.mjs', 'b/src/Main.js']) await editor.type(name);
  await editor.shows('E_NOT_FOUND b/src/Main.js');
  assert.deepEqual(await editor.places('definition', 'a/src/Main.mjs', 'App_|Db'), ['a/src/Fake.mjs:1 export default']);
  assert.deepEqual(await editor.places('definition', 'b/src/Main.js', 'App_|Db'), ['b/src/Db.js:2 open']);
  assert.equal(await editor.ask('definition', '../other/main.mjs', 'App_|Db'), null);
  const { items } = await editor.ask('completion', 'b/src/Main.js', 'App_Db|');
  assert.deepEqual(
    items.slice(0, 3).map(({ label }) => label),
    ['Db$', 'Db$$', 'Db.open'],
  );
  assert.equal((await editor.ask('completion', 'b/src/Main.js', 'App_Db.o|')).items[0].label, 'open');
  const renamed = await editor.ask('rename', 'b/src/Main.js', '.op|en', { newName: 'start' });
  assert.match(editor.outcome(renamed)['b/src/Main.js'], /'App_Db.start': open/);
  assert.equal(existsSync(join(top, 'other/ran')), false);

  writeTree({ 'real/b/src/Gone.js': plain }, top);
  const changes = [{ uri: editor.uri('b/src/Gone.js'), type: 1 }];
  await editor.connection.sendNotification('workspace/didChangeWatchedFiles', { changes });
  await editor.shows();
  await editor.type('a/src/Fake.mjs', 'class {');
  await editor.shows('E_LOAD a/src/Fake.mjs');
  const event = { added: [{ uri: editor.uri('b') }], removed: [{ uri: editor.uri('.') }] };
  await editor.connection.sendNotification('workspace/didChangeWorkspaceFolders', { event });
  await editor.shows();
});
