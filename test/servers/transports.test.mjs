import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect as connectHttp2 } from 'node:http2';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import serverlessExpress from '@codegenie/serverless-express';
import websocket from '@fastify/websocket';
import express from 'express';
import Fastify from 'fastify';
import router from 'latelink/express';
import plugin from 'latelink/fastify';
import { currentScope } from 'latelink/node';
import serverless from 'serverless-http';
import WebSocket from 'ws';
import { boom, factory, gate, turn } from '../support/memory.mjs';
import { begin, call, controller, onBoth, route, sessionApp, settle, startFastify, until } from './support.mjs';

/** Whether a request's scope is the ambient one, and still open. */
const isLive = (request) => currentScope() === request.scope && !request.scope.getSync('App_Session$').closed;

test("an unknown URL's scope lasts to the end of its hooks, of any style and wherever they were added", async (t) => {
  const seen = [];
  const later = async (request) => void seen.push(await settle().then(() => isLive(request)));
  const { options, sessions } = sessionApp(() => ({
    gone: (request, reply) => reply.callNotFound(),
    show: () => 'ok',
  }));
  const { origin } = await startFastify(t, options, {
    before: (app) => app.addHook('onResponse', later),
    after: (app) =>
      app
        .addHook('onResponse', (request, reply, done) => void later(request).then(done))
        .addHook('onResponse', (request, reply, done) => (request.query.fail ? boom() : done())),
  });
  await options.container.load('App_Session$');
  for (const path of ['unknown', 'gone', 'unknown?fail=1', 'show?fail=1']) await call(`${origin}/${path}`);
  await until(() => sessions.length === 4 && sessions.every(({ closed }) => closed === 1));
  assert.deepEqual(seen, Array(8).fill(true));
});

onBoth('each of several pipelined requests has its own ambient scope to the end', async ({ start }) => {
  const { opened, open } = gate();
  const seen = [];
  const { options, sessions } = sessionApp(() => ({
    first: async (request, response) => void (await opened, response.send('first')),
    show: (request, response) => void response.send('queued'),
  }));
  const before = (app) =>
    app.addHook
      ? app.addHook('onResponse', async (request) => void seen.push(isLive(request)))
      : app.use((request, response, next) => next(void response.on('finish', () => seen.push(isLive(request)))));
  const socket = connect(new URL((await start(options, { before })).origin).port, '127.0.0.1').resume();
  socket.write(['first', 'show', 'show'].map((path) => `GET /${path} HTTP/1.1\r\nHost: test\r\n\r\n`).join(''));
  await until(() => sessions.length === 3);
  open();
  await until(() => sessions.every(({ closed }) => closed === 1));
  assert.deepEqual(seen, [true, true, true]);
  socket.destroy();
});

test('on HTTP/2 every hook of interleaved requests has its own scope, though a pool answers for them', async (t) => {
  const [seen, queue] = [[], []];
  const { options, sessions } = sessionApp(
    () => ({
      save: (request, reply) => void queue.push(() => reply.send({})),
    }),
    { save: { method: 'POST' } },
  );
  const hooks = ['preValidation', 'preSerialization', 'onSend', 'onResponse'];
  const after = (app) =>
    hooks.forEach((name) => app.addHook(name, async (request) => void (await turn(), seen.push(isLive(request)))));
  const client = connectHttp2((await startFastify(t, options, { server: { http2: true }, after })).origin);
  const headers = { ':path': '/save', ':method': 'POST', 'content-type': 'application/json' };
  const answers = [1, 2, 3].map(() => text(client.request(headers).end('{}')));
  await until(() => queue.length === 3);
  for (const answer of queue) answer();
  await Promise.all(answers);
  await until(() => sessions.every(({ closed }) => closed === 1));
  assert.deepEqual(seen, Array(12).fill(true));
  client.close();
});

