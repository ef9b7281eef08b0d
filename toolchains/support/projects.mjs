import assert from 'node:assert/strict';
import { cpSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { checkout, launch, succeed, writeTree } from '../../test/support/files.mjs';

export { freePort } from '../../test/support/files.mjs';

const QUIET = ['--prefer-offline', '--no-audit', '--no-fund'];

/** The newest Node that the project supports, for tools that need it. */
export const currentNode = process.env.LATELINK_NODE_CURRENT ?? join(checkout, '.ci/runtimes/node_modules/.bin/node');

/** The application that every toolchain is given, unchanged. */
export const shop = new URL('./shop/', import.meta.url);

/** What its `report(container)` gives. */
export const REPORT = {
  name: 'Tea shop',
  delivery: 172_800_000,
  absent: ['undefined', 'undefined'],
  mailer: 'log',
  invoice: 'invoice',
  order: 'order for Ann',
  receipt: 'receipt for Bob',
};

let packing;

/** The path of the packed checkout. `toolchains/run.mjs` packs once for all. */
export async function tarball() {
  if (process.env.LATELINK_TARBALL) return process.env.LATELINK_TARBALL;
  const folder = writeTree({});
  const args = ['pack', '--json', '--ignore-scripts', '--pack-destination', folder];
  return (packing ??= succeed('npm', args, { cwd: checkout }).then((out) => join(folder, JSON.parse(out)[0].filename)));
}

/** Copies folders over one another, outside the checkout, whose own packages would otherwise be found. */
export function copied(...sources) {
  const folder = writeTree({});
  for (const source of sources) cpSync(source, folder, { recursive: true });
  return folder;
}

/** Makes a copy's sources import the library under another name. */
export function renameLibrary(folder, name) {
  for (const file of readdirSync(folder, { recursive: true }).filter((path) => /\.(?:mjs|tsx)$/.test(path))) {
    const path = join(folder, file);
    writeFileSync(path, readFileSync(path, 'utf8').replace(/(?<=from ')latelink(?=['/])/g, name));
  }
}

/** Installs the tarball in a project, under either of its names. */
export async function addLatelink(cwd, name = 'latelink') {
  await succeed('npm', ['install', ...QUIET, `${name}@file:${await tarball()}`], { cwd });
}

/** A copy of the folders with the packages of their lock file, and latelink. */
export async function installed(...sources) {
  const cwd = copied(...sources);
  // This keeps the locked versions as `npm ci` does, in one run of npm instead of two.
  await addLatelink(cwd);
  return cwd;
}

/** Runs a script of the project, and gives how it ended. Tools are told to send nothing and to print plainly. */
export const script = (cwd, name, env) =>
  launch('npm', ['run', '--silent', name], { cwd, env: { NO_COLOR: '1', NEXT_TELEMETRY_DISABLED: '1', ...env } })
    .finished;

/** Runs a script that builds the project, which must not warn. */
export async function build(cwd, name = 'build') {
  const { status, stdout, stderr } = await script(cwd, name);
  // Vite reports on its plugins' times when the machine is busy.
  const warnings = stderr.replace(/\[PLUGIN_TIMINGS\][^]*?#bundlertimings\s*/, '');
  assert.deepEqual({ status, warnings }, { status: 0, warnings: '' }, stdout + stderr);
  assert.doesNotMatch(stdout, /warn|⚠/i);
}

/** Builds the project, then deletes what the build was made from. */
export async function buildAlone(cwd, beforeDeleting) {
  await build(cwd);
  await beforeDeleting?.();
  for (const name of ['src', 'data', 'latelink.config.mjs', 'manifest.mjs', 'node_modules'])
    rmSync(join(cwd, name), { recursive: true, force: true });
}

/** Starts a server until the test ends, and resolves once `url` answers. */
export async function started(t, url, command, args, options) {
  const { child, finished } = launch(command, args, options);
  t.after(() => child.kill('SIGKILL') && finished);
  while (!(await fetch(url).catch(() => undefined))) {
    const ended = await Promise.race([finished, delay(50)]);
    if (ended) throw new Error(`${command} ended early:\n${ended.stdout}${ended.stderr}`);
  }
}

/** Runs a program that prints the report and nothing else, from a folder that is not the project's. */
export async function reportOf(command, args, options) {
  const { status, stdout, stderr } = await launch(command, args, { cwd: writeTree({}), ...options }).finished;
  assert.deepEqual({ status, stderr }, { status: 0, stderr: '' }, stdout + stderr);
  return JSON.parse(stdout);
}
