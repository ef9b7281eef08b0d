import assert from 'node:assert/strict';
import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import http from 'node:http';
import { test } from 'node:test';
import Redis from 'ioredis';
import pg from 'pg';
import pino from 'pino';
import { computed, reactive, ref } from 'vue';
import { WebSocket, WebSocketServer } from 'ws';
import { factory, memoryApp } from '../../support/memory.mjs';

async function linked(make, link) {
  const container = memoryApp({ App_Subject: factory(make, {}, link) });
  return { container, subject: await container.get('App_Subject$') };
}

test('a pino logger makes children and changes its level', async () => {
  const lines = [];
  const { subject } = await linked(() => pino({}, { write: (line) => lines.push(JSON.parse(line)) }));
  subject.level = 'debug';
  subject.child({ id: 7 }).debug('seen');
  assert.deepEqual([lines[0].id, lines[0].msg], [7, 'seen']);
});

test('a pg pool is ended by dispose', async () => {
  const { container, subject } = await linked(() => new pg.Pool(), { dispose: 'end' });
  subject.on('error', assert.ifError);
  await container.dispose();
  assert.equal(subject.ended, true);
});

test('an ioredis client takes commands of its own, and is disconnected by dispose', async () => {
  const { container, subject } = await linked(() => new Redis({ lazyConnect: true }), { dispose: 'disconnect' });
  subject.defineCommand('one', { numberOfKeys: 0, lua: 'return 1' });
  assert.equal(typeof subject.one, 'function');
  await container.dispose();
  assert.equal(subject.status, 'end');
});

test('a node:http server and a ws server on it answer', async () => {
  const container = memoryApp({
    App_Server: factory(() => http.createServer((_, response) => response.end('page')), {}, { dispose: 'close' }),
    App_Agent: factory(() => new http.Agent({ keepAlive: true }), {}, { dispose: 'destroy' }),
    App_Sockets: factory(
      ({ server }) => new WebSocketServer({ server }),
      { server: 'App_Server$' },
      { dispose: 'close' },
    ),
  });
  const [server, sockets] = [await container.get('App_Server$'), await container.get('App_Sockets$')];
  try {
    sockets.on('connection', (socket) => socket.close(1000, 'bye'));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const origin = `127.0.0.1:${server.address().port}`;
    const [response] = await once(
      http.get(`http://${origin}`, { agent: await container.get('App_Agent$') }),
      'response',
    );
    assert.equal(String(await response.toArray()), 'page');
    assert.equal((await once(new WebSocket(`ws://${origin}`), 'close')).join(), '1000,bye');
  } finally {
    await container.dispose();
  }
  assert.equal(server.listening, false);
});

test("Vue's reactive state is a proxy, and so works as it is", async () => {
  const { subject } = await linked(() => reactive({ count: 0 }));
  assert.equal(++subject.count, 1);
});

// The rows of the table in ai/modules.md that break alike on every Node.
const WRITES_TO_ITSELF = {
  "Vue's ref": [() => ref(0), (count) => ++count.value],
  "Vue's computed": [() => computed(() => 1), (one) => one.value],
  'a global pattern': [() => /a/g, (pattern) => Number(pattern.test('a'))],
  'an array': [() => [], (list) => list.push('a')],
  'a streaming TextDecoder': [
    () => new TextDecoder(),
    (text) => text.decode(Uint8Array.of(97), { stream: true }).length,
  ],
};

for (const [name, [make, use]] of Object.entries(WRITES_TO_ITSELF)) {
  test(`${name} throws when frozen, and works with freeze: false or inside another object`, async () => {
    const frozen = await linked(make);
    assert.throws(() => use(frozen.subject), TypeError);
    assert.equal(use((await linked(make, { freeze: false })).subject), 1);
    assert.equal(use((await linked(() => ({ inner: make() }))).subject.inner), 1);
  });
}

test('an AsyncLocalStorage and an EventTarget work with freeze: false', async () => {
  const { subject: storage } = await linked(() => new AsyncLocalStorage(), { freeze: false });
  const { subject: target } = await linked(() => new EventTarget(), { freeze: false });
  const heard = [];
  target.addEventListener('saved', () => heard.push(storage.getStore()));
  storage.run('request', () => target.dispatchEvent(new Event('saved')));
  assert.deepEqual(heard, ['request']);
});
