import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import Container from 'latelink';
import configure from '../latelink.config.mjs';

const wordCount = (...args) =>
  promisify(execFile)(process.execPath, [fileURLToPath(new URL('../main.mjs', import.meta.url)), ...args]);

test('the folder reads only text files, from a mocked file system', async () => {
  const files = {
    'a.txt': Buffer.from('one'),
    'b.png': Buffer.from('no'),
    'c.md': Buffer.from('\ufefftwo', 'utf16le'),
  };
  const container = new Container()
    .use(configure)
    .enableTestMode()
    .register('node:fs/promises', {
      readdir: async () => Object.keys(files).map((name) => ({ name, isFile: () => true })),
      readFile: async (path) => files[path],
    });
  const folder = await container.get('App_Cli_Folder$');
  assert.deepEqual(await folder.readTexts('.'), ['one', 'two']);
});

test('the command counts the sample texts', async () => {
  const { stdout, stderr } = await wordCount();
  assert.match(stdout, /^2 files, 55 words\nboats +█{24} 5\nharbour +█+ 4\n/);
  assert.match(stderr, /Read in [\d.]+ ms/);
});

test('the command names a folder that it cannot read', async () => {
  await assert.rejects(wordCount('nowhere'), { code: 1, stderr: /Cannot read 'nowhere'/ });
});
