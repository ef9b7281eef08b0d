import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { succeed, writeTree } from '../../test/support/files.mjs';
import { addLatelink } from '../support/projects.mjs';

const main = (name) =>
  `export const __deps__ = { /* 😀 */ user: '${name}$' };\r\nexport default ({ user }) => user;\r\n`;

test('Neovim follows, checks, mends, completes and renames codes', async () => {
  const cwd = writeTree({
    'package.json': { latelink: { namespaces: [{ prefix: 'App_', path: './src' }] } },
    'src/Main.mjs': `\uFEFF${main('App_User')}`,
    'src/User.mjs': "import '../names.mjs';\n\nexport default class User {}\n",
    'names.mjs': '',
    'main.mjs': "\nawait container.get('App_User$');\n",
  });
  await addLatelink(cwd);
  const home = writeTree({});
  const env = { XDG_CACHE_HOME: home, XDG_DATA_HOME: home, XDG_STATE_HOME: home };
  const script = fileURLToPath(new URL('drive.lua', import.meta.url));
  const printed = await succeed('nvim', ['--headless', '--clean', '-n', '-S', script], { cwd, env });

  assert.deepEqual(JSON.parse(printed), {
    definition: 'src/User.mjs:3',
    references: ['main.mjs:2', 'src/Main.mjs:1'],
    diagnostic: "E_NOT_FOUND 'App_Usr$'",
    mended: true,
    completions: ['Main', 'User'],
  });
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  assert.equal(read('src/Main.mjs'), `\uFEFF${main('App_Auth_Member')}`);
  assert.match(read('src/Auth/Member.mjs'), /^import '..\/..\/names.mjs'/);
  assert.match(await succeed('node_modules/.bin/latelink', ['check', '--strict'], { cwd }), /No problems/);
});
