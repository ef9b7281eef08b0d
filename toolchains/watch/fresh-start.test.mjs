// After any series of edits, `run --watch` gives what a fresh start gives. Set RUNS and SEED to try other series.
import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as pause } from 'node:timers/promises';
import fc from 'fast-check';
import { latelink, project } from '../../test/support/cli.mjs';
import { writeTree } from '../../test/support/files.mjs';
import { watching } from '../../test/tools/watch/support.mjs';

/** A file uses only later ones, so there is no cycle. The `Part` modules are members of a pattern. */
const MODULES = ['A', 'B', 'Part/C', 'Part/Deep/D', 'E'];
const HELPERS = ['lib/one.mjs', 'lib/two.cjs', 'lib/three.json'];
const FILES = [...MODULES.map((name) => `src/${name}.mjs`), ...HELPERS];

const MAIN = `export const __deps__ = { a: 'App_A$', parts: 'all:App_Part_**_*$' };
export default async ({ a, parts }) => {
  const report = async () => console.log('answer', JSON.stringify(await Promise.all([a, ...parts].map((part) => part.tell()))));
  if (process.env.FRESH) return report();
  globalThis.report = report;
  globalThis.listening ??= process.stdin.on('data', () => globalThis.report().catch(() => {}));
  return {};
};`;

const edit = fc.record({
  file: fc.nat(FILES.length - 1),
  uses: fc.uniqueArray(fc.nat(FILES.length - 1), { maxLength: 3 }),
  prefix: fc.constantFrom('', '', 'optional:', 'lazy:'),
  form: fc.constantFrom('object', 'array', 'static'),
  fate: fc.constantFrom('sound', 'sound', 'sound', 'sound', 'deleted', 'unparsable', 'throwsOnLoad', 'throwsOnBuild'),
  /** Milliseconds until the next edit, which may come in the middle of a reload. */
  gap: fc.constantFrom(0, 5, 30, 400),
});

function sourceOf({ file, uses, prefix, form, fate }, version) {
  const path = FILES[file];
  const later = uses.filter((used) => used > file);
  if (fate === 'unparsable') return '{';
  if (path.endsWith('.json')) return String(version);
  const top = fate === 'throwsOnLoad' ? "throw new Error('planned');" : '';
  if (path.endsWith('.cjs')) return `${top} module.exports = [${version}, ${later.map(() => "require('./three')")}];`;

  const helpers = later.filter((used) => used >= MODULES.length);
  const up = '../'.repeat(path.split('/').length - 1);
  const attributes = (used) => (FILES[used].endsWith('.json') ? " with { type: 'json' }" : '');
  const imports = helpers.map((used) => `import h${used} from '${up}${FILES[used]}'${attributes(used)};`).join('');
  const own = `[${version}, ${helpers.map((used) => `h${used}`)}]`;
  if (file >= MODULES.length) return `${imports}${top} export default ${own};`;

  const codes = later.flatMap((used) => (MODULES[used] ? `${prefix}App_${MODULES[used].replaceAll('/', '_')}$` : []));
  const deps = JSON.stringify(
    form === 'object' ? Object.fromEntries(codes.map((code, at) => [`d${at}`, code])) : codes,
  );
  return `${imports}${top} ${form === 'static' ? '' : `export const __deps__ = ${deps};`}
    export default class {
      ${form === 'static' ? `static __deps__ = ${deps};` : ''}
      constructor(...args) {
        ${fate === 'throwsOnBuild' ? "throw new Error('planned');" : ''}
        this.deps = ${form === 'object' ? 'Object.values(args[0] ?? {})' : 'args'};
      }
      async tell() {
        const told = this.deps.map(async (dep) => (typeof dep === 'function' ? await dep() : dep)?.tell());
        return [${own}, await Promise.all(told)];
      }
    }`;
}

/** A fresh start's answer, or nothing if it fails. */
async function freshAnswer(folder) {
  const { status, stdout } = await latelink(folder, 'run', 'App_Main$', { env: { FRESH: '1' } });
  return status === 0 ? stdout.trim() : undefined;
}

async function play(t, rounds) {
  let version = 0;
  const sound = (change) => sourceOf({ ...change, fate: 'sound' }, ++version);
  const latest = FILES.map((_, file) => ({
    file,
    uses: [file + 1, file + 4].filter((used) => FILES[used]),
    prefix: '',
  }));
  const folder = project({
    'src/Main.mjs': MAIN,
    ...Object.fromEntries(latest.map((one) => [FILES[one.file], sound(one)])),
  });
  const app = watching(t, folder, { env: { NODE_NO_WARNINGS: '1' }, timeout: 600_000 });
  const output = { stdout: '', stderr: '' };
  for (const stream of Object.keys(output)) app.child[stream].on('data', (text) => (output[stream] += text));

  for (const edits of rounds) {
    for (const change of edits) {
      latest[change.file] = change;
      if (change.fate === 'deleted') rmSync(join(folder, FILES[change.file]), { force: true });
      else writeTree({ [FILES[change.file]]: sourceOf(change, ++version) }, folder);
      await pause(change.gap);
    }
    // What does not start afresh is mended, one file at a time, until it does.
    let expected;
    while (!(expected = await freshAnswer(folder))) {
      const broken = latest.find(({ fate = 'sound' }) => fate !== 'sound');
      latest[broken.file] = { ...broken, fate: 'sound' };
      writeTree({ [FILES[broken.file]]: sound(broken) }, folder);
    }
    output.stdout = '';
    const answer = () => output.stdout.trim().split('\n').at(-1);
    for (let turn = 0; turn < 300 && answer() !== expected; turn++) await pause(100, app.child.stdin.write('\n'));
    assert.equal(answer(), expected, output.stderr);
  }
  await app.end();
}

test('after a random series of edits, --watch gives what a fresh start gives', (t) =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.array(edit, { minLength: 1, maxLength: 4 }), { minLength: 5, maxLength: 5 }),
      (rounds) => play(t, rounds),
    ),
    { seed: Number(process.env.SEED ?? 25), numRuns: Number(process.env.RUNS ?? 5), endOnFailure: true },
  ));
