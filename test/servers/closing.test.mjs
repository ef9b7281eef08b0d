// Closing a server that no module owns, in each order, and what it spares.
import assert from 'node:assert/strict';
import dns from 'node:dns';
import { once } from 'node:events';
import { Agent, createServer } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { setTimeout as delay } from 'node:timers/promises';
import websocket from '@fastify/websocket';
import express from 'express';
import Fastify from 'fastify';
import router from 'latelink/express';
import plugin, { http } from 'latelink/fastify';
import WebSocket from 'ws';
import { gate, memoryApp } from '../support/memory.mjs';
import { begin, call, onBoth, sessionApp, settle, startFastify, until } from './support.mjs';

const closingOf = (socket) => new Promise((resolve) => socket.on('close', resolve));

/** Opens a connection that sends `sent` and no more, and waits until the server has it. */
async function hangOn(server, sent) {
  const { port, address } = server.address();
  const socket = connect(port, address).on('error', () => {});
  const [accepted] = await once(server, 'connection');
  socket.resume().write(sent);
  await until(() => accepted.bytesRead === sent.length);
  return socket;
}

const ORDERS = {
  'close, then dispose': async (close, dispose) => (await close(), dispose()),
  'dispose, then close': async (close, dispose) => (await dispose(), close()),
  'close and dispose': (close, dispose) => Promise.all([close(), dispose()]),
  'dispose and close': (close, dispose) => Promise.all([dispose(), close()]),
};

onBoth('closing ends in any order, whether a connection is unused, idle or stuck', async ({ start }) => {
  async function end(order, hasRequests) {
    const { options, sessions } = sessionApp(() => ({
      show: (request, response) => void response.send('ok'),
      stuck: () => gate().opened,
    }));
    const { app, server, origin } = await start(
      { ...options, grace: 20 },
      { server: { forceCloseConnections: false } },
    );
    server.keepAliveTimeout = 60_000;
    // An application may take hold of `close` before latelink has met the server.
    const closeServer = server.close.bind(server);
    const sockets = [await hangOn(server, ''), await hangOn(server, 'GET /')];
    if (hasRequests) {
      const [response] = await once(begin(`${origin}/show`, { agent: new Agent({ keepAlive: true }) }), 'response');
      sockets.push(response.socket);
      await text(response);
      sockets.push(begin(`${origin}/stuck`));
      await until(() => sessions.length === 2);
    }
    const close = () => app.close?.() ?? new Promise((resolve) => closeServer(resolve));
    await Promise.all([...sockets.map(closingOf), order(close, () => options.container.dispose())]);
    assert.deepEqual(
      sessions.map(({ closed }) => closed),
      hasRequests ? [1, 1] : [],
    );
  }
  await Promise.all(Object.values(ORDERS).flatMap((order) => [end(order, true), end(order, false)]));
});

onBoth('disposal spares a request that does not use the container, and refuses it the scope', async ({ start }) => {
  const { opened, open } = gate();
  const { options, sessions } = sessionApp(() => ({}));
  let arrived = 0;
  const after = (app) =>
    app.get('/own', (request, response) => {
      if (request.query.scope === 'early') request.scope.getSync('App_Session$');
      arrived++;
      opened
        .then(() => request.query.scope === 'late' && request.scope.get('App_Session$'))
        .then(
          () => void response.send('whole'),
          (error) => void response.status(error.status).send(error.code),
        );
    });
  const { origin } = await start({ ...options, grace: 1 }, { after });
  await options.container.load('App_Session$');
  const answers = ['never', 'late', 'early'].map((when) => call(`${origin}/own?scope=${when}`).catch(() => 'cut off'));
  await until(() => arrived === 3);
  await options.container.dispose();
  open();
  assert.deepEqual(await Promise.all(answers), [[200, 'whole'], [503, 'E_DISPOSED'], 'cut off']);
  assert.deepEqual(
    sessions.map(({ closed }) => closed),
    [1],
  );
});

test("disposal spares a websocket of the application's own", async (t) => {
  const container = memoryApp({});
  const { origin } = await startFastify(
    t,
    { container, grace: 1 },
    {
      before: (app) => app.register(websocket),
      after: (app) =>
        app.get('/echo', { websocket: true }, (socket) => socket.on('message', (data) => socket.send(data))),
    },
  );
  const client = new WebSocket(`${origin}/echo`);
  await once(client, 'open');
  await container.dispose();
  client.send('still here');
  assert.equal(String((await Promise.race([once(client, 'message'), once(client, 'close')]))[0]), 'still here');
  client.terminate();
});

