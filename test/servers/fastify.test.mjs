import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:http2';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import cors from '@fastify/cors';
import Fastify from 'fastify';
import plugin from 'latelink/fastify';
import { boom, factory, failure, gate, memoryApp, resource } from '../support/memory.mjs';
import { begin, call, controller, route, sessionApp, settle, startFastify, until } from './support.mjs';

test('schemas, route hooks, prefixes, error handlers and inject() work as on any route', async (t) => {
  const name = { type: 'object', required: ['name'], properties: { name: { type: 'string' } } };
  const { options, sessions } = sessionApp(
    () => ({ save: (request) => ({ ...request.body, secret: 1 }), fail: async () => boom() }),
    {
      save: {
        method: 'POST',
        schema: { body: name, response: { 200: name } },
        onSend: async (request, reply) => void reply.header('x-hook', 'ran'),
      },
    },
  );
  const app = Fastify().setErrorHandler((error, request, reply) =>
    reply.code(error.statusCode ?? 503).send(`${request.scope.state} ${error.message}`),
  );
  t.after(() => app.close());
  app.register(async (api) => api.register(plugin, { ...options, prefix: '/v1' }), { prefix: '/api' });

  const saved = await app.inject({ method: 'POST', url: '/api/v1/save', payload: { name: 'x' } });
  assert.deepEqual([saved.json(), saved.headers['x-hook']], [{ name: 'x' }, 'ran']);
  assert.equal(
    (await app.inject({ method: 'POST', url: '/api/v1/save', payload: {} })).body,
    "active body must have required property 'name'",
  );
  const failed = await app.inject('/api/v1/fail');
  assert.deepEqual([failed.statusCode, failed.body], [503, 'active boom']);
  await until(() => sessions.length === 2 && sessions.every(({ closed }) => closed === 1));
});

test('one container serves several registrations, side by side or nested, with one scope a request', async (t) => {
  const { options, sessions } = sessionApp(() => ({ show: async () => 'ok' }));
  const app = Fastify()
    .register(plugin, { ...options, prefix: '/a' })
    .register(plugin, { ...options, grace: undefined, prefix: '/b' })
    .register(async (inner) => inner.register(plugin, options), { prefix: '/c' })
    .addHook('onRequest', async (request) => void request.scope.getSync('App_Session$'));
  t.after(() => app.close());
  for (const prefix of ['a', 'b', 'c']) assert.equal((await app.inject(`/${prefix}/show`)).body, 'ok');
  await until(() => sessions.every(({ closed }) => closed === 1));
  assert.equal(sessions.length, 3);
});

test('two containers need a context each', async () => {
  const named = (name) => sessionApp(() => ({ show: async () => name })).options;
  await failure(
    Fastify().register(plugin, named('a')).register(plugin, named('b')).ready(),
    'E_CONFIG',
    /another 'container'/,
  );
  const app = Fastify();
  for (const name of ['a', 'b'])
    app.register(async (context) => context.register(plugin, named(name)), { prefix: name });
  assert.deepEqual([(await app.inject('/a/show')).body, (await app.inject('/b/show')).body], ['a', 'b']);
  await app.close();
});

test('a duplicate route stops the boot and names the controller', async () => {
  const container = memoryApp({ App_Ctl: controller(() => ({ show() {} }), [route('show'), route('show')]) });
  await failure(
    Fastify()
      .register(plugin, { container, controllers: ['App_Ctl$'] })
      .ready(),
    'E_DESCRIPTOR',
    /'App_Ctl\$'.*already declared/,
  );
});

test('every hook after the plugin sees one live scope, to the end of an async onResponse', async (t) => {
  const { opened, open } = gate();
  const seen = [];
  const { options, sessions } = sessionApp(() => ({ show: async () => ({}) }));
  const hooks = ['onRequest', 'preParsing', 'preValidation', 'preHandler', 'preSerialization', 'onSend', 'onResponse'];
  const { origin } = await startFastify(t, options, {
    after: (app) =>
      hooks.forEach((name) =>
        app.addHook(name, async (request) => {
          if (name === 'onResponse') await opened;
          seen.push(`${name} ${(await request.scope.get('App_Session$')).closed}`);
        }),
      ),
  });
  await call(`${origin}/show`);
  await settle();
  open();
  await until(() => sessions[0].closed);
  assert.deepEqual([seen, sessions.length], [hooks.map((name) => `${name} 0`), 1]);
});

