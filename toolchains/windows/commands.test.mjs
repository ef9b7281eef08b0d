// Each command on node.exe, in a project as Windows users have it: in a folder with a space, and with CRLF.
import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { bin, needing, plain } from '../../test/support/cli.mjs';
import { writeTree } from '../../test/support/files.mjs';
import { onWindows, windowsPath } from './wine.mjs';

const FILES = {
  'package.json': JSON.stringify({
    name: 'shop',
    type: 'module',
    latelink: { namespaces: [{ prefix: 'App_', path: '.\\src' }] },
  }),
  'src/Main.mjs': `export const __deps__ = { pool: 'App_Db_Pool$', cache: 'App_Cache$', jobs: 'all:App_Job_*$' };
    export default ({ pool, cache, jobs }) => (console.log('linked', jobs.length), { pool, cache });\n`,
  'src/Db/Pool.mjs': `import '../Cache.mjs';\n${plain}`,
  'src/Cache.mjs': plain,
  'src/Job/Mail.mjs': plain,
};

function shop(more) {
  const files = Object.entries({ ...FILES, ...more }).map(([path, text]) => [path, text.replaceAll('\n', '\r\n')]);
  const folder = writeTree(Object.fromEntries(files), join(writeTree({}), 'Mein Café'));
  const command = (...args) => onWindows(folder, 'node.exe', windowsPath(bin), ...args);
  async function succeed(...args) {
    const { status, output } = await command(...args);
    assert.equal(status, 0, output);
    return output;
  }
  return { folder, command, succeed, read: (path) => readFileSync(join(folder, path), 'utf8') };
}

test('run links a code that cmd.exe passes on, with or without single quotes', async () => {
  const line = (code) => `@node.exe "${windowsPath(bin)}" run ${code}\n`;
  const { folder } = shop({ 'shop.cmd': line('App_Main$') + line("'App_Main$'") });
  assert.deepEqual(await onWindows(folder, 'cmd.exe', '/c', 'shop.cmd'), { status: 0, output: 'linked 1\nlinked 1\n' });
});

test('check finds a code whose letter case only this disk forgives, and names its file with slashes', async () => {
  const { status, output } = await shop({ 'src/Job/Mail.mjs': needing({ pool: 'App_DB_Pool$' }) }).command(
    'check',
    '--json',
  );
  const places = JSON.parse(output).problems.map(({ code, file, line }) => `${code} ${file}:${line}`);
  assert.deepEqual([status, places], [1, ['E_CASE src/Job/Mail.mjs:1']]);
});

test('graph and why show the chains', async () => {
  const { succeed } = shop();
  assert.match(await succeed('graph', 'App_Main$'), /App_Db_Pool\$[^]*App_Job_Mail\$/);
  assert.match(await succeed('why', 'App_Cache$'), /App_Main\$/);
});

test('types and manifest write specifiers that hold on any system', async () => {
  const { succeed, read } = shop();
  await succeed('types');
  assert.ok(read('latelink.d.ts').includes('./src/Db/Pool.mjs'));
  await succeed('manifest', 'App_Main$', '--out', 'src\\manifest.mjs');
  assert.match(read('src/manifest.mjs'), /import\(['"]\.\/Db\/Pool\.mjs['"]\)/);
});

test('rename moves a file and keeps CRLF, also where only the letter case changes', async () => {
  const { folder, succeed, read } = shop();
  await succeed('rename', 'App_Cache', 'App_Db_Cache');
  await succeed('rename', 'App_Db_Cache', 'App_Db_CACHE');
  assert.deepEqual(readdirSync(join(folder, 'src/Db')).sort(), ['CACHE.mjs', 'Pool.mjs']);
  assert.equal(read('src/Db/Pool.mjs'), "import './CACHE.mjs';\r\nexport default class {}\r\n");
  await succeed('check');
});

test('rename refuses a folder that differs from another only by letter case', async () => {
  const { folder, command } = shop();
  const { status, output } = await command('rename', 'App_Cache', 'App_DB_Cache');
  assert.match(output, /this disk takes/);
  assert.deepEqual([status, readdirSync(join(folder, 'src/Db'))], [1, ['Pool.mjs']]);
});
