import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { currentScope } from 'latelink/node';
import { boom, factory, gate, memoryApp } from '../support/memory.mjs';
import { begin, call, controller, onBoth, sessionApp, settle, until } from './support.mjs';

/** Starts a request, waits for `ready`, then leaves and waits until the server knows. */
async function abandon({ origin, server }, path, ready) {
  const arrived = once(server, 'request');
  const request = begin(origin + path);
  const [, response] = await arrived;
  await until(ready);
  request.destroy();
  await once(response, 'close');
  await settle();
}

onBoth('a scope outlives the response while its handler runs', async ({ start }) => {
  const { opened, open } = gate();
  const { options, sessions } = sessionApp(() => ({
    async show(request, response) {
      await response.send('sent');
      await opened;
    },
  }));
  assert.deepEqual(await call(`${(await start({ ...options, grace: 0 })).origin}/show`), [200, 'sent']);
  await settle();
  assert.equal(sessions[0].closed, 0);
  open();
  await until(() => sessions[0].closed === 1);
});

onBoth("the response's own close listeners run before the disposers", async ({ start, raw }) => {
  let closedInListener;
  const { options, sessions } = sessionApp(({ session }) => ({
    show(request, response) {
      raw(response).on('close', () => (closedInListener = session.closed));
      response.send('ok');
    },
  }));
  await call(`${(await start(options)).origin}/show`);
  await until(() => sessions[0].closed === 1);
  assert.equal(closedInListener, 0);
});

onBoth(
  "a disposer may dispose its request's scope again, and a slow one is waited for by the container",
  async ({ start }) => {
    const { opened, open } = gate();
    const log = [];
    const slow = ({ request }) => ({
      async close() {
        log.push('closing');
        request.scope.dispose();
        await opened;
        log.push('closed');
      },
    });
    const { options, sessions } = sessionApp(
      () => ({ show: (request, response) => response.send(typeof request.scope.getSync('App_Slow$')) }),
      {},
      {
        App_Slow: factory(
          slow,
          { request: 'Http_Request$', session: 'App_Session$' },
          { scoped: true, dispose: 'close' },
        ),
      },
    );
    const { origin } = await start(options);
    await options.container.load('App_Slow$');
    await call(`${origin}/show`);
    await until(() => log.length);
    const disposal = options.container.dispose().then(() => log.push('container'));
    await settle();
    assert.equal(sessions[0].closed, 0);
    open();
    await disposal;
    assert.deepEqual([log, sessions[0].closed], [['closing', 'closed', 'container'], 1]);
  },
);

onBoth('an ambient scope that a timer or a pool still carries keeps nothing of its request', async ({ start }) => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  let scope;
  let weak;
  const show = (request, response) => {
    scope = currentScope();
    weak = new WeakRef(request);
    response.send('ok');
  };
  const container = memoryApp({
    App_Ctl: controller((deps) => ({ ...deps, show }), ['show'], { request: 'Http_Request$' }, { scoped: true }),
  });
  const { origin } = await start({ container, controllers: ['App_Ctl$'] });
  await text((await once(begin(`${origin}/show`), 'response'))[0]);
  await until(() => collect() ?? !weak.deref());
  assert.equal(scope.state, 'disposed');
});

for (const [ending, end] of Object.entries({
  answers: (response) => void response.send('late'),
  'gives up': () => {},
  throws: boom,
})) {
  onBoth(`when the client leaves, the scope lasts until the handler ${ending}`, async ({ start }) => {
    const { opened, open } = gate();
    const { options, sessions } = sessionApp(() => ({ show: (request, response) => opened.then(() => end(response)) }));
    await abandon(await start(options), '/show', () => sessions.length);
    assert.equal(sessions[0].closed, 0);
    open();
    await until(() => sessions[0].closed === 1);
  });
}

onBoth(
  'when the client leaves, a handler that works by callback keeps its scope until it answers',
  async ({ start }) => {
    let answer;
    const { options, sessions } = sessionApp(() => ({
      show: (request, response) => void (answer = () => response.send('late')),
    }));
    await abandon(await start(options), '/show', () => answer);
    assert.equal(sessions[0].closed, 0);
    answer();
    await until(() => sessions[0].closed === 1);
  },
);

onBoth('a request that is never answered is given up after the grace', async ({ start }) => {
  const { options, sessions } = sessionApp(() => ({ show() {} }));
  await abandon(await start({ ...options, grace: 1 }), '/show', () => sessions.length);
  await until(() => sessions[0].closed === 1);
});

onBoth(
  'when the client leaves during a hook, the hook and the handler still share one live scope',
  async ({ start, guard }) => {
    let resume;
    let closedInHandler;
    const hook = (request, response, next) => {
      request.scope.getSync('App_Session$');
      resume = next;
    };
    const { options, sessions } = sessionApp(
      ({ session }) => ({ show: async () => void (closedInHandler = session.closed) }),
      { show: guard(hook) },
    );
    await abandon(await start(options), '/show', () => resume);
    resume();
    await until(() => sessions[0].closed);
    assert.deepEqual([closedInHandler, sessions.length], [0, 1]);
  },
);

onBoth('a client that left before the adapter saw its request leaks no scope', async ({ start, addHook }) => {
  let resume;
  const { options, sessions } = sessionApp(() => ({ show: (request, response) => void response.send('late') }));
  const running = await start(options, {
    before: (app) => addHook(app, (request, response, next) => void (resume = next)),
  });
  await abandon(running, '/show', () => resume);
  resume();
  await until(() => sessions[0]?.closed === 1);
});

onBoth('a streamed response keeps its scope to the last chunk', async ({ start, stream }) => {
  const source = new PassThrough();
  const { options, sessions } = sessionApp(() => ({ show: (request, response) => stream(response, source) }));
  const { origin } = await start({ ...options, grace: 0 });
  source.write('first ');
  const [response] = await once(begin(`${origin}/show`), 'response');
  await settle();
  assert.equal(sessions[0].closed, 0);
  source.end('last');
  assert.equal(await text(response), 'first last');
  await until(() => sessions[0].closed === 1);
});

onBoth('a client that leaves an endless stream frees its scope', async ({ start, stream }) => {
  const source = new PassThrough();
  // On Fastify this is `return reply` from an async handler, whose promise then never settles.
  const { options, sessions } = sessionApp(() => ({ show: async (request, response) => stream(response, source) }));
  source.write('event');
  await abandon(await start(options), '/show', () => source.readableDidRead);
  await until(() => sessions[0].closed === 1);
});

onBoth('pipelined requests whose connection drops free every scope', async ({ start, raw }) => {
  const { options, sessions } = sessionApp(() => ({
    hold: (request, response) => void raw(response).write('never ends'),
    show: (request, response) => void response.send('queued'),
  }));
  const socket = connect(new URL((await start(options)).origin).port, '127.0.0.1');
  socket.write(
    ['show', 'show', 'hold', ...Array(15).fill('show')]
      .map((path) => `GET /${path} HTTP/1.1\r\nHost: test\r\n\r\n`)
      .join(''),
  );
  await until(() => sessions.length === 18 && sessions[1].closed);
  assert.equal(sessions.filter(({ closed }) => closed).length, 2);
  socket.destroy();
  await until(() => sessions.every(({ closed }) => closed === 1));
});
