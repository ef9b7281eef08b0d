import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { boom, factory, failure, gate, holder, memoryApp, phase, resource, turn } from '../support/memory.mjs';

/** A `resource` that has a `stop` too. */
function service(log, name, deps, { stop, ...hooks } = {}) {
  const { default: make, __link__, ...rest } = resource(log, name, deps, hooks);
  const withStop = (injected) => ({ ...make(injected), stop: () => (log.push(`stop ${name}`), stop?.(injected)) });
  return { ...rest, default: withStop, __link__: { default: { ...__link__.default, stop: 'stop' } } };
}

const worker = (log, more) =>
  memoryApp({
    App_Worker: holder({ run: 'inScope:App_Job$' }),
    App_Job: resource(log, 'Job', { id: 'App_Id$', db: 'App_Db$' }, { scoped: true }),
    App_Db: resource(log, 'Db'),
    ...more,
  }).provide('App_Id$', { fromScope: true });

test('all services stop, dependants first and while the container serves, before any is disposed', async () => {
  const log = [];
  const stop = async ({ late }) => {
    await late();
    await app.createScope().get('App_Late$$');
    log.push(app.state);
  };
  const app = memoryApp({
    App_Main: service(log, 'Main', { db: 'App_Db$', late: 'lazy:App_Late$' }, { stop }),
    App_Db: service(log, 'Db'),
    App_Late: holder(),
  });
  await app.get('App_Main$');
  await app.start();
  await app.dispose();
  assert.deepEqual(log.slice(4), ['stop Main', 'active', 'stop Db', 'close Main', 'close Db']);
});

test('stop is skipped where start was named and did not succeed, and runs where none was named', async () => {
  const log = [];
  const app = memoryApp({
    App_Main: service(log, 'Main', { bad: 'App_Bad$' }),
    App_Bad: service(log, 'Bad', { db: 'App_Db$', pool: 'App_Pool$' }, { start: boom }),
    App_Db: service(log, 'Db'),
  }).provide('App_Pool$', { factory: () => ({ end: () => log.push('stop Pool') }), stop: 'end' });
  await app.get('App_Main$');
  await failure(app.start(), 'E_START');
  assert.deepEqual(phase(log, 'stop'), ['Pool', 'Db']);
});

test('a stop that fails is gathered, and what was built while stopping is stopped too', async () => {
  const log = [];
  const app = memoryApp({
    App_Main: service(log, 'Main', { late: 'lazy:App_Late$' }, { stop: ({ late }) => late().then(boom) }),
  }).provide('App_Late$', { factory: () => ({ end: () => log.push('stop Late') }), stop: 'end' });
  await app.get('App_Main$');
  await app.start();
  const disposal = app.dispose();
  await failure(app.start(), 'E_DISPOSED');
  await assert.rejects(disposal, { message: /Cannot stop 'App_Main\$': boom/ });
  assert.deepEqual(log.slice(2), ['stop Main', 'stop Late', 'close Main']);
});

test('a scope stops its own objects, and so does a failed build', async () => {
  const log = [];
  const app = memoryApp({ App_Bad: factory(boom, { feed: 'App_Feed$$' }) }).provide('App_Feed$$', {
    factory: () => ({ end: () => log.push('stop') }),
    stop: 'end',
    dispose: () => log.push('close'),
  });
  const scope = app.createScope();
  await scope.get('App_Feed$$');
  await scope.dispose();
  await failure(app.construct('App_Bad$'), 'E_BUILD');
  await turn();
  assert.deepEqual(log, ['stop', 'close', 'stop', 'close']);
});

test('inScope: gives a singleton a scope per call, which ends however the work does', async () => {
  const log = [];
  const app = worker(log);
  const { run } = await app.get('App_Worker$');
  assert.deepEqual([log, app.imported], [[], ['App_Worker', 'App_Job', 'App_Db']]);
  assert.deepEqual(await Promise.all([1, 2].map((App_Id$) => run({ App_Id$ }, async ({ id }) => id))), [1, 2]);
  await assert.rejects(run({ App_Id$: 3 }, boom), { message: 'boom' });
  await failure(
    run({}, () => {}),
    'E_NO_VALUE',
  );
  await failure(
    run(() => {}),
    'E_CONFIG',
    /takes \{code: value\} and a function/,
  );
  assert.deepEqual([phase(log, 'close'), app.state], [['Job', 'Job', 'Job'], 'active']);
});

test('inScope: rejects when its scope cannot be disposed, as when a commit fails', async () => {
  const app = worker([], { App_Job: resource([], 'Job', {}, { scoped: true, close: boom }) });
  await assert.rejects(
    (await app.get('App_Worker$')).run({}, () => 'done'),
    { name: 'AggregateError', message: /boom/ },
  );
});

