import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect as connectHttp2 } from 'node:http2';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import express from 'express';
import Fastify from 'fastify';
import plugin, { http } from 'latelink/fastify';
import WebSocket, { WebSocketServer } from 'ws';
import { factory, failure, gate, memoryApp, resource } from '../support/memory.mjs';
import { begin, call, controller, onBoth, sessionApp, settle, startFastify, until } from './support.mjs';

const GET = (path) => `GET /${path} HTTP/1.1\r\nHost: test\r\n\r\n`;
const connectTo = (origin) => connect(new URL(origin).port, '127.0.0.1').on('error', () => {});

onBoth('disposal waits for the requests in hand, and refuses later ones with 503', async ({ start }) => {
  const { opened, open } = gate();
  const { options, sessions } = sessionApp(
    ({ session }) => ({
      async show(request, response) {
        await opened;
        response.send([session.closed, await request.scope.get('App_Late$')]);
      },
    }),
    {},
    { App_Late: factory(() => 'built'), App_Shared: controller(() => ({ shared: assert.fail }), ['shared']) },
  );
  const { container } = options;
  const { origin } = await start(
    { ...options, controllers: ['App_Ctl$', 'App_Shared$'] },
    { after: (app) => app.get('/plain', (request, response) => void response.send('plain')) },
  );
  const answer = fetch(`${origin}/show`);
  await until(() => sessions.length);
  const disposal = container.dispose();
  await settle();
  const statuses = () =>
    Promise.all(['show', 'shared', 'plain'].map(async (path) => (await call(`${origin}/${path}`))[0]));
  assert.deepEqual([await statuses(), container.state], [[503, 503, 200], 'active']);
  open();
  assert.deepEqual([await (await answer).json(), (await answer).headers.get('connection')], [[0, 'built'], 'close']);
  await disposal;
  assert.deepEqual([await statuses(), sessions.map(({ closed }) => closed)], [[503, 503, 200], [1]]);
});

onBoth(
  'requests are served while a stop method runs, but not behind one that closes its connection',
  async ({ start }) => {
    const { opened, open } = gate();
    const { options, sessions } = sessionApp(
      () => ({ show: (request, response) => void response.send('served') }),
      {},
      { App_Slow: factory(() => ({ stop: () => opened }), {}, { stop: 'stop' }) },
    );
    const { origin } = await start(options);
    await options.container.get('App_Slow$');
    const disposal = options.container.dispose();
    const socket = connectTo(origin);
    socket.write(GET('show') + GET('show'));
    assert.deepEqual([(await text(socket)).match(/served/g), sessions.length], [['served'], 1]);
    open();
    await disposal;
  },
);

onBoth('a container whose adapter is idle is disposed at once', async ({ start }) => {
  const { options } = sessionApp(() => ({}));
  await start(options);
  const disposal = options.container.dispose();
  assert.equal(options.container.state, 'disposed');
  await disposal;
});

onBoth('a request that outlasts the grace loses its connection before its scope closes', async ({ start }) => {
  const destroyed = [];
  const make = ({ request }) => ({ show: () => gate().opened, close: () => destroyed.push(request.socket.destroyed) });
  const link = { scoped: true, dispose: 'close' };
  const container = memoryApp({ App_Ctl: controller(make, ['show'], { request: 'Http_Request$' }, link) });
  const { origin, server } = await start({ container, controllers: 'App_Ctl$', grace: 1 });
  const socket = connectTo(origin);
  socket.write(GET('show') + GET('show'));
  await once(server, 'request');
  await settle();
  await container.dispose();
  assert.deepEqual([destroyed, await text(socket)], [[true, true], '']);
});

test('on HTTP/2 a response that outlasts the grace ends in an error, and an idle session holds nothing up', async (t) => {
  const { options } = sessionApp(() => ({ show: (request, reply) => void reply.hijack().raw.write('half') }));
  const server = { http2: true, forceCloseConnections: false };
  const { app, origin } = await startFastify(t, { ...options, grace: 1 }, { server });
  const [busy, idle] = [connectHttp2(origin), connectHttp2(origin)].map((client) => client.on('error', () => {}));
  const stream = busy.request({ ':path': '/show' });
  await Promise.all([once(stream, 'response'), once(idle, 'connect')]);
  const broken = assert.rejects(text(stream), { code: 'ERR_HTTP2_STREAM_ERROR' });
  await options.container.dispose();
  await broken;
  await app.close();
});

