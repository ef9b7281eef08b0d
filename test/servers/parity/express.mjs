// What is compared on Express.
import { once } from 'node:events';
import { pipeline } from 'node:stream/promises';
import router, { http } from 'latelink/express';
import { boom } from '../../support/memory.mjs';
import { visitOf } from './compare.mjs';

const step = (request, name) => visitOf(request).step(request, name);
const pause = (response, place = 'the handler') => visitOf(response.req).pause(response, place);
const stepLater = (response, name, place) => pause(response, place).then(() => step(response.req, name));
const answers = (request, name) => visitOf(request).answerer === name;

async function* chunks(response) {
  yield 'one ';
  await pause(response);
  yield 'two';
}

const handlers = {
  value: (request, response) => (step(request, 'handler'), response.json({ given: 'at once' })),
  async: async (request, response) => (await stepLater(response, 'handler'), response.json({ given: 'by a promise' })),
  later: (request, response) => void stepLater(response, 'callback').then(() => response.status(403).send('later')),
  async workAfterAnswer(request, response) {
    response.send('sent');
    await stepLater(response, 'after the answer', 'nothing');
  },
  stream: (request, response) => pipeline(chunks(response), response).catch(() => {}),
  throws: (request) => (step(request, 'handler'), boom()),
  rejects: (request, response) => stepLater(response, 'handler').then(boom),
  raw: (request, response) => void stepLater(response, 'callback').then(() => response.writeHead(202).end('raw')),
  passesOn: (request, response, next) => void stepLater(response, 'callback').then(() => next()),
  asyncPassesOn: (request, response, next) => stepLater(response, 'handler').then(() => next('route')),
  leavesRouter: (request, response, next) => stepLater(response, 'handler').then(() => next('router')),
};

const answerers = [
  'the handler',
  'middleware before the router',
  'middleware in the scope',
  'the error handler',
  'the not-found handler',
  'a client that leaves during the handler',
  'a client that leaves during the middleware',
];

function earlyMiddleware(request, response, next) {
  if (answers(request, 'middleware before the router')) response.sendStatus(429);
  else next();
}

function middleware(request, response, next) {
  stepLater(response, 'middleware', 'the middleware').then(() => {
    if (answers(request, 'middleware in the scope')) response.sendStatus(401);
    else next(answers(request, 'the error handler') && new Error('refused'));
  });
}

function notFoundHandler(request, response) {
  stepLater(response, 'not-found handler', 'nothing').then(() => response.status(404).json({ missing: true }));
}

// eslint-disable-next-line no-unused-vars -- Express tells error handlers by their length.
function errorHandler(error, request, response, next) {
  stepLater(response, 'error handler', 'nothing').then(() => response.status(502).json({ error: error.message }));
}

/** Express 4 does not pass on a rejection, as Express 5 and latelink do. */
const catching = (handler) => (request, response, next) => void handler(request, response, next)?.catch?.(next);

/** `callFromApplication(fn, argument)` makes its call from a file that imports `express`. */
export const tableFor = ({ express, callFromApplication }) => ({
  handlers,
  answerers,
  http,
  async serve(options) {
    const app = express().use(earlyMiddleware);
    if (options) {
      app.use(await callFromApplication(router, { ...options, controllers: [] }), middleware);
      app.use(await callFromApplication(router, options));
    } else {
      const routes = express.Router();
      for (const [name, handler] of Object.entries(handlers)) routes.get(`/${name}`, catching(handler));
      app.use(middleware, routes);
    }
    const server = app.use(notFoundHandler, errorHandler).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const close = () => Promise.all([once(server.close(), 'close'), options?.container.dispose()]);
    return { origin: `http://127.0.0.1:${server.address().port}`, close };
  },
});
