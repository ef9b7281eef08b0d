import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { config, latelink } from '../../support/cli.mjs';
import { answering, holding, service, watching } from './support.mjs';

const greeter = (text, more) => service('Greeter', { db: 'App_Db$' }, { says: `'${text}'`, ...more });
const main = (deps, more) => service('Main', deps, { says: 'deps.greeter?.text', ...more });
const APP = {
  'src/Main.mjs': main({ greeter: 'App_Greeter$' }, { build: answering('deps.greeter.text') }),
  'src/Greeter.mjs': greeter('one'),
  'src/Db.mjs': service('Db'),
};
const going = (text) => ['stop Main', 'stop Greeter', 'close Main', 'close Greeter'].map((step) => `${step} ${text}`);
const coming = (text) =>
  ['build Greeter', 'build Main', 'start Greeter', 'start Main'].map((step) => `${step} ${text}`);

async function booted(t, files, options) {
  const app = watching(t, files, options);
  await app.lines('start Main');
  return app;
}

describe('run --watch', { concurrency: 2 }, () => {
  test('a save replaces a module and its dependants in order, and every other object lives on', async (t) => {
    const app = await booted(t, APP);
    const said = await app.save({ 'src/Greeter.mjs': greeter('two') });
    assert.match(said, /^watch Reloaded src\/Greeter.mjs in \d+ ms; replaced 2 objects: App_Greeter\$, App_Main\$\n$/);
    assert.deepEqual(await app.lines('start Main'), [...going('one'), ...coming('two')]);
    assert.deepEqual(await app.end(), {
      status: 0,
      lines: ['stop Main two', 'stop Greeter two', 'stop Db', 'close Main two', 'close Greeter two', 'close Db'],
      stderr: '',
    });
  });

  test('a save that does not parse or link touches nothing, reads as under check, and the next good one recovers', async (t) => {
    const app = await booted(t, APP);
    for (const broken of ['export default {', service('Greeter', { db: 'App_Dbb$' })]) {
      const said = await app.save({ 'src/Greeter.mjs': broken });
      const [checked] = (await latelink(app.folder, 'check', 'App_Main$')).stdout.split('\n\n');
      assert.equal(said, `${checked}\n\nwatch The old code keeps running. Waiting for a change\n`);
    }
    const thrown = await app.save({ 'src/Greeter.mjs': greeter('two', { top: "throw new Error('too soon');" }) });
    assert.match(thrown, /^error E_LOAD .*too soon\n.*\n {2}at .*src\/Greeter.mjs:1:7\nwatch The old code keeps/);
    assert.deepEqual(await app.ask(), ['answer one']);
    await app.save({ 'src/Greeter.mjs': greeter('two') });
    assert.deepEqual(await app.lines('start Main'), [...going('one'), ...coming('two')]);
  });

  test('when a constructor or a start throws, what was built goes and the old code is built again', async (t) => {
    const app = await booted(t, APP);
    const deps = { cache: 'App_Cache$', greeter: 'App_Greeter$' };
    const said = await app.save({
      'src/Cache.mjs': service('Cache'),
      'src/Main.mjs': main(deps, { build: "throw new Error('no')" }),
    });
    assert.match(said, /^error E_BUILD Cannot build 'App_Main\$': no\n[^]*The old code runs again/);
    assert.deepEqual(await app.lines('start Main'), [
      ...['stop Main one', 'close Main one', 'build Cache', 'close Cache', 'build Main one', 'start Main one'],
    ]);

    assert.match(await app.save({ 'src/Main.mjs': main(deps, { start: "throw new Error('no')" }) }), /^error E_START/);
    assert.deepEqual(await app.lines('start Main'), [
      ...['stop Main one', 'close Main one', 'build Cache', 'build Main one', 'start Cache'],
      ...['stop Cache', 'close Main one', 'close Cache', 'build Main one', 'start Main one'],
    ]);

    await app.save({ 'src/Main.mjs': main(deps, { says: "'mended'", stop: "throw new Error('stuck')" }) });
    assert.deepEqual((await app.lines('start Main')).slice(-2), ['start Cache', 'start Main mended']);
    // What nothing needs any longer goes too, and a `stop` that fails holds nothing up.
    assert.match(
      await app.save({ 'src/Main.mjs': main({ db: 'App_Db$' }), 'src/Cache.mjs': null }),
      /^warning E_DISPOSE.*stuck/,
    );
    assert.deepEqual(await app.lines('start Main'), [
      ...['stop Main mended', 'stop Cache', 'stop Greeter one', 'close Main mended', 'close Cache'],
      ...['close Greeter one', 'build Main', 'start Main'],
    ]);
  });

  test('a $$ goes with its holder, and an optional module may come and go', async (t) => {
    const part = (text) => `export default () => ({ [Symbol.dispose]: () => console.log('close Part ${text}') });`;
    const app = await booted(t, {
      'src/Main.mjs': main({ db: 'App_Db$', part: 'App_Part$$', greeter: 'optional:App_Extra_Greeter$' }),
      'src/Db.mjs': service('Db', { part: 'App_Part$$' }),
      'src/Part.mjs': part('one'),
    });
    await app.save({ 'src/Extra/Greeter.mjs': holding('here') });
    assert.deepEqual(await app.lines('start Main'), [
      'stop Main',
      'close Main',
      'close Part one',
      'build Main here',
      'start Main here',
    ]);
    await app.save({ 'src/Extra': null });
    assert.equal((await app.lines('start Main')).at(-1), 'start Main');
    await app.save({ 'src/Part.mjs': part('two') });
    assert.deepEqual((await app.lines('build Db')).slice(2, -1), [
      'close Main',
      'close Part one',
      'close Db',
      'close Part one',
    ]);
  });

  test('a lazy link leads to the new code, and its holder is replaced only if it has called it', async (t) => {
    const app = await booted(t, {
      ...APP,
      'src/Main.mjs': main(
        { greeter: 'App_Greeter$', keeper: 'App_Keeper$' },
        {
          build: answering(
            "(await deps.keeper.deps[line]()).text + ((await deps.keeper.deps[line]()) === deps.greeter ? ' shared' : '')",
          ),
        },
      ),
      'src/Keeper.mjs': service('Keeper', { greeter: 'lazy:App_Greeter$', late: 'lazy:App_Late$' }),
      'src/Late.mjs': holding('late'),
    });
    await app.save({ 'src/Greeter.mjs': greeter('two') });
    assert.deepEqual(await app.ask('greeter'), [...going('one'), ...coming('two'), 'answer two shared']);
    assert.deepEqual(await app.ask('late'), ['answer late']);

    assert.match(await app.save({ 'src/Late.mjs': 'export default {' }), /src\/Late.mjs:1.*error[^]*keeps running/);
    assert.match(
      await app.save({ 'src/Late.mjs': holding('later') }),
      /3 objects: App_Late\$, App_Keeper\$, App_Main\$/,
    );
    assert.equal((await app.ask('late')).at(-1), 'answer later');
  });

  test('a job in flight ends before what it uses is released', async (t) => {
    const job = (text) => `export const __deps__ = { default: { greeter: 'App_Greeter$' } };
      export const __link__ = { default: { scoped: true, dispose: 'close' } };
      export default () => ({ close: () => console.log('close Job ${text}') });`;
    const app = await booted(t, {
      ...APP,
      'src/Job.mjs': job('one'),
      'src/Main.mjs': main(
        { withJob: 'inScope:App_Job$', db: 'App_Db$' },
        {
          start: `await new Promise((begun) => deps.withJob({}, () => new Promise((end) => begun(globalThis.end = end))))`,
          stop: "setTimeout(() => globalThis.end(console.log('job done')), 30)",
        },
      ),
    });
    await app.save({ 'src/Greeter.mjs': greeter('two') });
    const steps = (await app.lines('close Greeter')).filter((line) => !line.includes('Main'));
    assert.deepEqual(steps, ['stop Greeter one', 'job done', 'close Job one', 'close Greeter one']);
  });

  test('one that holds the container is replaced with what it asked for, and its open scopes are closed', async (t) => {
    const app = await booted(t, {
      ...APP,
      'latelink.config.mjs': config(".provide('App_Container$', { value: container })"),
      'src/Session.mjs': `export const __deps__ = { default: { greeter: 'App_Greeter$' } };
        export const __link__ = { default: { scoped: true, dispose: 'close' } };
        export default ({ greeter }) => ({ text: greeter.text, close: () => console.log('close Session') });`,
      'src/Main.mjs': main(
        { container: 'App_Container$' },
        { says: "(await deps.container.createScope().get('App_Session$')).text" },
      ),
    });
    await app.save({ 'src/Greeter.mjs': greeter('two') });
    assert.deepEqual(await app.lines('start Main'), [
      ...[
        'stop Main one',
        'stop Greeter one',
        'close Session',
        'close Main one',
        'close Greeter one',
        ...coming('two'),
      ],
    ]);
  });

  test('a signal in the middle of a reload disposes each object once', async (t) => {
    const slow = "await new Promise((resolve) => process.once('SIGTERM', resolve))";
    const app = await booted(t, { ...APP, 'src/Greeter.mjs': greeter('one', { stop: slow }) });
    app.save({ 'src/Greeter.mjs': greeter('two') }).catch(() => {});
    await app.lines('stop Greeter');
    const { status, lines } = await app.end();
    assert.deepEqual([status, lines], [0, ['close Main one', 'close Greeter one', 'stop Db', 'close Db']]);
  });
});
