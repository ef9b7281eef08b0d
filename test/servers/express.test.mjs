import assert from 'node:assert/strict';
import { once } from 'node:events';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import express from 'express';
import router, { http } from 'latelink/express';
import { currentScope } from 'latelink/node';
import { writeTree } from '../support/files.mjs';
import { boom, failure, gate } from '../support/memory.mjs';
import { applicationOn, begin, call, sessionApp, settle, startExpress, until } from './support.mjs';

test('route middleware runs in order, error middleware and next() included', async (t) => {
  const mark = (name) => (request, response, next) => next(void (request.trail = [...(request.trail ?? []), name]));
  const recover = (error, request, response, next) =>
    mark(`${error.message} in ${currentScope().name}`)(request, response, next);
  const { options } = sessionApp(
    () => ({ first: mark('first'), second: (request, response) => response.json(request.trail) }),
    {
      first: {
        method: 'ALL',
        path: '/x',
        middleware: [mark('a'), [mark('b'), async () => boom()], mark('skipped'), recover],
      },
      second: { path: '/x' },
    },
  );
  assert.deepEqual(await call(`${(await startExpress(t, options)).origin}/x`), [
    200,
    '["a","b","boom in request","first"]',
  ]);
});

test('a body parser on the route, and an error handler after the router, have the scope', async (t) => {
  const { options, sessions } = sessionApp(
    () => ({ save: async (request) => Promise.reject(new Error(request.body)) }),
    {
      save: { method: 'POST', middleware: express.text() },
    },
  );
  const report = (error, request, response, next) =>
    error.message ? response.send([error.message, currentScope() === request.scope]) : next();
  const { origin } = await startExpress(t, options, { after: (app) => app.use(report) });
  assert.deepEqual(await call(`${origin}/save`, { method: 'POST', body: 'text' }), [200, '["text",true]']);
  await until(() => sessions[0].closed === 1);
});

test('routers on one container share a scope, under any mount path and with the options of express.Router', async (t) => {
  const { options, sessions } = sessionApp(({ session }) => ({
    show: (request, response) => response.json([session.user, request.params.shop]),
  }));
  const mounted = await router({ ...options, mergeParams: true });
  const { origin } = await startExpress(
    t,
    { container: options.container },
    {
      after: (app) =>
        app
          .use((request, response, next) => next(void (request.scope.getSync('App_Session$').user = 'known')))
          .use('/:shop', mounted),
    },
  );
  assert.deepEqual(await call(`${origin}/north/show`), [200, '["known","north"]']);
  await until(() => sessions[0].closed === 1);
  assert.equal(sessions.length, 1);
});

test('routers on different containers give each its own scope', async (t) => {
  const [outer, inner] = [
    sessionApp(() => ({})),
    sessionApp(() => ({ show: (request, response) => response.send('inner') })),
  ];
  const mounted = await router(inner.options);
  const { origin } = await startExpress(t, outer.options, {
    after: (app) => app.use((request, response, next) => next(void request.scope.getSync('App_Session$')), mounted),
  });
  assert.deepEqual(await call(`${origin}/show`), [200, 'inner']);
  await until(() => outer.sessions[0].closed === 1 && inner.sessions[0].closed === 1);
});

test('async route middleware keeps the scope after it has answered', async (t) => {
  const { opened, open } = gate();
  const middleware = async (request, response) => {
    request.scope.getSync('App_Session$');
    response.sendStatus(403);
    await opened;
  };
  const { options, sessions } = sessionApp(() => ({ show: boom }), { show: { middleware } });
  const [response] = await once(begin(`${(await startExpress(t, options)).origin}/show`), 'response');
  await once(response.resume(), 'end');
  await settle();
  assert.deepEqual([response.statusCode, sessions[0].closed], [403, 0]);
  open();
  await until(() => sessions[0].closed === 1);
});

test('a route key that Express would drop is refused, as is middleware that is no function', async () => {
  const boot = (show) => router(sessionApp(() => ({ show: boom }), { show }).options);
  await failure(boot({ preHandler: boom }), 'E_DESCRIPTOR', /route 'GET \/show' is refused: .*not 'preHandler'/);
  await failure(boot({ middleware: ['App_Guard$'] }), 'E_DESCRIPTOR', /'middleware' must be a function/);
  await failure(boot({ path: '/*' }), 'E_DESCRIPTOR', /Missing parameter name/);
  await failure(router(), 'E_CONFIG', /takes \{container, controllers\}/);
});

test("the router comes from the Express of the file that asks for it, or else from latelink's own", async () => {
  // Only Express 4 takes this path.
  const optionsFor = () => sessionApp(() => ({ show: boom }), { show: { path: '/users/:id?' } }).options;
  const { express: express4, callFromApplication } = await applicationOn('express-4');
  const { container, controllers } = optionsFor();
  const mount = await container.use(http).get('Latelink_Express$');
  for (const made of [
    await callFromApplication(router, optionsFor()),
    await callFromApplication(mount, { controllers }),
  ]) {
    assert.equal(Object.getPrototypeOf(made), express4.Router);
  }

  const folder = writeTree({ 'app.mjs': 'export default (fn, argument) => fn(argument);' });
  const { default: callWithoutExpress } = await import(pathToFileURL(join(folder, 'app.mjs')));
  await failure(callWithoutExpress(router, optionsFor()), 'E_DESCRIPTOR', /Unexpected \?/);
  await failure(Promise.resolve(optionsFor()).then(router), 'E_DESCRIPTOR', /Unexpected \?/);
  assert.equal(typeof new Error().stack, 'string');
});