test('closing one of two Express servers leaves the other serving', async (t) => {
  const { options } = sessionApp(() => ({ show: (request, response) => response.send('ok') }));
  const app = express().use(await router({ ...options, grace: 1 }));
  const [closed, kept] = [app.listen(0, '127.0.0.1'), app.listen(0, '127.0.0.1')];
  t.after(() => kept.close().closeAllConnections());
  await Promise.all([once(closed, 'listening'), once(kept, 'listening')]);
  const [, spared] = [await hangOn(closed, 'GET /'), await hangOn(kept, 'GET /show HTTP/1.1\r\n')];
  await once(closed.close(), 'close');
  spared.write('Host: test\r\n\r\n');
  assert.match(String((await once(spared, 'data'))[0]), /200 OK[^]*keep-alive/);
});

test('a router that is mounted after the first connection still ends it', async () => {
  const [app, container] = [express(), memoryApp({})];
  const server = createServer(app).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const socket = await hangOn(server, 'GET /');
  app.use(await router({ container, grace: 1 }));
  await Promise.all([once(server.close(), 'close'), container.dispose(), closingOf(socket)]);
  assert.equal(socket.destroyed, true);
});

test("Fastify's server for a second address of localhost loses its connections too", async (t) => {
  const { lookup } = dns;
  const addresses = [1, 2].map((last) => ({ address: `127.0.0.${last}`, family: 4 }));
  t.mock.method(dns, 'lookup', (name, options, done) =>
    name === 'localhost' && options.all
      ? done(null, addresses)
      : lookup(name.replace('localhost', '127.0.0.1'), options, done),
  );
  const app = Fastify().register(plugin, { container: memoryApp({}), grace: 1 });
  t.after(() => app.close());
  await app.listen({ port: 0 });
  const second = app.addresses().find(({ address }) => address === '127.0.0.2');
  if (!second) return t.skip('this system has one loopback address');
  const socket = connect(second.port, second.address).on('error', () => {});
  await new Promise((resolve) => socket.resume().write('GET /', resolve));
  await settle();
  await Promise.all([app.close(), closingOf(socket)]);
  assert.equal(socket.destroyed, true);
});

/** Gives an async function that calls `task` once, and from then on awaits that call. */
const keeping = (task, kept) => () => (kept ??= (async () => void (await task()))());

test('a close and a disposal that wait for each other behind kept promises end, with a warning', async (t) => {
  const { mock } = t.mock.method(process, 'emitWarning', () => {});
  async function end(first, hook) {
    const app = Fastify();
    const close = keeping(() => new Promise((resolve) => app.close(resolve)));
    const container = memoryApp({}).provide('App_Server$', { factory: () => ({ close }), stop: 'close' });
    const dispose = keeping(() => container.dispose());
    await app.register(plugin, { container, grace: 1 });
    if (hook) app.addHook(hook, dispose);
    await Promise.all([container.get('App_Server$'), app.listen({ port: 0, host: '127.0.0.1' })]);
    await (first === 'server' ? close() : dispose());
    await Promise.all([close(), dispose(), app.close()]);
    assert.deepEqual([container.state, app.server.listening], ['disposed', false]);
  }
  await Promise.all([
    end('server'),
    end('server', 'onClose'),
    end('container', 'onClose'),
    end('container', 'preClose'),
  ]);
  assert.equal(mock.callCount(), 4);
  assert.match(mock.calls[0].arguments[0], /close\(\) stopped waiting .* container\.dispose\(\)/);
});

test("a callback of Fastify's close gets the arguments that it names, and a hook's error", async () => {
  const argumentsOf = async (callbackFor) => {
    const app = await Fastify().register(plugin, { container: memoryApp({}) });
    app.addHook('onClose', () => Promise.reject(new Error('from the hook')));
    const given = await new Promise((resolve) => app.close(callbackFor(resolve)));
    return given.map((each) => (each === app ? 'app' : (each.message ?? typeof each)));
  };
  assert.deepEqual(await argumentsOf((resolve) => (error, done) => resolve([error, done])), [
    'from the hook',
    'function',
  ]);
  assert.deepEqual(await argumentsOf((resolve) => (error, app, done) => resolve([error, app, done])), [
    'from the hook',
    'app',
    'function',
  ]);
});

test('close() waits for a slow disposal that it began, also where the plugin is registered twice', async () => {
  const log = [];
  async function serve({ mount }) {
    const app = Fastify().register(mount, { prefix: '/a' }).register(mount, { prefix: '/b' });
    await app.addHook('onClose', () => container.dispose()).ready();
    return { close: () => app.close() };
  }
  // It takes longer than the half second after which a module that has not called close() is given up.
  const flush = () => delay(600).then(() => log.push('flushed'));
  const container = memoryApp({})
    .use(http)
    .provide('App_Log$', { factory: () => ({ flush }), dispose: 'flush' })
    .provide('App_Server$', { factory: serve, deps: { mount: 'Latelink_Fastify$', log: 'App_Log$' }, stop: 'close' });
  await (await container.get('App_Server$')).close();
  assert.deepEqual(log, ['flushed']);
});