test('a broken target of inScope: or construct: stops the boot, and one that needs its holder does not', async () => {
  for (const code of ['inScope:App_Job$', 'construct:App_Job$$']) {
    const broken = memoryApp({ App_Main: factory(boom, { it: code }), App_Job: holder({ gone: 'App_Gone$' }) });
    assert.deepEqual((await failure(broken.get('App_Main$'), 'E_NOT_FOUND')).chain, ['App_Main$', code, 'App_Gone$']);
    const app = memoryApp({ App_Main: holder({ it: code }), App_Job: holder({ main: 'App_Main$' }) });
    const main = await app.get('App_Main$');
    assert.equal((await main.it({}, (job) => job)).main, main);
    assert.ok(app.inspect().nodes.some(({ deps }) => deps.includes(code)));
  }
});

test('disposal waits for inScope: work, whose singletons outlive it', async () => {
  const log = [];
  const app = worker(log);
  const working = gate();
  const job = (await app.get('App_Worker$')).run({ App_Id$: 1 }, () => working.opened);
  const disposal = app.dispose();
  await turn();
  assert.deepEqual(phase(log, 'close'), []);
  working.open('done');
  assert.deepEqual(await Promise.all([job, disposal]), ['done', undefined]);
  assert.deepEqual(phase(log, 'close'), ['Job', 'Db']);
});

test('inScope: work that outlasts the grace loses its scope, and never passes for a success', async () => {
  const log = [];
  const app = worker(log);
  const working = gate();
  const job = (await app.get('App_Worker$')).run({ App_Id$: 1 }, () => working.opened);
  const { setTimeout } = globalThis;
  globalThis.setTimeout = (callback) => setTimeout(callback);
  const disposal = app.dispose();
  globalThis.setTimeout = setTimeout;
  await disposal;
  assert.deepEqual(phase(log, 'close'), ['Job', 'Db']);
  working.open('done');
  await failure(job, 'E_DISPOSED');
});

test("construct: builds with overrides, in its holder's scope, and the caller owns the result", async () => {
  const log = [];
  const app = worker(log, { App_Maker: holder({ make: 'construct:App_Job$' }) });
  const { make } = await app.get('App_Maker$');
  assert.equal((await make({ id: 'given' })).id, 'given');
  await failure(make(), 'E_LIFETIME');
  await failure(make(5), 'E_CONFIG');
  const ofScope = await app.createScope({ App_Id$: 'scope' }).get('App_Maker$$');
  assert.equal((await ofScope.make()).id, 'scope');
  await app.dispose();
  assert.deepEqual(phase(log, 'close'), ['Db']);
});

test('under recovery a failure rejects alone, its parts are disposed first, and what was finished stays', async () => {
  const log = [];
  let attempts = 0;
  const app = memoryApp({
    App_Main: resource(log, 'Main', { db: 'App_Db$', file: 'App_File$$' }, { init: () => attempts++ || boom() }),
    App_File: resource(log, 'File', {}, { close: () => turn().then(() => log.push('file is closed')) }),
    App_Db: resource(log, 'Db'),
  }).enableRecovery();
  const failures = [];
  app.on('fail', ({ error }) => failures.push(error));
  const error = await failure(app.get('App_Main$'), 'E_BUILD');
  assert.deepEqual([log.slice(3), app.state, failures], [['close File', 'file is closed'], 'active', [error]]);
  await failure(app.load('App_Gone$'), 'E_NOT_FOUND');
  await app.get('App_Main$');
  assert.deepEqual(phase(log, 'init'), ['Db', 'File', 'Main', 'File', 'Main']);
});

test('under recovery a failed start still disposes', async () => {
  const app = memoryApp({ App_Main: resource([], 'Main', {}, { start: boom }) }).enableRecovery();
  await app.get('App_Main$');
  await failure(app.start(), 'E_START');
  assert.equal(app.state, 'disposed');
});

test('under concurrency independent singletons are built and started together, and dependencies still come first', async () => {
  const log = [];
  const gates = { init: gate(), start: gate() };
  const slow = { init: () => gates.init.opened, start: () => gates.start.opened };
  const app = memoryApp({
    App_Main: resource(log, 'Main', { db: 'App_Db$', part: 'App_Part$$', repo: 'App_Repo$' }),
    App_Part: holder({ cache: 'App_Cache$' }),
    App_Repo: resource(log, 'Repo', { db: 'App_Db$' }),
    App_Db: resource(log, 'Db', {}, slow),
    App_Cache: resource(log, 'Cache', {}, slow),
  }).enableConcurrency();
  for (const [name, begin] of Object.entries({ init: () => app.get('App_Main$'), start: () => app.start() })) {
    const done = begin();
    await turn();
    assert.deepEqual(phase(log, name).sort(), ['Cache', 'Db']);
    gates[name].open();
    await done;
    assert.deepEqual(phase(log, name).slice(2), ['Repo', 'Main']);
  }
});

