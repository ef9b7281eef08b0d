import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { checkout, launch, writeTree } from './files.mjs';

export const bin = join(checkout, 'src/cli/main.mjs');

/** Runs the real command in `cwd`. The last argument may be `{env}`. */
export function latelink(cwd, ...args) {
  const { env } = typeof args.at(-1) === 'object' ? args.pop() : {};
  return launch(process.execPath, [bin, ...args], { cwd, env: { NO_COLOR: undefined, FORCE_COLOR: undefined, ...env } })
    .finished;
}

/** A configuration with `App_` at `./src`, and more calls chained after it. */
export const config = (more = '', ext = '.mjs') =>
  `export default (container) => container.addNamespaceRoot('App_', new URL('./src/', import.meta.url), '${ext}')${more};\n`;

/** A project in which latelink is installed. It has the plain configuration unless `files` brings another, or `null` for none. */
export function project(files, installedAs = 'latelink') {
  const all = Object.entries({ 'latelink.config.mjs': config(), ...files }).filter(([, content]) => content !== null);
  const folder = writeTree(Object.fromEntries(all));
  install(folder, installedAs, checkout);
  return folder;
}

export function install(folder, name, source = join(checkout, 'node_modules', name)) {
  const path = join(folder, 'node_modules', name);
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(source, path, 'junction');
}

/** The source of a module whose factory gives back its dependencies. */
export const needing = (deps, more = '') =>
  `export const __deps__ = ${JSON.stringify(deps)};\nexport default (deps) => ({ ...deps });\n${more}`;

export const plain = 'export default class {}\n';

export const scoped = 'export const __link__ = { default: { scoped: true } };\n';

/** The problems of `check --json`, after making sure that the exit code agrees with them. */
export async function problemsIn(folder, ...codes) {
  const { status, stdout, stderr } = await latelink(folder, 'check', '--json', ...codes);
  assert.equal(stderr, '');
  const { problems } = JSON.parse(stdout);
  assert.equal(status, Number(problems.some(({ severity }) => severity === 'error')));
  return problems;
}

/** Each problem as `CODE file:line:column`. */
export const placed = (problems) => problems.map(({ code, file, line, column }) => `${code} ${file}:${line}:${column}`);

/** Each problem as `CODE file`. */
export const filed = (problems) => problems.map(({ code, file }) => `${code} ${file}`);
