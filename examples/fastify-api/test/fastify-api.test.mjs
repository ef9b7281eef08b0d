import assert from 'node:assert/strict';
import { once } from 'node:events';
import { join } from 'node:path';
import { after, describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import Container from 'latelink';
import { link } from 'latelink/testing';
import { checkout, launch, succeed, writeTree } from '../../../test/support/files.mjs';
import configure from '../latelink.config.mjs';

const cwd = join(checkout, 'examples/fastify-api');
const latelink = (args, env) => launch(process.execPath, [join(checkout, 'src/cli/main.mjs'), ...args], { cwd, env });
const stripsTypes = Boolean(process.features.typescript);

test('the wiring and the types are sound', async () => {
  // An older Node earns a warning, that it cannot run the service.
  const { status, stdout } = await latelink(stripsTypes ? ['check', '--strict'] : ['check']).finished;
  assert.equal(status, 0, stdout);
  await succeed(join(checkout, 'node_modules/.bin/tsc'), [], { cwd });
});

test('a Node that cannot strip types is told what the service needs', { skip: stripsTypes }, async () => {
  const { status, stderr } = await latelink(['run', 'App_Main$']).finished;
  assert.equal(status, 1);
  assert.match(stderr, /Node 22\.18/);
});

describe('the service', { skip: !stripsTypes && 'needs a Node that strips types' }, () => {
  // A new database takes seconds to make, so the tests share one and empty it.
  const DATA_DIR = writeTree({});
  const serve = (API_TOKENS) => latelink(['run', 'App_Main$'], { PORT: '0', API_TOKENS, DATA_DIR });

  test('the controller files a note under the current user, with no server and no store', async (t) => {
    const [add, code] = [t.mock.fn(() => 'the note'), t.mock.fn()];
    // `$$` builds a scoped controller without a scope, once what is scoped is a mock.
    const { subject, dispose } = await link(new Container().use(configure), 'App_Api_Notes$$', {
      App_Note_Store$: { add },
      App_Auth_User$: { name: 'tester' },
    });
    t.after(dispose);
    assert.equal(await subject.create({ body: { text: 'Buy tea' } }, { code }), 'the note');
    assert.deepEqual([add.mock.calls[0].arguments, code.mock.calls[0].arguments], [['tester', 'Buy tea'], [201]]);
  });

  describe('through inject()', () => {
    const container = new Container()
      .use(configure)
      .enableTestMode()
      .register('App_Env$', { API_TOKENS: 'a:first, b:second', DATA_DIR });
    const empty = async () =>
      (await container.get('App_Db_Database$')).query('truncate notes restart identity cascade');
    after(() => empty().finally(() => container.dispose()));

    async function ask(token, method, path, payload) {
      const { inject } = await container.get('App_Server$');
      const headers = token ? { authorization: `Bearer ${token}` } : {};
      const response = await inject({ method, url: `/api${path}`, payload, headers });
      return [response.statusCode, response.body && response.json()];
    }

    test('each user sees and removes only their own notes', async () => {
      await empty();
      const note = { id: 1, text: 'Buy tea' };
      assert.deepEqual(await ask('a', 'POST', '/notes', { text: 'Buy tea' }), [201, note]);
      assert.deepEqual(await Promise.all([ask('a', 'GET', '/notes'), ask('b', 'GET', '/notes')]), [
        [200, [note]],
        [200, []],
      ]);
      assert.deepEqual(await ask('b', 'DELETE', '/notes/1'), [404, { message: 'You have no note 1' }]);
      assert.deepEqual(await ask('a', 'DELETE', '/notes/1'), [204, '']);
    });

    test('the guard comes before validation, and neither lets anything be stored', async () => {
      await empty();
      for (const token of [undefined, 'unknown']) assert.equal((await ask(token, 'POST', '/notes', {}))[0], 401);
      for (const text of ['', 'a\0'])
        assert.match((await ask('a', 'POST', '/notes', { text }))[1].message, /body\/text/);
      assert.equal((await ask('a', 'DELETE', '/notes/first'))[0], 400);
      assert.deepEqual(await ask(undefined, 'GET', '/health'), [200, { status: 'ok', notes: 0 }]);
    });

    test('a transaction that is not committed is rolled back with its scope, and then refuses', async () => {
      await empty();
      const scope = container.createScope();
      const store = await scope.get('App_Note_Store$');
      await store.add('first', 'Never mind');
      await scope.dispose();
      await assert.rejects(store.add('first', 'Too late'), /The transaction is over/);
      assert.deepEqual(await ask('a', 'GET', '/notes'), [200, []]);
    });
  });

  test('the server listens, its worker indexes a note, and it stops cleanly on Ctrl-C', async () => {
    const { child, finished } = serve(undefined);
    const [line] = await once(child.stdout, 'data');
    const headers = { authorization: 'Bearer demo', 'content-type': 'application/json' };
    const ask = async (query, init) =>
      (await fetch(`${/http:\S+/.exec(line)}/api/notes${query}`, { headers, ...init })).json();
    assert.deepEqual(await ask(''), []);
    const note = await ask('', { method: 'POST', body: '{"text":"Buy Tea"}' });
    while (!(await ask('?word=tea')).length) await sleep(20);
    assert.deepEqual([await ask('?word=tea'), await ask('?word=milk')], [[note], []]);
    child.kill('SIGINT');
    const { status, stderr } = await finished;
    assert.deepEqual([status, stderr], [0, '']);
  });

  test('a bad setting stops the boot, though only a per-request object needs it', async () => {
    const { status, stdout, stderr } = await serve('oops').finished;
    assert.deepEqual([status, stdout], [1, '']);
    assert.match(stderr, /API_TOKENS must be token:user pairs/);
  });
});
