import assert from 'node:assert/strict';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join, posix } from 'node:path';
import { test } from 'node:test';
import { checkout, succeed } from '../support/files.mjs';
import { project } from '../support/cli.mjs';

const FOLDER = 'skills/latelink';
const read = (path) => readFileSync(join(checkout, path), 'utf8');
const [, head, body] = /^---\n([^]*?)\n---\n([^]*)$/.exec(read(`${FOLDER}/SKILL.md`));
const pages = [...body.matchAll(/\]\(([^)]+)\)/g)].map(([, link]) => posix.join(FOLDER, link));

test('the skill has the front matter that the Agent Skills format asks for', () => {
  // With no colon or hash before or after a space, each value is a plain YAML scalar.
  const fields = Object.fromEntries(
    head.split('\n').map((line) => /^([a-z-]+): (\w(?:(?!: | #).)*)$/.exec(line).slice(1)),
  );
  assert.deepEqual(Object.keys(fields), ['name', 'description', 'license', 'compatibility']);
  assert.equal(fields.name, posix.basename(FOLDER));
  assert.ok(fields.description.length <= 1024 && fields.compatibility.length <= 500);
  assert.ok(body.split('\n').length < 500);
});

test('the package ships the skill and every page that it links to', () => {
  const { files } = JSON.parse(read('package.json'));
  assert.ok(pages.includes('ai/AGENTS.md'));
  for (const path of [FOLDER, ...pages])
    assert.ok(existsSync(join(checkout, path)) && files.includes(path.split('/')[0]), path);
});

test('a copy of the skill can find the package as it says', async () => {
  const [, expression] = /`node -p "(.*?)"`/.exec(body);
  assert.equal(
    (await succeed(process.execPath, ['-p', expression], { cwd: project({}) })).trim(),
    realpathSync(checkout),
  );
});
