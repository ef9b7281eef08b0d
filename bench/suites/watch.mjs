import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { checkout, launch, writeTree } from '../../test/support/files.mjs';
import { application, linkedFiles, staticFiles } from '../graphs.mjs';
import { ROUNDS, compare, report, target } from '../harness.mjs';

const SIZE = 1000;
const RELOADS = Number(process.env.RELOADS ?? 1000);
/** Long enough for `node --watch` to take a save for a new one. */
const REST = 500;

const graph = application(SIZE);
/** From the root down to the file that is saved. Every inner module needs one of the last twenty, so it is none of those. */
const PATH = ['m1', 'm7', 'm30', 'm124', 'm500'];
const EDITED = 'M500.mjs';
const answerOf = (root) => `${root}.${PATH.join('.')}.id`;
// Asked for with a line of input, so that a collection never falls into a timing.
const MEMORY = `process.stdin.on('data', () => { gc(); const { rss, heapUsed } = process.memoryUsage(); console.log('memory', rss, heapUsed); });`;

const STYLES = {
  static: {
    ...staticFiles(graph),
    'Db.mjs': "console.log('opened'); setInterval(() => {}, 1000);",
    'Main.mjs': `import './Db.mjs'; import root from './M0.mjs'; console.log('answer', ${answerOf('root')});`,
  },
  linked: {
    ...linkedFiles(graph),
    'package.json': { latelink: { namespaces: [{ prefix: 'App_', path: '.' }] } },
    'Db.mjs': `export default class { constructor() { console.log('opened'); ${MEMORY} } }`,
    'Main.mjs': `export const __deps__ = { default: { db: 'App_Db$', root: 'App_M0$' } };
      export default class { constructor({ root }) { console.log('answer', ${answerOf('root')}); } }`,
  },
};

async function start(files, args) {
  const folder = writeTree(files);
  const since = performance.now();
  const { child, finished } = launch(process.execPath, args, { cwd: folder, timeout: 1_800_000 });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  let opened = 0;
  let saves = 0;
  async function next(word) {
    for (;;) {
      const { value, done } = await lines.next();
      assert.ok(!done, done && (await finished).stderr);
      if (value === 'opened') opened++;
      if (value.startsWith(word)) return value.split(' ').slice(1);
    }
  }
  await next('answer');
  return {
    boot: performance.now() - since,
    async save() {
      const id = `edit${++saves}`;
      const [before, saved] = [opened, performance.now()];
      writeFileSync(join(folder, EDITED), files[EDITED].replace("'m500'", `'${id}'`));
      assert.deepEqual(await next('answer'), [id]);
      return { ms: performance.now() - saved, 'connections reopened': opened - before };
    },
    memory: async () => (child.stdin.write('\n'), (await next('memory')).map((bytes) => bytes / 1e6)),
    stop: () => (child.kill(), finished),
  };
}

const latelink = ['--expose-gc', join(checkout, 'src/cli/main.mjs'), 'run', 'App_Main$'];
const apps = {
  'node --watch, static imports': await start(STYLES.static, ['--watch', 'Main.mjs']),
  'latelink run --watch': await start(STYLES.linked, [...latelink, '--watch']),
};
const [restarting, reloading] = Object.values(apps);
const medians = await compare(
  'From saving one of 1,000 modules to the new answer',
  Object.fromEntries(Object.entries(apps).map(([name, app]) => [name, () => sleep(REST).then(app.save)])),
  ROUNDS * 2 + 1,
);
const [theirs, ours] = Object.values(medians);
target('times sooner than node --watch', theirs.ms / ours.ms, '≥', 10);
console.log(`- ms to the first answer, once: ${Math.round(reloading.boot)}, against ${Math.round(restarting.boot)}`);
await restarting.stop();

const before = await reloading.memory();
for (let count = 0; count < RELOADS; count++) await reloading.save();
const [resident, heap] = (await reloading.memory()).map((after, index) => after - before[index]);
report(`Growth over ${RELOADS.toLocaleString('en')} reloads of one small module`, {
  'latelink run --watch': [{ 'heap MB': heap, 'resident MB': resident }],
});
await reloading.stop();
