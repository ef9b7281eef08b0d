// Under `latelink run`, with and without `--watch`, a process is what it would be under `node main.mjs`.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { describe, test } from 'node:test';
import { bin, latelink, project } from '../../support/cli.mjs';
import { launch } from '../../support/files.mjs';

const posixOnly = { skip: process.platform === 'win32' && 'it needs a POSIX system' };

const COPIES = `import { fork } from 'node:child_process';
import cluster from 'node:cluster';
import { once } from 'node:events';
import { Worker, isMainThread } from 'node:worker_threads';
export default async () => {
  const args = process.argv.slice(2).join();
  if (cluster.isWorker) return console.log('cluster', args), void cluster.worker.disconnect();
  if (!isMainThread || args === 'forked') return console.log(args);
  await once(cluster.fork(), 'exit');
  await once(fork(process.argv[1], ['forked']), 'exit');
  await once(new Worker(process.argv[1], { argv: ['thread'] }), 'exit');
  const [message] = await Promise.all([once(process, 'message'), process.send('ready')]);
  console.log('heard', message[0]);
  for (const signal of ['SIGINT', 'SIGUSR2']) process.on(signal, () => console.log(signal));
  setInterval(() => {}, 1000);
  console.log('running');
  return { [Symbol.asyncDispose]: () => new Promise((resolve) => setTimeout(resolve, 200)) };
};`;

describe('run', { concurrency: 2 }, () => {
  for (const flags of [[], ['--watch']]) {
    test(`copies, messages and signals work ${flags[0] ? 'with' : 'without'} --watch`, posixOnly, async (t) => {
      const { child, printed, finished } = launch(
        process.execPath,
        [bin, 'run', 'App_Main$', ...flags, '--', '--port', '80'],
        { cwd: project({ 'src/Main.mjs': COPIES }), detached: true, stdio: ['pipe', 'pipe', 'pipe', 'ipc'] },
      );
      t.after(() => child.kill('SIGKILL'));
      assert.equal((await once(child, 'message'))[0], 'ready');
      child.send('hello');
      await printed('running');
      child.kill('SIGUSR2');
      await printed('SIGUSR2');
      // A terminal signals the whole group.
      process.kill(-child.pid, 'SIGINT');
      const { status, stdout, stderr } = await finished;
      const lines = ['cluster --port,80', 'forked', 'thread', 'heard hello', 'running', 'SIGUSR2', 'SIGINT', ''];
      assert.deepEqual([status, stdout.split('\n'), stderr], [0, lines, '']);
    });
  }

  test('an env file may be a pipe, and one that is empty stops the command', posixOnly, async () => {
    const cwd = project({ 'src/Main.mjs': 'export default () => console.log(process.env.SHOP_KEY);' });
    const shell = (args) => launch('bash', ['-c', `"$0" "$1" ${args}`, process.execPath, bin], { cwd }).finished;
    const [slow, empty] = await Promise.all([
      shell('-- run App_Main$ --env-file <(printf SHOP_; sleep 0.5; echo KEY=k1)'),
      shell('run App_Main$ --env-file <(true)'),
    ]);
    assert.deepEqual([slow.stdout, empty.stdout, empty.status], ['k1\n', '', 2]);
    assert.match(empty.stderr, /the pipe is empty[^]*latelink -- run CODE/);
  });

  test('a copy that is given an environment of its own is told what it lacks', async () => {
    const folder = project({
      'src/Main.mjs': `import { fork } from 'node:child_process';
        export default () => void fork(process.argv[1], { env: { ...process.env, LATELINK_RUN: '' } });`,
    });
    assert.match((await latelink(folder, 'run', 'App_Main$')).stderr, /lost the variable LATELINK_RUN[^]*process\.env/);
  });

  test("the single quotes that cmd.exe passes on are removed, except from the application's arguments", async () => {
    const folder = project({ 'src/Main.mjs': 'export default () => console.log(...process.argv.slice(2));' });
    const { stdout } = await latelink(folder, 'run', "'App_Main$$'", "--timeout='900'", '--', "'kept'");
    assert.equal(stdout, "'kept'\n");
  });
});
