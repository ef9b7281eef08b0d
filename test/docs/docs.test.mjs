import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { checkout, succeed, writeTree } from '../support/files.mjs';

const read = (path) => readFileSync(join(checkout, path), 'utf8');
const markdownIn = (folder) =>
  readdirSync(join(checkout, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(folder, name));
const PAGES = ['README.md', ...markdownIn('ai'), ...markdownIn('docs')];

/** A folder in which latelink is installed, under its own name and as @teqfw/di. */
function scratchApp() {
  const folder = writeTree({ 'package.json': { name: 'scratch', type: 'module' } });
  mkdirSync(join(folder, 'node_modules/@teqfw'), { recursive: true });
  for (const name of ['latelink', '@teqfw/di']) symlinkSync(checkout, join(folder, 'node_modules', name), 'junction');
  for (const name of ['fastify', 'express'])
    symlinkSync(join(checkout, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
  return folder;
}

// A block that starts with `// path` is a file of the page's application. Any other `js` block is run there, and must
// print each text that it announces with `// →`. A block marked `js fragment` is left alone.
for (const page of PAGES) {
  const blocks = [...read(page).matchAll(/^```(js|json)\n([^]*?)^```/gm)].map(([, language, text]) => {
    const [heading, file] = /^\/\/ ([\w./@-]+\.\w+)\n/.exec(text) ?? [''];
    return { language, file, source: text.slice(heading.length) };
  });
  if (!blocks.some(({ language, file }) => language === 'js' && !file)) continue;

  test(`the examples of ${page} run and print what they say`, async () => {
    const cwd = scratchApp();
    for (const { language, file, source } of blocks) {
      if (!file && language !== 'js') continue;
      writeTree({ [file ?? 'example.mjs']: source }, cwd);
      if (file) continue;
      const printed = await succeed(process.execPath, ['example.mjs'], { cwd, env: { FORCE_COLOR: '0' } });
      for (const [, expected] of source.matchAll(/\/\/ → (.+)/g))
        assert.ok(printed.includes(expected), `expected '${expected}' in:\n${printed}`);
    }
  });
}

test('every link between pages leads to a file, and to a heading that exists', () => {
  const slug = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  for (const page of [...PAGES, 'llms.txt']) {
    for (const [link, file, anchor] of read(page)
      .replace(/```[^]*?```/g, '')
      .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = file ? join(dirname(page), file) : page;
      assert.ok(existsSync(join(checkout, target)), `${page}: ${link}`);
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
