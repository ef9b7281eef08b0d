import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import { checkout, succeed, writeTree } from '../../test/support/files.mjs';

test('one command packs the VS Code extension, with its client and without the packer', async () => {
  const cwd = writeTree({});
  cpSync(join(checkout, 'editors/vscode'), cwd, {
    recursive: true,
    filter: (path) => !/^node_modules$|\.vsix$/.test(basename(path)),
  });
  await succeed('npm', ['run', 'package'], { cwd });
  // A zip file spells out the names that it holds.
  const archive = readFileSync(join(cwd, 'latelink.vsix'));
  const holds = (name) => archive.includes(`extension/${name}`);
  assert.deepEqual(['extension.mjs', 'node_modules/vscode-languageclient/', 'node_modules/@vscode/vsce/'].map(holds), [
    true,
    true,
    false,
  ]);
});