test('the hooks of an aborted or timed-out request have its scope', async (t) => {
  const seen = [];
  const look = (name) => async (request) => void seen.push([name, await settle().then(() => isLive(request))]);
  const hooks = { onRequestAbort: look('abort'), onTimeout: look('timeout') };
  const { options, sessions } = sessionApp(
    () => ({ show: (request, reply) => void (reply.raw.write('first'), request.raw.socket.setTimeout(1)) }),
    { show: hooks },
  );
  begin(`${(await startFastify(t, options, { server: { connectionTimeout: 60_000 } })).origin}/show`);
  await until(() => sessions[0]?.closed);
  assert.deepEqual(Object.fromEntries(seen), { abort: true, timeout: true });
});

for (const pluginFirst of [true, false]) {
  const order = pluginFirst ? 'before' : 'after';
  test(`a websocket has its scope for as long as it is open, with its plugin registered ${order}`, async (t) => {
    const closings = [];
    const chat = (socket, request) => {
      socket.on('message', (data) => socket.send(`${data} ${isLive(request)}`));
      socket.on('close', () => closings.push(isLive(request)));
    };
    const slowly = async (deps) => (await settle(), { ...deps, chat });
    const { options, sessions } = sessionApp(
      () => ({}),
      {},
      { App_Chat: controller(slowly, [route('chat', { websocket: true })], { s: 'App_Session$' }, { scoped: true }) },
    );
    const app = Fastify();
    t.after(() => app.close());
    if (!pluginFirst) await app.register(plugin, { container: options.container, grace: 0 });
    await app.register(websocket);
    await app.register(plugin, { container: options.container, controllers: 'App_Chat$', grace: 0 });
    app.get('/plain', { websocket: true }, chat);
    const origin = await app.listen({ host: '127.0.0.1', port: 0 });

    const dial = (path) =>
      new Promise((resolve) =>
        new WebSocket(origin + path).on('open', function () {
          resolve(this);
        }),
      );
    for (const open of [() => dial('/chat'), () => dial('/plain'), () => app.injectWS('/chat')]) {
      const client = await open();
      for (const word of ['early', 'late']) {
        client.send(word);
        assert.equal(String((await once(client, 'message'))[0]), `${word} true`);
        await settle();
      }
      client.terminate();
      await until(() => sessions.at(-1).closed === 1);
    }
    assert.deepEqual([closings, sessions.length, (await call(`${origin}/chat`))[0]], [[true, true, true], 3, 404]);
  });
}

test('disposal tells open websockets that the server is going away, and waits for them', async (t) => {
  const { options, sessions } = sessionApp(() => ({ chat: (socket) => socket.send('hello') }), {
    chat: { websocket: true },
  });
  const { origin } = await startFastify(t, options, { before: (app) => app.register(websocket) });
  const client = new WebSocket(`${origin}/chat`);
  await once(client, 'message');
  const [[code]] = await Promise.all([once(client, 'close'), options.container.dispose()]);
  assert.deepEqual([code, sessions[0].closed], [1001, 1]);
});

test('behind a serverless shim a scope ends with its response', async () => {
  const event = {
    httpMethod: 'GET',
    path: '/show',
    headers: {},
    multiValueHeaders: {},
    requestContext: { identity: {} },
  };
  const onExpress = async (options) => express().use(await router(options));
  const onFastify = (options) => Fastify().register(plugin, options).ready();
  for (const [build, wrap] of [
    [onExpress, serverless],
    [onExpress, (app) => serverlessExpress({ app })],
    [onFastify, (app) => serverless(app.routing)],
    [onFastify, (app) => serverlessExpress({ app: app.routing })],
  ]) {
    const { options, sessions } = sessionApp(
      () => ({ show: async (request, response) => void response.send(await request.scope.get('App_Word$')) }),
      {},
      { App_Word: factory(() => 'ok') },
    );
    assert.equal((await wrap(await build(options))(event, {})).body, 'ok');
    await until(() => sessions[0].closed === 1);
  }
});
