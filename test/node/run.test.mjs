import assert from 'node:assert/strict';
import { test } from 'node:test';
import Container from 'latelink';
import { currentScope, run, runInScope } from 'latelink/node';
import { launch, quotedUrl, writeTree } from '../support/files.mjs';
import { turn } from '../support/memory.mjs';

const FOR_EVER = 'return new Promise(() => {})';

/** A real process that runs Main over Db. Each option is the body of one of Main's methods. */
function service({ init = '', start = 'setInterval(() => {}, 1000)', close = '', timeout = 60_000 }) {
  const cwd = writeTree({
    'Db.mjs': "export default () => ({ [Symbol.dispose]: () => console.log('db closed') });",
    'Main.mjs': `export const __deps__ = { db: 'App_Db$' };
      export const __link__ = { default: { init: 'init', start: 'start', dispose: 'close' } };
      export default class { init() { console.log('init'); ${init} } start() { console.log('start'); ${start} } close() { console.log('close'); ${close} } }`,
    'root.mjs': `import Container from ${quotedUrl('src/node/main.mjs')};
      import { run } from ${quotedUrl('src/node/index.mjs')};
      await run(new Container().addNamespaceRoot('App_', '.', '.mjs'), 'App_Main$', { timeout: ${timeout} });
      console.log('ready');`,
  });
  return launch(process.execPath, ['root.mjs'], { cwd });
}

async function signalled(options, marker, signal = 'SIGTERM') {
  const { child, printed, finished } = service(options);
  await printed(marker);
  child.kill(signal);
  return finished;
}

test('a signal disposes everything and ends the process with 0, though a timer is still open', async () => {
  for (const signal of ['SIGINT', 'SIGTERM']) {
    assert.deepEqual(await signalled({}, 'ready', signal), {
      status: 0,
      signal: null,
      stdout: 'init\nstart\nready\nclose\ndb closed\n',
      stderr: '',
    });
  }
});

test('a signal during start-up waits for the init, starts nothing, and closes what was opened', async () => {
  const init =
    "setInterval(() => {}, 1000); return new Promise((resolve) => process.on('SIGTERM', () => setImmediate(resolve)))";
  assert.deepEqual(await signalled({ init }, 'init'), {
    status: 0,
    signal: null,
    stdout: 'init\nclose\ndb closed\n',
    stderr: '',
  });
});

test('an init or a disposer that never returns ends at the deadline with 1', async () => {
  for (const [options, marker] of [
    [{ close: FOR_EVER }, 'ready'],
    [{ init: `setInterval(() => {}, 1000); ${FOR_EVER}` }, 'init'],
  ]) {
    const { status, stderr } = await signalled({ ...options, timeout: 50 }, marker);
    assert.equal(status, 1);
    assert.match(stderr, /Shutdown did not finish within 50 ms/);
  }
});

test('a second signal ends the process at once, with 128 plus its number', async () => {
  const { child, printed, finished } = service({ close: FOR_EVER });
  await printed('ready');
  child.kill('SIGINT');
  await printed('close');
  const insisting = setInterval(() => child.kill('SIGINT'), 100);
  assert.equal((await finished.finally(() => clearInterval(insisting))).status, 130);
});

test('a signal that is repeated within a second is one signal, even if a disposer blocks for longer', async () => {
  const close = `process.kill(process.pid, 'SIGINT');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1050);
    return new Promise((resolve) => setTimeout(resolve, 50));`;
  const { status, stdout } = await signalled({ close }, 'ready', 'SIGINT');
  assert.deepEqual([status, stdout.endsWith('db closed\n')], [0, true]);
});

test('another signal is never taken for a repeat', async () => {
  const { status } = await signalled({ close: `process.kill(process.pid, 'SIGTERM'); ${FOR_EVER}` }, 'ready', 'SIGINT');
  assert.equal(status, 143);
});

test('a failing disposer is printed, stops no other, and gives 1', async () => {
  const { status, stdout, stderr } = await signalled({ close: "throw new Error('boom')" }, 'ready');
  assert.deepEqual([status, stdout.endsWith('db closed\n')], [1, true]);
  assert.match(stderr, /Cannot dispose 'App_Main\$': boom/);
});

test('a failed boot closes what was opened and gives 1', async () => {
  for (const phase of ['init', 'start']) {
    const { status, stdout, stderr } = await service({ [phase]: "throw new Error('boom')" }).finished;
    assert.deepEqual([status, stdout.endsWith('db closed\n')], [1, true]);
    assert.match(stderr, /'App_Main\$': boom/);
  }
});

test('a failed start whose disposer hangs still ends, and names both', async () => {
  const { status, stderr } = await service({
    start: "setInterval(() => {}, 1000); throw new Error('boom')",
    close: FOR_EVER,
    timeout: 50,
  }).finished;
  assert.equal(status, 1);
  assert.match(stderr, /did not finish[^]*boom/);
});

test('an application that runs out of work is disposed, and keeps its own exit code', async () => {
  const { status, stdout } = await service({ start: 'process.exitCode = 3' }).finished;
  assert.deepEqual([status, stdout], [3, 'init\nstart\nready\nclose\ndb closed\n']);
});

test('run refuses options that it does not understand', async () => {
  for (const options of [{ timeuot: 5 }, { timeout: 0 }, { signals: ['SIGNOPE'] }])
    await assert.rejects(run(new Container(), 'App_X$', options), { code: 'E_CONFIG' });
});

test('runInScope carries each scope through its own awaits', async () => {
  const app = new Container();
  const names = await Promise.all(
    ['a', 'b'].map((name) =>
      runInScope(app.createScope({}, { name }), async () => (await turn(), currentScope().name)),
    ),
  );
  assert.deepEqual([names, currentScope()], [['a', 'b'], undefined]);
});