test('a hook before the plugin has the scope, also in a context that was made earlier', async (t) => {
  const show = async (request, reply) => reply.send(request.scope.state);
  const { origin } = await startFastify(t, sessionApp(() => ({})).options, {
    before: (app) => app.register(async (earlier) => earlier.addHook('onRequest', show).get('/earlier', boom)),
  });
  assert.deepEqual(await call(`${origin}/earlier`), [200, 'active']);
});

test('a route added before the plugin has loaded, and the not-found handler, have a scope', async (t) => {
  const { options, sessions } = sessionApp(() => ({}));
  const show = async (request) => `${(await request.scope.get('App_Session$')).closed}`;
  const { origin } = await startFastify(t, options, {
    before: (app) => app.get('/plain', show).setNotFoundHandler(show),
  });
  assert.deepEqual(
    [await call(`${origin}/plain`), await call(`${origin}/nowhere`)],
    [
      [200, '0'],
      [200, '0'],
    ],
  );
  await until(() => sessions.every(({ closed }) => closed === 1));
});

test('after callNotFound() the scope serves async onResponse hooks', async (t) => {
  let closedInHook;
  const { options, sessions } = sessionApp(() => ({ show: (request, reply) => reply.callNotFound() }));
  const hook = async (request) => {
    await settle();
    closedInHook = request.scope.getSync('App_Session$').closed;
  };
  const { origin } = await startFastify(t, options, { after: (app) => app.addHook('onResponse', hook) });
  const [response] = await once(begin(`${origin}/show`), 'response');
  await until(() => closedInHook !== undefined);
  assert.deepEqual([response.resume().statusCode, closedInHook], [404, 0]);
  await until(() => sessions[0].closed === 1);
});

test('a plugin that takes a handler over may call it with arguments of its own', async (t) => {
  const takeOver = (options) => {
    const { handler } = options;
    options.handler = async (request) => handler({ name: 'socket' }, request);
  };
  const { app } = await startFastify(t, sessionApp(() => ({})).options, {
    after: (context) =>
      context.addHook('onRoute', takeOver).get('/chat', (socket, request) => `${socket.name} ${request.scope.state}`),
  });
  assert.equal((await app.inject('/chat')).body, 'socket active');
});

test("a disposer's failure goes to the request's logger", async (t) => {
  const lines = [];
  const link = { scoped: true, dispose: 'close' };
  const container = memoryApp({
    App_Ctl: controller(() => ({ show: async () => 'ok', close: boom }), ['show'], {}, link),
  });
  const logger = { level: 'error', stream: { write: (line) => lines.push(JSON.parse(line)) } };
  await call(
    `${(await startFastify(t, { container, controllers: ['App_Ctl$'] }, { server: { logger } })).origin}/show`,
  );
  await until(() => lines.length);
  assert.deepEqual([lines[0].reqId, lines[0].msg], ['req-1', "Cannot dispose the request's scope"]);
  assert.match(lines[0].err.message, /Cannot dispose 'App_Ctl\$': boom/);
});

test('a client that leaves during its upload frees the scope that a hook opened', async (t) => {
  const onRequest = async (request) => void request.scope.getSync('App_Session$');
  const { options, sessions } = sessionApp(() => ({ save: boom }), { save: { method: 'POST', onRequest } });
  const request = begin(`${(await startFastify(t, options)).origin}/save`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
  });
  request.write('{');
  await until(() => sessions.length);
  request.destroy();
  await until(() => sessions[0].closed === 1);
});

