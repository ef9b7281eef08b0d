import { once } from 'node:events';
import { mkdirSync, symlinkSync } from 'node:fs';
import { createServer, request as httpRequest } from 'node:http';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import express from 'express';
import Fastify from 'fastify';
import router from 'latelink/express';
import plugin from 'latelink/fastify';
import { checkout, writeTree } from '../support/files.mjs';
import { factory, memoryApp, turn } from '../support/memory.mjs';

/** Resolves once `condition` holds. The deadline only turns a hang into a failure. */
export async function until(condition) {
  for (const deadline = Date.now() + 20_000; !condition(); await turn()) {
    if (Date.now() > deadline) throw new Error(`never happened: ${condition}`);
  }
}

/** Lets pending callbacks run, before asserting that something has not happened. */
export async function settle() {
  for (let count = 0; count < 10; count++) await turn();
}

export const route = (handler, options) => ({ method: 'GET', path: `/${handler}`, handler, ...options });

/** A module whose default export is `make`, with routes. A string stands for `GET /name`. */
export const controller = (make, routes, deps, link) => ({
  ...factory(make, deps, link),
  __routes__: { default: routes.map((each) => (typeof each === 'string' ? route(each) : each)) },
});

/**
 * A container with a scoped `App_Ctl$`, which has a route for each method that `make({session})` gives.
 * `sessions` lists the `App_Session$` of each request; `closed` counts how often one was disposed.
 */
export function sessionApp(make, options = {}, modules = {}) {
  const sessions = [];
  const session = ({ request }) => {
    const self = { request, closed: 0, close: () => void self.closed++ };
    sessions.push(self);
    return self;
  };
  const container = memoryApp({
    App_Session: factory(session, { request: 'Http_Request$' }, { scoped: true, freeze: false, dispose: 'close' }),
    App_Ctl: controller(
      make,
      Object.keys(make({})).map((name) => route(name, options[name])),
      { session: 'App_Session$' },
      { scoped: true },
    ),
    ...modules,
  });
  // A grace that no test outlasts, so that none passes by the timer.
  return { sessions, options: { container, controllers: ['App_Ctl$'], grace: 60_000 } };
}

/** `before(app)` and `after(app)` add to the application around the adapter. */
export async function startFastify(t, options, { before, after, server } = {}) {
  const app = Fastify({ forceCloseConnections: true, ...server });
  t.after(() => app.close());
  before?.(app);
  await app.register(plugin, options);
  after?.(app);
  return { app, server: app.server, origin: await app.listen({ host: '127.0.0.1', port: 0 }) };
}

export async function startExpress(t, options, { before, after } = {}) {
  const app = express().set('env', 'test').use(express.json());
  before?.(app);
  app.use(await router(options));
  after?.(app);
  const server = createServer(app).listen(0, '127.0.0.1');
  t.after(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return { app, server, origin: `http://127.0.0.1:${server.address().port}` };
}

/** A module of an application whose own `express` is the package `name` of `project`. */
export function applicationOn(name, project = checkout) {
  const folder = writeTree({
    'app.mjs': `export { default as express } from 'express';
      export const callFromApplication = (fn, argument) => fn(argument);`,
  });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(join(project, 'node_modules', name), join(folder, 'node_modules/express'), 'junction');
  return import(pathToFileURL(join(folder, 'app.mjs')));
}

const FRAMEWORKS = {
  Fastify: {
    start: startFastify,
    raw: (reply) => reply.raw,
    guard: (hook) => ({ preHandler: hook }),
    addHook: (app, hook) => app.addHook('onRequest', hook),
    stream: (reply, source) => reply.send(source),
  },
  Express: {
    start: startExpress,
    raw: (response) => response,
    guard: (hook) => ({ middleware: hook }),
    addHook: (app, hook) => app.use(hook),
    stream: (response, source) => void source.pipe(response),
  },
};

/** One test on each framework. Handlers answer with `response.send`, and hooks take a callback, which both understand. */
export function onBoth(name, body) {
  for (const [label, framework] of Object.entries(FRAMEWORKS)) {
    test(`${label}: ${name}`, (t) => body({ ...framework, start: (...args) => framework.start(t, ...args) }, t));
  }
}

export async function call(url, init) {
  const response = await fetch(url, init);
  return [response.status, await response.text()];
}

/** Starts a request that the test will abandon, with `destroy()`. */
export function begin(url, options) {
  const request = httpRequest(url, { agent: false, ...options }).on('error', () => {});
  return options?.method ? request : request.end();
}
