import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { LinkError } from 'latelink';
import { boom, factory, memoryApp, turn } from '../support/memory.mjs';
import { call, controller, onBoth, route } from './support.mjs';

const SCOPED = { scoped: true };
const WIRING = /App_|→|app\.invalid|\.mjs|\/etc\//;

/** Every way in which a request can come to build `App_User$`. */
async function serving({ start, guard }, user, around) {
  const asks = (request, response, next) => request.scope.get('App_User$').then(() => next(), next);
  const methods = ({ later, scoped }) => ({
    get: (request) => request.scope.get('App_User$'),
    nested: (request) => request.scope.createScope().get('App_User$'),
    lazy: () => later(),
    inScope: () => scoped({}, boom),
    again: (request) => request.scope.get('App_User$').catch(() => request.scope.get('App_Needy$')),
  });
  const paths = Object.keys(methods({}));
  const container = memoryApp({
    App_User: user,
    App_Needy: controller(() => ({ built: boom }), ['built'], { user: 'App_User$' }, SCOPED),
    App_Ctl: controller(
      methods,
      [...paths, route('get', { path: '/hook', ...guard(asks) })],
      { later: 'lazy:App_User$', scoped: 'inScope:App_User$' },
      SCOPED,
    ),
  });
  const after = (app) => {
    app.get('/beside', (request) => request.scope.get('App_User$'));
    around?.(app);
  };
  const { origin } = await start({ container, controllers: ['App_Needy$', 'App_Ctl$'] }, { after });
  const answers = {};
  for (const path of [...paths, 'built', 'hook', 'beside']) answers[path] = await call(`${origin}/${path}`);
  assert.equal(container.state, 'active');
  return Object.entries(answers);
}

/** Adds an error handler that records the error, and sends all of it that can be sent. */
const recording = (seen) => (app) => {
  const answer = (error, response) => {
    seen.push(error);
    response.status(error.status ?? error.statusCode ?? 500).send(`${error.message} ${JSON.stringify(error)}`);
  };
  if (app.addHook) app.addHook('onError', async (request, reply, error) => void seen.push(error));
  else app.use((error, request, response, next) => (response.headersSent ? next(error) : answer(error, response)));
};

onBoth('an error with a status reaches the framework as it was thrown, however it came to be built', async (kit) => {
  const refusals = [Object.assign(new Error('sign in'), { statusCode: 401 }), { status: 403, message: 'sign in' }];
  const [thrown, rejected] = refusals;
  const users = [
    factory(() => assert.fail(thrown), {}, SCOPED),
    factory(() => ({ check: () => turn().then(() => Promise.reject(rejected)) }), {}, { ...SCOPED, init: 'check' }),
  ];
  for (const [index, refusal] of refusals.entries()) {
    const seen = [];
    const answers = await serving(kit, users[index], recording(seen));
    for (const [path, [status, body]] of answers)
      assert.deepEqual([path, status, body.includes('sign in')], [path, refusal.status ?? refusal.statusCode, true]);
    assert.deepEqual([seen.length, seen.every((error) => error === refusal)], [answers.length, true]);
  }
});

onBoth('no response shows a chain or a path, and the error handler still has both', async (kit) => {
  const cause = Object.assign(new Error('cannot read /etc/users'), { status: 1 });
  const user = factory(() => assert.fail(cause), {}, SCOPED);
  const seen = [];
  for (const around of [undefined, recording(seen)]) {
    for (const [path, [status, body]] of await serving(kit, user, around)) {
      assert.equal(status, 500, path);
      assert.doesNotMatch(body, WIRING, path);
    }
  }
  const [error] = seen;
  assert.deepEqual(
    [error instanceof LinkError, error.code, error.chain, error.cause],
    [true, 'E_BUILD', ['App_User$'], cause],
  );
  assert.match(inspect(error), /App_User\$[^]*\/etc\/users/);
});

onBoth(
  "a missing module and a disposer's failure are concealed too, and the application's own errors are not",
  async ({ start }) => {
    const methods = () => ({
      missing: (request) => request.scope.get('App_Missing$'),
      leaky: (request) => request.scope.get('App_Leaky$').then(() => request.scope.dispose()),
      own: async () => assert.fail(new Error('my own words')),
    });
    const container = memoryApp({
      App_Ctl: controller(methods, Object.keys(methods())),
      App_Leaky: factory(() => ({ close: boom }), {}, { ...SCOPED, dispose: 'close' }),
    });
    const { origin } = await start({ container, controllers: 'App_Ctl$' });
    for (const path of ['missing', 'leaky']) {
      const [status, body] = await call(`${origin}/${path}`);
      assert.deepEqual([status, WIRING.test(body)], [500, false], body);
    }
    assert.match((await call(`${origin}/own`))[1], /my own words/);
  },
);

onBoth('the status of a singleton that failed the container is not given to later requests', async ({ start }) => {
  const container = memoryApp({
    App_Ctl: controller(() => ({ show: (request) => request.scope.get('App_Remote$') }), ['show']),
    App_Remote: factory(() => Promise.reject(Object.assign(new Error('gone'), { status: 404 }))),
  });
  const { origin } = await start({ container, controllers: 'App_Ctl$' });
  await call(`${origin}/show`);
  assert.equal((await call(`${origin}/show`))[0], 500);
});

onBoth('after a refusal the scope still serves the error handler', async ({ start }) => {
  const refuse = () => assert.fail(Object.assign(new Error('no'), { status: 401 }));
  const container = memoryApp({
    App_Audit: factory(() => 'audited', {}, SCOPED),
    App_Ctl: controller(({ user }) => ({ user, show: boom }), ['show'], { user: 'App_User$' }, SCOPED),
    App_User: factory(refuse, {}, SCOPED),
  });
  const audit = (error, request, response, next) =>
    void request.scope.get('App_Audit$').then((text) => void response.status(error.status).send(text), next);
  const before = (app) => app.setErrorHandler?.(audit);
  const after = (app) => app.use?.(audit);
  const { origin } = await start({ container, controllers: 'App_Ctl$' }, { before, after });
  assert.deepEqual(await call(`${origin}/show`), [401, 'audited']);
});
