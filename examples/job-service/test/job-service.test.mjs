import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { checkout, launch, writeTree } from '../../../test/support/files.mjs';

const service = (env) =>
  launch(process.execPath, [join(checkout, 'examples/job-service/main.mjs')], { env: { POLL_MS: '10', ...env } });

test('the service handles each file, survives a bad one, and stops cleanly on Ctrl-C', async () => {
  const JOBS_DIR = writeTree({ 'inbox/a.txt': '', 'inbox/b.txt': 'one\ntwo\n' });
  const { child, printed, finished } = service({ JOBS_DIR });
  await printed('a.txt: failed');
  await printed('b.txt: done');
  child.kill('SIGINT');
  const { status, stdout, stderr } = await finished;
  assert.deepEqual([status, stderr, stdout.endsWith('Journal closed\n')], [0, '', true]);
  const journal = readFileSync(join(JOBS_DIR, 'journal.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  assert.deepEqual(
    journal.map(({ event }) => event),
    ['started', 'failed', 'done', 'stopped'],
  );
  assert.deepEqual([journal[1].reason, journal[2].lines, journal[2].sha256.length], ['the file is empty', 2, 64]);
  assert.deepEqual(
    ['inbox', 'done', 'failed'].map((folder) => readdirSync(join(JOBS_DIR, folder)).length),
    [0, 1, 1],
  );
});

test('a bad setting stops the boot and is named', async () => {
  const { status, stderr } = await service({ JOBS_DIR: writeTree({}), POLL_MS: 'soon' }).finished;
  assert.equal(status, 1);
  assert.match(stderr, /POLL_MS must be a positive number, not 'soon'/);
});
