import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { checkout, succeed, writeTree } from '../support/files.mjs';

export const read = (path) => readFileSync(join(checkout, path), 'utf8');

export const markdownIn = (folder) =>
  readdirSync(join(checkout, folder), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(folder, name));

export const PAGES = ['README.md', ...markdownIn('ai'), ...markdownIn('docs')];

/** The code blocks of a page. One whose first line is a comment with a path is a file; a `js fragment` is left out. */
export const blocksOf = (page) =>
  [...read(page).matchAll(/^```(js|json|html|sh)\n([^]*?)^```/gm)].map(([, language, text]) => {
    const [heading, file] = /^(?:\/\/|<!--) ([\w./@-]+\.\w+)(?: -->)?\n/.exec(text) ?? [''];
    return { language, file, source: text.slice(heading.length) };
  });

/** The texts that a script announces with `// →`, or a command with `# →`. */
export const announcedIn = (source) => [...source.matchAll(/(?:\/\/|#) → (.+)/g)].map(([, text]) => text);

/** A folder in which latelink is installed, under its own name and as @teqfw/di. */
export function scratchApp() {
  const folder = writeTree({ 'package.json': { name: 'scratch', type: 'module' } });
  const install = (name, target) => symlinkSync(target, join(folder, 'node_modules', name), 'junction');
  mkdirSync(join(folder, 'node_modules/@teqfw'), { recursive: true });
  for (const name of ['latelink', '@teqfw/di']) install(name, checkout);
  for (const name of ['fastify', 'express', 'socket.io', 'socket.io-client', '@types'])
    install(name, join(checkout, 'node_modules', name));
  return folder;
}

const PROGRAMS = {
  node: [],
  'npx latelink': [join(checkout, 'src/cli/main.mjs')],
  'npx tsc': [join(checkout, 'node_modules/typescript/bin/tsc')],
};

/** Runs a command line as it stands in a page, and checks that it prints what `source` announces. */
export async function assertPrints(command, source, options) {
  const program = Object.keys(PROGRAMS).find((name) => command.startsWith(`${name} `));
  const args = [...PROGRAMS[program], ...command.slice(program.length + 1).split(' ')];
  const printed = await succeed(process.execPath, args, options);
  for (const expected of announcedIn(source))
    assert.ok(printed.includes(expected), `${command}: expected '${expected}' in:\n${printed}`);
}