test('under concurrency a failure waits for the others, which are then released', async () => {
  for (const failing of ['init', 'start']) {
    const log = [];
    const app = memoryApp({
      App_Main: holder({ slow: 'App_Slow$', bad: 'App_Bad$' }),
      App_Slow: resource(log, 'Slow', {}, { [failing]: () => turn().then(() => log.push('slow is done')) }),
      App_Bad: resource(log, 'Bad', {}, { [failing]: boom }),
    }).enableConcurrency();
    await failure(
      app.get('App_Main$').then(() => app.start()),
      failing === 'init' ? 'E_BUILD' : 'E_START',
      /App_Bad\$.*boom/,
    );
    assert.ok(log.includes('slow is done'));
    await app.dispose();
    assert.ok(phase(log, 'close').includes('Slow'));
  }
});

test('a worker stops and goes before the singletons that only its jobs need', async () => {
  const log = [];
  const app = worker(log, {
    App_Worker: service(log, 'Worker', { run: 'inScope:App_Job$' }),
    App_Db: service(log, 'Db'),
  });
  await (await app.get('App_Worker$')).run({ App_Id$: 1 }, () => {});
  await app.start();
  await app.dispose();
  assert.deepEqual(
    ['start', 'stop', 'close'].map((name) => `${phase(log, name)}`),
    ['Db,Worker', 'Worker,Db', 'Job,Worker,Db'],
  );
});

test('a worker keeps nothing of a job that handed on a scoped object', async () => {
  setFlagsFromString('--expose-gc');
  const app = memoryApp({
    App_Worker: holder({ run: 'inScope:App_Job$$' }),
    App_Job: factory(({ session }) => session, { session: 'App_Session$' }),
    App_Session: holder({}, { scoped: true }),
  });
  const { run } = await app.get('App_Worker$');
  const session = await run({}, (job) => new WeakRef(job));
  await turn();
  runInNewContext('gc')();
  assert.deepEqual([session.deref(), app.state], [undefined, 'active']);
});

test('start builds and starts the singletons that jobs will use, before their holder, and nothing else', async () => {
  for (const link of ['inScope:App_Job$', 'construct:App_Job$$']) {
    for (const concurrent of [false, true]) {
      const log = [];
      const app = memoryApp({
        App_Worker: service(log, 'Worker', { job: link }),
        App_Job: holder(
          { repo: 'App_Repo$', inner: 'inScope:App_Inner$$', later: 'lazy:App_Report$' },
          { scoped: true },
        ),
        App_Repo: factory(() => log.push('built Repo'), { outbox: 'App_Outbox$' }),
        App_Inner: holder({ audit: 'App_Audit$' }),
        App_Outbox: service(log, 'Outbox'),
        App_Audit: service(log, 'Audit'),
        App_Report: service(log, 'Report'),
      });
      if (concurrent) app.enableConcurrency();
      await app.get('App_Worker$');
      await app.start();
      await app.dispose();
      assert.deepEqual(phase(log, 'start'), ['Outbox', 'Audit', 'Worker'], link);
      assert.deepEqual(phase(log, 'stop'), ['Worker', 'Audit', 'Outbox'], link);
      assert.deepEqual([phase(log, 'built'), app.inspect().warnings], [[], []]);
    }
  }
});

test("a job's singleton that cannot be built fails start, and disposes the container even under recovery", async () => {
  const app = memoryApp({
    App_Worker: holder({ job: 'inScope:App_Outbox$' }),
    App_Outbox: factory(boom, {}, { start: 'open' }),
  }).enableRecovery();
  await app.get('App_Worker$');
  await failure(app.start(), 'E_BUILD', /App_Outbox/);
  assert.equal(app.state, 'disposed');
});

test('a start that will not run gets one warning', async () => {
  const log = [];
  const app = memoryApp({
    App_Main: holder({ late: 'lazy:App_Late$', part: 'App_Part$$', again: 'App_Part$$' }),
    App_Late: service(log, 'Late'),
    App_Part: service(log, 'Part'),
    App_Session: resource(log, 'Session', {}, { scoped: true }),
  });
  const { late } = await app.get('App_Main$');
  await app.start();
  await late();
  await app.createScope().get('App_Session$');
  const { warnings } = app.inspect();
  assert.deepEqual(
    warnings.map(({ code }) => code),
    ['App_Part$$', 'App_Late$', 'App_Session$'],
  );
  assert.match(warnings[1].message, /built after start\(\)/);
  for (const { message } of warnings) assert.match(message, /init/);
  assert.deepEqual(phase(log, 'start'), []);
});