test('a stream keeps its scope while it cleans up after the client, or is drained for HEAD', async (t) => {
  for (const method of ['GET', 'HEAD']) {
    const { opened, open } = gate();
    let closedAtCleanUp;
    async function* rows(session) {
      try {
        yield 'first';
        await opened;
        yield 'second';
      } finally {
        closedAtCleanUp = session.closed;
      }
    }
    const { options, sessions } = sessionApp(({ session }) => ({ show: async () => Readable.from(rows(session)) }));
    const { origin, server } = await startFastify(t, options);
    const closed = once(server, 'request').then(([, response]) => once(response, 'close'));
    const [response] = await once(begin(`${origin}/show`, { method }).end(), 'response');
    response.destroy();
    await closed;
    await settle();
    open();
    await until(() => sessions[0].closed);
    assert.equal(closedAtCleanUp, 0, method);
  }
});

test('web streams, Responses and buffers are sent, and their scopes freed', async (t) => {
  const { options, sessions } = sessionApp(() => ({
    stream: () => new Response('ok').body,
    response: () => new Response('ok'),
    buffer: () => Buffer.from('ok'),
    endless: () => new ReadableStream({ start: (controls) => controls.enqueue('first') }),
  }));
  const { origin } = await startFastify(t, options);
  for (const path of ['stream', 'response', 'buffer']) assert.deepEqual(await call(`${origin}/${path}`), [200, 'ok']);
  (await once(begin(`${origin}/endless`), 'response'))[0].destroy();
  await until(() => sessions.every(({ closed }) => closed === 1));
});

test('on HTTP/2 a scope is freed after an answer, and after a cancelled GET or HEAD', async (t) => {
  const { options, sessions } = sessionApp(() => ({
    show: async () => 'ok',
    wait: async (request, reply) => void (await once(reply.raw.stream, 'close')),
  }));
  const client = connect((await startFastify(t, options, { server: { http2: true } })).origin);
  assert.equal(await text(client.request({ ':path': '/show' })), 'ok');
  for (const [index, method] of ['GET', 'HEAD'].entries()) {
    const stream = client.request({ ':path': '/wait', ':method': method });
    await until(() => sessions[index + 1]);
    stream.destroy();
  }
  await until(() => sessions.every(({ closed }) => closed === 1));
  client.close();
});

/** A server with one request whose handler waits for `work`, and whose log shows the order of things. */
async function busyServer(t, work, grace) {
  const log = [];
  const show = async () => {
    log.push('begun');
    await work;
    log.push('done');
  };
  const container = memoryApp({
    App_Db: resource(log, 'Db'),
    App_Ctl: controller(() => ({ show }), ['show'], { db: 'App_Db$' }),
  });
  const running = await startFastify(t, { container, controllers: ['App_Ctl$'], grace });
  begin(`${running.origin}/show`);
  await until(() => log.includes('begun'));
  return { ...running, log, container };
}

test('closing Fastify disposes the container, after handlers whose clients are gone', async (t) => {
  const { opened, open } = gate();
  const { app, server, log, container } = await busyServer(t, opened, 60_000);
  const closing = app.close();
  await once(server, 'close');
  await settle();
  open();
  await closing;
  assert.deepEqual([log, container.state], [['init Db', 'begun', 'done', 'close Db'], 'disposed']);
});

test('closing waits for a stuck handler no longer than the grace', async (t) => {
  const { app, log } = await busyServer(t, gate().opened, 1);
  await app.close();
  assert.deepEqual(log, ['init Db', 'begun', 'close Db']);
});

test('closing after a failed boot disposes what was built, and reports a disposer that fails', async () => {
  const db = factory(() => ({ close: boom }), {}, { dispose: 'close' });
  const container = memoryApp({ App_Db: db, App_Ctl: controller(() => ({}), ['show'], { db: 'App_Db$' }) });
  const app = Fastify().register(plugin, { container, controllers: ['App_Ctl$'] });
  await failure(app.ready(), 'E_DESCRIPTOR');
  await assert.rejects(app.close(), /Cannot dispose 'App_Db\$'/);
  assert.equal(container.state, 'disposed');
});

