// The service's own tests. ROOT names the composition root, and nothing else here knows of a container.
const assert = require('node:assert/strict');
const { once } = require('node:events');
const { test } = require('node:test');
const createServer = require('./server.js');
const compose = require(`./roots/${process.env.ROOT}.js`);

/** A running library with the books 1 and 2, and the members ann and bob. */
async function open(t) {
  const root = await compose();
  const server = createServer(root).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.after(() => server.close().closeAllConnections());
  const call = async (user, path, body = {}) => {
    const options = { method: 'POST', headers: { 'x-user': user }, body: JSON.stringify(body) };
    return (await fetch(`http://127.0.0.1:${server.address().port}/${path}`, options)).json();
  };
  for (const title of ['Emma', 'Kim']) await call('librarian', 'book/add', { title });
  for (const user of ['ann', 'bob']) await call(user, 'member/join');
  return { root, call };
}

test('singletons are shared, and change their own fields', async (t) => {
  const { root, call } = await open(t);
  await call('ann', 'book/list');
  assert.deepEqual(await call('bob', 'book/list'), ['Emma', 'Kim']);
  assert.equal((await root.lib('cache')).hits, 1);
});

test('overlapping requests each have their own user and unit of work', async (t) => {
  const { call } = await open(t);
  const loans = await Promise.all([
    call('ann', 'loan/borrow', { bookId: 1 }),
    call('bob', 'loan/borrow', { bookId: 2 }),
  ]);
  assert.deepEqual(
    loans.map(({ member }) => member),
    ['ann', 'bob'],
  );
  assert.deepEqual((await call('librarian', 'report/summary')).lent.sort(), ['Emma', 'Kim']);
  assert.equal(await call('ann', 'report/summary'), 'not the librarian');
});

test('every handler in the folder hears of a loan', async (t) => {
  const { root, call } = await open(t);
  await call('ann', 'loan/borrow', { bookId: 1 });
  assert.deepEqual((await call('librarian', 'report/summary')).audit, ['ann borrowed 1']);
  assert.deepEqual((await root.lib('mailer')).sent, [
    { from: 'desk@library.example', to: 'ann', text: 'Enjoy the book' },
  ]);
  assert.equal((await root.lib('metrics')).counts.borrowed, 1);
});

test('a failed request is rolled back when its scope ends, and the next one works', async (t) => {
  const { root, call } = await open(t);
  await call('ann', 'loan/borrow', { bookId: 1 });
  assert.equal(await call('bob', 'loan/borrow', { bookId: 1 }), 'already lent');
  (await root.lib('clock')).advance(20);
  assert.deepEqual(await call('ann', 'loan/giveBack', { bookId: 1 }), { fine: 12 });
  assert.deepEqual((await root.lib('metrics')).counts, { borrowed: 1, returned: 1, released: 2, rolledBack: 1 });
});

test('disposal closes the database', async (t) => {
  const { root } = await open(t);
  const database = await root.lib('database');
  await root.dispose();
  assert.equal(database.open, false);
});
