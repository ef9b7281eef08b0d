import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { checkout, freePort, writeTree } from '../support/files.mjs';
import { PAGES, assertPrints, blocksOf, markdownIn, read, scratchApp } from './pages.mjs';

// A page's files are written in their order, and each other `js` block is run among them. In the guide and the
// recipes, so is each command.
for (const page of PAGES) {
  const runsCommands = /guide|recipes/.test(page);
  const isRun = ({ language, file }) => !file && (language === 'js' || (language === 'sh' && runsCommands));
  const blocks = blocksOf(page);
  if (!blocks.some(isRun)) continue;

  test(`the examples of ${page} run and print what they say`, async () => {
    const cwd = scratchApp();
    const options = { cwd, env: { FORCE_COLOR: '0', PORT: await freePort() } };
    for (const block of blocks) {
      const { language, file, source } = block;
      if (file) writeTree({ [file]: source }, cwd);
      if (!isRun(block)) continue;
      if (language === 'js') {
        writeTree({ 'example.mjs': source }, cwd);
        await assertPrints('node example.mjs', source, options);
      } else {
        let here = cwd;
        for (const [step, command] of source.matchAll(/^([^#\n].*)\n(?:#.*\n)*/gm)) {
          if (command.startsWith('cd ')) here = join(here, command.slice('cd '.length));
          else await assertPrints(command, step, { ...options, cwd: here });
        }
      }
    }
  });
}

test('every link leads to a file that the package ships, and to a heading that exists', () => {
  const shipped = [...JSON.parse(read('package.json')).files, 'README.md', 'LICENSE'];
  const slug = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  for (const page of [...PAGES, ...markdownIn('examples'), 'llms.txt', 'CHANGELOG.md']) {
    for (const [link, file, anchor] of read(page)
      .replace(/```[^]*?```/g, '')
      .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = file ? join(dirname(page), file) : page;
      assert.ok(existsSync(join(checkout, target)), `${page}: ${link}`);
      assert.ok(shipped.includes(target.split(/[\\/]/)[0]), `${page}: ${link} is not in the package`);
      if (anchor)
        assert.ok(
          [...read(target).matchAll(/^#+ (.+)/gm)].some(([, heading]) => slug(heading) === anchor),
          `${page}: ${link}`,
        );
    }
  }
});

test('every error code has its fix, and every reference page is in both indexes', () => {
  const codes = (text) => [...new Set(text.match(/\bE_[A-Z_]+\b/g))].sort();
  assert.deepEqual(codes(read('docs/errors.md')), codes(read('types.d.ts')));
  for (const page of markdownIn('ai').filter((path) => !path.endsWith('AGENTS.md'))) {
    assert.ok(read('llms.txt').includes(page) && read('ai/AGENTS.md').includes(`(${page.slice('ai/'.length)})`), page);
  }
});