test('a reply is timed with no logger, and keeps the send that an earlier hook gave it', async (t) => {
  const shout = async (request, reply) => {
    const { send } = reply;
    reply.send = (payload) => send.call(reply, payload.toUpperCase());
  };
  const { options } = sessionApp(() => ({ show: (request, reply) => `timed: ${reply.elapsedTime > 0}` }));
  const { app } = await startFastify(t, options, { before: (context) => context.addHook('onRequest', shout) });
  assert.equal((await app.inject('/show')).body, 'TIMED: TRUE');
});

test('a preflight that @fastify/cors answers has a scope in the later hooks', async (t) => {
  const { options, sessions } = sessionApp(() => ({ show: boom }));
  const trace = async (request, reply) =>
    void reply.header('x-closed', (await request.scope.get('App_Session$')).closed);
  const { app } = await startFastify(t, options, { before: (early) => early.register(cors).addHook('onSend', trace) });
  const headers = { origin: 'https://app.invalid', 'access-control-request-method': 'GET' };
  const response = await app.inject({ method: 'OPTIONS', url: '/show', headers });
  assert.deepEqual([response.statusCode, response.headers['x-closed']], [204, '0']);
  await until(() => sessions[0].closed === 1);
});

test('a controller is built after every preHandler, also one that a plugin adds, for GET and HEAD', async (t) => {
  const guard = async (request, reply) => (request.query.key ? undefined : reply.code(401).send());
  const { options, sessions } = sessionApp(() => ({ show: () => 'ok' }));
  const before = (app) =>
    app.addHook('onRoute', (added) => void (added.preHandler = [added.preHandler ?? [], guard].flat()));
  const { app } = await startFastify(t, options, { before });
  const statuses = (url) =>
    Promise.all(['GET', 'HEAD'].map(async (method) => (await app.inject({ method, url })).statusCode));
  assert.deepEqual([await statuses('/show'), sessions.length], [[401, 401], 0]);
  assert.deepEqual([await statuses('/show?key=1'), sessions.length], [[200, 200], 2]);
});

test("a plugin may make another route of a controller's handler alone", async (t) => {
  const make = async ({ request }) =>
    request.query.fail
      ? boom()
      : { now: () => 'now', later: (_, reply) => void settle().then(() => reply.send('later')) };
  const container = memoryApp({
    App_Ctl: controller(make, ['now', 'later'], { request: 'Http_Request$' }, { scoped: true }),
  });
  const handlers = new Map();
  const { app } = await startFastify(
    t,
    { container, controllers: 'App_Ctl$' },
    {
      before: (early) => early.addHook('onRoute', ({ url, handler }) => void handlers.set(url, handler)),
      after: (late) => [...handlers].forEach(([url, handler]) => late.get(`/alias${url}`, handler)),
    },
  );
  const answers = await Promise.all(['now', 'later', 'now?fail=1'].map((path) => app.inject(`/alias/${path}`)));
  assert.deepEqual([answers[0].body, answers[1].body, answers[2].statusCode], ['now', 'later', 500]);
});

test('a context keeps its own container when its parent gets another one later', async (t) => {
  const [inner, outer] = [sessionApp(() => ({ show: () => 'inner' })), sessionApp(() => ({ show: () => 'outer' }))];
  const before = (app) => app.register(async (context) => context.register(plugin, inner.options), { prefix: '/in' });
  const { app } = await startFastify(t, outer.options, { before });
  assert.deepEqual([(await app.inject('/in/show')).body, (await app.inject('/show')).body], ['inner', 'outer']);
  assert.deepEqual([inner.sessions.length, outer.sessions.length], [1, 1]);
});

test("a not-found handler outside the plugin's context serves requests with a scope and without", async (t) => {
  const app = Fastify().setNotFoundHandler((request) => `scope: ${request.scope?.state}`);
  t.after(() => app.close());
  const { options } = sessionApp(() => ({ gone: (request, reply) => void reply.callNotFound() }));
  app.addHook('onSend', async () => {}).register(async (inner) => inner.register(plugin, options));
  assert.deepEqual(
    [(await app.inject('/gone')).body, (await app.inject('/other')).body],
    ['scope: active', 'scope: undefined'],
  );
});
