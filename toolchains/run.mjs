// Usage: node toolchains/run.mjs [FOLDER…]
// Runs the *.test.mjs of each folder here, after `npm ci` where the folder has a lock file. Two folders run at a time.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { checkout, launch, writeTree } from '../test/support/files.mjs';

const here = join(checkout, 'toolchains');
const testsIn = (name) => readdirSync(join(here, name)).filter((file) => file.endsWith('.test.mjs'));

/** On Windows npm is a batch file, which only a shell can start. */
const npm = (command, cwd) => launch(`npm ${command}`, [], { cwd, shell: true }).finished;

/** Runs a step that all folders need, and gives the last line that it printed. */
async function prepare(command, cwd) {
  const { status, stdout, stderr } = await npm(command, cwd);
  if (status !== 0) throw new Error(`npm ${command} failed:\n${stdout}${stderr}`);
  return stdout.trim().split('\n').at(-1);
}

async function runFolder(name, env) {
  const cwd = join(here, name);
  if (existsSync(join(cwd, 'package-lock.json'))) {
    const install = await npm('ci --prefer-offline --no-audit --no-fund', cwd);
    if (install.status !== 0) return install;
  }
  const args = ['--test', '--test-concurrency=1', '--test-reporter=spec', ...testsIn(name)];
  return launch(process.execPath, args, { cwd, env, timeout: 1_200_000 }).finished;
}

const runtimes = join(checkout, '.ci/runtimes');
if (!existsSync(join(runtimes, 'node_modules'))) await prepare('ci --silent', runtimes);
const scratch = writeTree({});
const env = {
  LATELINK_NODE_CURRENT: process.env.LATELINK_NODE_CURRENT ?? join(runtimes, 'node_modules/.bin/node'),
  LATELINK_TARBALL: join(scratch, await prepare(`pack --silent --pack-destination "${scratch}"`, checkout)),
};

const waiting = process.argv.slice(2);
if (!waiting.length) {
  const folders = readdirSync(here, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  waiting.push(...folders.map(({ name }) => name).filter((name) => testsIn(name).length));
}

const summary = [];
async function work() {
  for (let name; (name = waiting.shift());) {
    const began = Date.now();
    // A folder's output is held back until it ends, so that two never mix.
    const { status, stdout, stderr } = await runFolder(name, env);
    console.log(`\n== ${name}\n${stdout}${stderr}`);
    summary.push(
      `${name.padEnd(16)} ${status === 0 ? 'passed' : 'FAILED'} in ${Math.round((Date.now() - began) / 1000)} s`,
    );
    if (status !== 0) process.exitCode = 1;
  }
}
await Promise.all([work(), work()]);
console.log(`\n== Summary\n${summary.sort().join('\n')}`);