const SERVERS = {
  Fastify: async (mount, options) => {
    const app = await Fastify().register(mount.fastify, options).ready();
    return { server: app.server, listen: () => app.listen({ host: '127.0.0.1', port: 0 }), close: () => app.close() };
  },
  Express: async (mount, options) => {
    const server = createServer({ keepAliveTimeout: 60_000 }, express().use(await mount.express(options)));
    const close = () => new Promise((resolve) => server.close(resolve));
    return { server, listen: () => once(server.listen(0, '127.0.0.1'), 'listening'), close };
  },
};

/** A container that owns its server. `/show` answers when `work` is done. */
function owning(framework, { work, grace = 60_000, phase = 'stop', bound = true } = {}) {
  const log = [];
  const show = async (request, response) => {
    log.push('begun');
    await work;
    response.send('done');
  };
  const options = { controllers: 'App_Ctl$', grace };
  const serve = (mount) =>
    bound ? SERVERS[framework](mount, options) : SERVERS[framework]({ fastify: plugin }, { ...options, container });
  const container = memoryApp({
    App_Db: resource(log, 'Db'),
    App_Ctl: controller((deps) => ({ ...deps, show }), ['show'], { db: 'App_Db$' }, { scoped: true }),
    App_Server: factory(
      serve,
      { fastify: 'Latelink_Fastify$', express: 'Latelink_Express$' },
      { start: 'listen', [phase]: 'close' },
    ),
  }).use(http);
  return { container, log };
}

async function started(container) {
  const owned = await container.get('App_Server$');
  await container.start();
  return { ...owned, origin: `http://127.0.0.1:${owned.server.address().port}` };
}

for (const [framework, bound] of [
  ['Fastify', true],
  ['Fastify', false],
  ['Express', true],
]) {
  const label = `${framework}, ${bound ? 'injected' : 'given the container'}`;

  test(`${label}: whichever is closed first, the request is answered and both end once`, async () => {
    for (const phase of ['stop', 'dispose']) {
      for (const first of ['server', 'container']) {
        const { opened, open } = gate();
        const { container, log } = owning(framework, { work: opened, phase, bound });
        const { origin, server, close } = await started(container);
        const answer = call(`${origin}/show`);
        await until(() => log.includes('begun'));
        const ending = first === 'server' ? close() : container.dispose();
        await settle();
        open();
        assert.deepEqual(await answer, [200, 'done']);
        // Nothing tells a router that its server is closing, so Node would wait for the client to let go.
        if (framework === 'Express' && first === 'server') server.closeIdleConnections();
        await ending;
        assert.equal(container.state, first === 'server' && bound ? 'active' : 'disposed');
        await Promise.all([close(), container.dispose()]);
        assert.deepEqual([log, server.listening], [['init Db', 'start Db', 'begun', 'close Db'], false]);
      }
    }
  });

  test(`${label}: a stop that awaits the server ends with the grace, whatever is connected`, async () => {
    const { container, log } = owning(framework, { work: gate().opened, grace: 30, bound });
    const { origin, server } = await started(container);
    new WebSocketServer({ server });
    const upgraded = new WebSocket(origin).on('error', () => {});
    await once(upgraded, 'open');
    const [silent, stuck] = [connectTo(origin).resume(), begin(`${origin}/show`)];
    await until(() => log.includes('begun'));
    const closed = [upgraded, silent, stuck].map((each) => new Promise((resolve) => each.on('close', resolve)));
    await container.dispose();
    await Promise.all(closed);
    assert.equal(log.at(-1), 'close Db');
  });

  test(`${label}: a server that has had no request lets go of its connections too, and no other does`, async (t) => {
    const { container } = owning(framework, { grace: 1, bound });
    const { origin, server } = await started(container);
    const other = createServer(express().use(express.Router())).listen(0, '127.0.0.1');
    await once(other, 'listening');
    // Newer versions of Node close a connection that has sent nothing.
    connectTo(origin).write('GET /');
    connectTo(`http://127.0.0.1:${other.address().port}`).write('GET /');
    const [[ours], [theirs]] = await Promise.all([once(server, 'connection'), once(other, 'connection')]);
    t.after(() => theirs.destroy());
    await until(() => ours.bytesRead && theirs.bytesRead);
    other.close();
    await container.dispose();
    assert.deepEqual([ours.destroyed, theirs.destroyed], [true, false]);
  });

  test(`${label}: pipelined requests in hand are all answered, and their connection is then closed`, async () => {
    const { opened, open } = gate();
    const { container, log } = owning(framework, { work: opened, bound });
    const socket = connectTo((await started(container)).origin);
    socket.write(GET('show').repeat(3));
    await until(() => log.length === 5);
    const disposal = container.dispose();
    await settle();
    open();
    assert.equal((await text(socket)).match(/done/g).length, 3);
    await disposal;
  });
}

