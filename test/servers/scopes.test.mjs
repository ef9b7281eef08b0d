import assert from 'node:assert/strict';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { currentScope } from 'latelink/node';
import { boom, factory, failure, gate, memoryApp, turn } from '../support/memory.mjs';
import { begin, call, controller, onBoth, sessionApp, settle, until } from './support.mjs';

onBoth(
  "request.scope holds the framework's own request and response, and the controller's objects",
  async ({ start }) => {
    const { options, sessions } = sessionApp(({ session }) => ({
      async show(request, response) {
        const { scope } = request;
        const nested = scope.createScope();
        response.send([
          scope.getSync('Http_Request$') === request,
          scope.getSync('Http_Response$') === response,
          nested.getSync('Http_Request$') === request,
          (await scope.get('App_Session$')) === session,
          scope.state,
          scope.name,
        ]);
      },
    }));
    const { origin } = await start(options);
    assert.deepEqual(await call(`${origin}/show`), [200, '[true,true,true,true,"active","request"]']);
    await until(() => sessions[0].closed);
  },
);

onBoth('a request that does not use its scope opens none', async ({ start }, t) => {
  let scope;
  const show = (request, response) => response.send((scope = request.scope).state);
  const container = memoryApp({ App_Ctl: controller(() => ({ show }), ['show']) });
  const { origin } = await start({ container, controllers: ['App_Ctl$'] });
  const { mock } = t.mock.method(container, 'createScope');
  assert.deepEqual(await call(`${origin}/show`), [200, 'active']);
  await until(() => scope.state === 'disposed');
  await failure(scope.get('Http_Request$'), 'E_DISPOSED');
  assert.equal(mock.callCount(), 0);
});

onBoth('a scope that is used after its request, or after an early dispose, refuses', async ({ start }) => {
  const { options, sessions } = sessionApp(() => ({
    show: (request, response) => response.send('ok'),
    async early(request, response) {
      await request.scope[Symbol.asyncDispose]();
      response.send(request.scope.state);
    },
  }));
  const { origin } = await start(options);
  assert.deepEqual(
    [await call(`${origin}/show`), await call(`${origin}/early`)],
    [
      [200, 'ok'],
      [200, 'disposed'],
    ],
  );
  await settle();
  for (const { request, closed } of sessions) {
    assert.equal(closed, 1);
    await failure(() => request.scope.getSync('App_Session$'), 'E_DISPOSED', /Scope 'request' is disposed/);
  }
});

onBoth('the ambient scope survives a POST body that arrives late', async ({ start, guard, addHook }) => {
  const seen = [];
  const look = (request) => seen.push(currentScope() === request.scope);
  const hook = (request, response, next) => look(request) && next();
  const { options } = sessionApp(
    () => ({
      async save(request, response) {
        look(request);
        await turn();
        look(request);
        response.send(request.body);
      },
    }),
    { save: { method: 'POST', ...guard(hook) } },
  );
  const { origin, server } = await start(options, { after: (app) => addHook(app, hook) });
  const arrived = once(server, 'request');
  const request = begin(`${origin}/save`, { method: 'POST', headers: { 'content-type': 'application/json' } });
  request.write('{"late":');
  await arrived;
  const [response] = await once(request.end('true}'), 'response');
  assert.equal(await text(response), '{"late":true}');
  assert.deepEqual([...new Set(seen), seen.length >= 3, currentScope()], [true, true, undefined]);
});

onBoth('the handler has the ambient scope even when a hook has lost it', async ({ start, guard }) => {
  const queue = [];
  const { options } = sessionApp(
    () => ({ show: (request, response) => response.send([currentScope() === request.scope]) }),
    { show: guard((request, response, next) => void queue.push(next)) },
  );
  const answer = call(`${(await start(options)).origin}/show`);
  await until(() => queue.length);
  queue[0]();
  assert.deepEqual(await answer, [200, '[true]']);
});

onBoth('ambient: false leaves request.scope alone to carry the scope', async ({ start }) => {
  const { options } = sessionApp(() => ({
    show: (request, response) => response.send([currentScope() ?? null, request.scope.state]),
  }));
  assert.deepEqual(await call(`${(await start({ ...options, ambient: false })).origin}/show`), [
    200,
    '[null,"active"]',
  ]);
});

onBoth("interleaved requests never see each other's state", async ({ start }) => {
  const gates = [];
  const { options, sessions } = sessionApp(({ session }) => ({
    async show(request, response) {
      session.user = request.query.user;
      gates.push(gate());
      await gates.at(-1).opened;
      response.send(
        [
          session.user,
          currentScope().getSync('App_Session$').user,
          currentScope().getSync('Http_Request$').query.user,
        ].join(),
      );
    },
  }));
  const { origin } = await start(options);
  const users = Array.from({ length: 30 }, (_, index) => `u${index}`);
  const answers = Promise.all(users.map(async (user) => (await call(`${origin}/show?user=${user}`))[1]));
  await until(() => gates.length === users.length);
  for (const { open } of gates.reverse()) open();
  assert.deepEqual(
    await answers,
    users.map((user) => `${user},${user},${user}`),
  );
  await until(() => sessions.every(({ closed }) => closed === 1));
});

