import assert from 'node:assert/strict';
import { once } from 'node:events';
import { join } from 'node:path';
import { test } from 'node:test';
import Container from 'latelink';
import { link } from 'latelink/testing';
import { checkout, launch } from '../../../test/support/files.mjs';
import { createApp } from '../app.mjs';
import configure from '../latelink.config.mjs';

test('the controller files a note under the current user, with no server and no store', async (t) => {
  const [add, code] = [t.mock.fn(() => 'the note'), t.mock.fn()];
  // `$$` builds a scoped controller without a scope, once the user is a mock.
  const { subject, dispose } = await link(new Container().use(configure), 'App_Api_Notes$$', {
    App_Note_Store$: { add },
    App_Auth_User$: { name: 'tester' },
  });
  t.after(dispose);
  assert.equal(await subject.create({ body: { text: 'Buy tea' } }, { code }), 'the note');
  assert.deepEqual([add.mock.calls[0].arguments, code.mock.calls[0].arguments], [['tester', 'Buy tea'], [201]]);
});

function api(t) {
  const app = createApp(
    new Container().use(configure).enableTestMode().register('App_Env$', { API_TOKENS: 'a:first, b:second' }),
  );
  t.after(() => app.close());
  return async (token, method, path, payload) => {
    const response = await app.inject({
      method,
      url: `/api${path}`,
      payload,
      headers: token ? { authorization: `Bearer ${token}` } : {},
    });
    return [response.statusCode, response.body && response.json()];
  };
}

test('each user sees and removes only their own notes', async (t) => {
  const ask = api(t);
  const note = { id: 1, text: 'Buy tea' };
  assert.deepEqual(await ask('a', 'POST', '/notes', { text: 'Buy tea' }), [201, note]);
  assert.deepEqual(await Promise.all([ask('a', 'GET', '/notes'), ask('b', 'GET', '/notes')]), [
    [200, [note]],
    [200, []],
  ]);
  assert.deepEqual(await ask('b', 'DELETE', '/notes/1'), [404, { message: 'You have no note 1' }]);
  assert.deepEqual(await ask('a', 'DELETE', '/notes/1'), [204, '']);
});

test('the guard comes before validation, and neither lets anything be stored', async (t) => {
  const ask = api(t);
  for (const token of [undefined, 'unknown']) assert.equal((await ask(token, 'POST', '/notes', {}))[0], 401);
  assert.match((await ask('a', 'POST', '/notes', { text: '' }))[1].message, /body\/text/);
  assert.equal((await ask('a', 'DELETE', '/notes/first'))[0], 400);
  assert.deepEqual(await ask(undefined, 'GET', '/health'), [200, { status: 'ok', notes: 0 }]);
});

const serve = (API_TOKENS) =>
  launch(process.execPath, [join(checkout, 'examples/fastify-api/main.mjs')], { env: { PORT: '0', API_TOKENS } });

test('the server listens, and stops cleanly on Ctrl-C', async () => {
  const { child, finished } = serve(undefined);
  const [line] = await once(child.stdout, 'data');
  const response = await fetch(`${/http:\S+/.exec(line)}/api/notes`, { headers: { authorization: 'Bearer demo' } });
  assert.deepEqual(await response.json(), []);
  child.kill('SIGINT');
  const { status, stderr } = await finished;
  assert.deepEqual([status, stderr], [0, '']);
});

test('a bad setting stops the boot, though only a per-request object needs it', async () => {
  const { status, stdout, stderr } = await serve('oops').finished;
  assert.deepEqual([status, stdout], [1, '']);
  assert.match(stderr, /API_TOKENS must be token:user pairs/);
});