for (const framework of Object.keys(SERVERS)) {
  test(`${framework}: an injected adapter serves from the fork that injects it`, async () => {
    const { container, log } = owning(framework);
    const fork = container.fork().enableTestMode().register('App_Db$', {});
    assert.deepEqual(await call(`${(await started(fork)).origin}/show`), [200, 'done']);
    await fork.dispose();
    assert.deepEqual([log, container.state], [['begun'], 'initial']);
  });
}

test('an injected adapter refuses another container', async () => {
  const container = memoryApp({}).use(http);
  const [mount, router] = [await container.get('Latelink_Fastify$'), await container.get('Latelink_Express$')];
  await failure(Fastify().register(mount, { container }).ready(), 'E_CONFIG', /takes no 'container'/);
  await failure(router({ container }), 'E_CONFIG', /takes no 'container'/);
  assert.equal(typeof (await router()), 'function');
});

test('a module may close, by callback, the Fastify whose plugin is disposing it', async () => {
  const app = Fastify();
  const container = memoryApp({}).provide('App_Server$', {
    factory: () => ({}),
    dispose: () => new Promise((resolve) => app.close(resolve)),
  });
  await app.register(async (inner) => inner.register(plugin, { container }));
  await container.get('App_Server$');
  await Promise.all([app.close(), app.close()]);
  assert.equal(container.state, 'disposed');
});

const CLOSERS = {
  'calls close': (app) => () => app.close(),
  'keeps the promise of close': (app, kept) => () => (kept ??= app.close()),
  'keeps a promise of its own': (app, kept) => () => (kept ??= (async () => void (await app.close()))()),
};

for (const [manner, closerOf] of Object.entries(CLOSERS)) {
  test(`both end once, in any order, where a module ${manner} and the server disposes the container`, async () => {
    async function end(tie, phase, first) {
      const log = [];
      const { opened, open } = gate();
      async function serve({ mount }) {
        const app = Fastify().get('/show', () => (log.push('begun'), opened));
        await app.register(...(tie === 'plugin' ? [plugin, { container }] : [mount]));
        if (tie === 'hook') app.addHook('onClose', () => container.dispose());
        if (tie === 'listener') app.server.once('close', () => container.dispose().then(() => log.push('heard')));
        return { server: app.server, listen: () => app.listen({ port: 0, host: '127.0.0.1' }), close: closerOf(app) };
      }
      const deps = { mount: 'Latelink_Fastify$', db: 'App_Db$' };
      const container = memoryApp({
        App_Db: resource(log, 'Db'),
        App_Server: factory(serve, deps, { start: 'listen', [phase]: 'close' }),
      }).use(http);
      const { origin, server, close } = await started(container);
      const answer = call(`${origin}/show`);
      await until(() => log.includes('begun'));
      const endings = [first !== 'container' && close(), first !== 'server' && container.dispose()];
      await settle();
      open('done');
      await Promise.all(endings);
      await container.dispose();
      await settle();
      const expected = ['init Db', 'start Db', 'begun', 'close Db', ...(tie === 'listener' ? ['heard'] : [])];
      assert.deepEqual([await answer, log, server.listening], [[200, 'done'], expected, false], `${tie} ${first}`);
    }
    await Promise.all(
      ['plugin', 'hook', 'listener'].flatMap((tie) =>
        ['stop', 'dispose'].flatMap((phase) => ['server', 'container', 'both'].map((first) => end(tie, phase, first))),
      ),
    );
  });
}