onBoth(
  'a reply from an early hook is cleaned up, whether or not a scope was opened',
  async ({ start, guard, addHook }) => {
    const refuse = (request, response) => {
      request.scope.getSync('App_Session$');
      response.status(403).send('guard');
    };
    const { options, sessions } = sessionApp(() => ({ show: boom }), { show: guard(refuse) });
    const { origin } = await start(options, {
      before: (app) =>
        addHook(app, (request, response, next) =>
          request.query.early ? void response.status(429).send('early') : next(),
        ),
    });
    assert.deepEqual(
      [await call(`${origin}/show?early=1`), await call(`${origin}/show`)],
      [
        [429, 'early'],
        [403, 'guard'],
      ],
    );
    await until(() => sessions[0].closed);
    assert.deepEqual(
      sessions.map(({ closed }) => closed),
      [1],
    );
  },
);

onBoth("one request's failure leaves later requests alone", async ({ start }) => {
  const picky = ({ request }) => (request.query.bad ? boom() : { pick: (_, response) => response.send('picked') });
  const { options, sessions } = sessionApp(
    () => ({
      throws: boom,
      rejects: async () => boom(),
      missing: (request) => request.scope.get('App_Missing$'),
      fine: (request, response) => response.send('fine'),
    }),
    {},
    { App_Picky: controller(picky, ['pick'], { session: 'App_Session$', request: 'Http_Request$' }, { scoped: true }) },
  );
  const { origin } = await start({ ...options, controllers: ['App_Ctl$', 'App_Picky$'] });
  for (const path of ['throws', 'rejects', 'missing', 'pick?bad=1']) {
    assert.equal((await call(`${origin}/${path}`))[0], 500);
    assert.deepEqual(
      [await call(`${origin}/fine`), await call(`${origin}/pick`)],
      [
        [200, 'fine'],
        [200, 'picked'],
      ],
    );
  }
  await until(() => sessions.every(({ closed }) => closed === 1));
  assert.deepEqual([sessions.length, options.container.state], [12, 'active']);
});

onBoth("a disposer's failure is the container's fail event, and stops nothing", async ({ start }) => {
  const { options, sessions } = sessionApp(
    () => ({
      show: (request, response) => request.scope.get('App_Leaky$').then(() => void response.send('ok')),
    }),
    {},
    { App_Leaky: factory(() => ({ close: boom }), {}, { scoped: true, dispose: 'close' }) },
  );
  const failures = [];
  options.container.on('fail', ({ error }) => failures.push(error.code));
  const { origin } = await start(options);
  assert.deepEqual(
    [await call(`${origin}/show`), await call(`${origin}/show`)],
    [
      [200, 'ok'],
      [200, 'ok'],
    ],
  );
  await until(() => sessions[1].closed);
  assert.deepEqual(failures, ['E_DISPOSE', 'E_DISPOSE']);
});

onBoth('routes beside the adapter have request.scope too', async ({ start }) => {
  const { options, sessions } = sessionApp(() => ({}));
  const { origin } = await start(options, {
    after: (app) =>
      app.get('/plain', async (request, response) => {
        const { closed } = await currentScope().get('App_Session$');
        response.send([closed, request.scope === currentScope()]);
      }),
  });
  assert.deepEqual(await call(`${origin}/plain`), [200, '[0,true]']);
  await until(() => sessions[0].closed);
});

onBoth('HEAD is served by the GET route, and a route may have several methods', async ({ start }) => {
  const ok = (request, response) => response.send('ok');
  const { options, sessions } = sessionApp(() => ({ show: ok, save: ok }), {
    save: { method: Object.freeze(['put', 'PATCH']) },
  });
  const { origin } = await start(options);
  assert.deepEqual(await call(`${origin}/show`, { method: 'HEAD' }), [200, '']);
  for (const method of ['PUT', 'PATCH']) assert.deepEqual(await call(`${origin}/save`, { method }), [200, 'ok']);
  await until(() => sessions.filter(({ closed }) => closed).length === 3);
});

onBoth('a thenable that a handler returns is run once', async ({ start }) => {
  let runs = 0;
  const { options } = sessionApp(() => ({
    show: (request, response) => ({ then: (resolve) => resolve(void response.send(`${++runs}`)) }),
  }));
  await call(`${(await start(options)).origin}/show`);
  await settle();
  assert.equal(runs, 1);
});
