// What is compared on Fastify. Each hook is there twice: an async one before the plugin, and one with a callback after it.
import { Readable } from 'node:stream';
import plugin, { http } from 'latelink/fastify';
import { boom } from '../../support/memory.mjs';
import { visitOf } from './compare.mjs';

const step = (request, name) => visitOf(request).step(request, name);
const pause = (reply, place = 'the handler') => visitOf(reply.request).pause(reply.raw, place);
const stepLater = (reply, name, place) => pause(reply, place).then(() => step(reply.request, name));

/** Outlasts the onResponse hooks, which would otherwise keep the scope for it. */
async function stepLast(reply, name) {
  for (let count = 0; count < 4; count++) await pause(reply, 'nothing');
  step(reply.request, name);
}

async function* chunks(reply) {
  await stepLater(reply, 'first chunk');
  yield 'one ';
  yield 'two';
}

const handlers = {
  value: (request) => (step(request, 'handler'), { given: 'at once' }),
  null: (request) => (step(request, 'handler'), null),
  async: async (request, reply) => (await stepLater(reply, 'handler'), { given: 'by a promise' }),
  asyncNothing: async (request, reply) => void (await stepLater(reply, 'handler')),
  later: (request, reply) =>
    void stepLater(reply, 'callback').then(() => void reply.code(403).send({ given: 'later' })),
  laterWithReply(request, reply) {
    stepLater(reply, 'callback').then(() => void reply.code(201).send('later'));
    return reply;
  },
  async workAfterAnswer(request, reply) {
    await reply.send('sent');
    await stepLast(reply, 'after the answer');
  },
  stream: (request, reply) => void reply.send(Readable.from(chunks(reply))),
  throws: (request) => (step(request, 'handler'), boom()),
  rejects: (request, reply) => stepLater(reply, 'handler').then(boom),
  hijacks(request, reply) {
    reply.hijack();
    stepLater(reply, 'callback').then(() => reply.raw.writeHead(202, { 'x-raw': 'yes' }).end('raw'));
  },
  callsNotFound: (request, reply) => void reply.callNotFound(),
};

const REQUEST_HOOKS = ['onRequest', 'preParsing', 'preValidation', 'preHandler'];
const REPLY_HOOKS = ['preSerialization', 'onSend'];

const answerers = [
  'the handler',
  ...[...REQUEST_HOOKS, ...REPLY_HOOKS].flatMap((hook) => [`the early ${hook}`, `the late ${hook}`]),
  'the error handler',
  'the not-found handler',
  'a client that leaves during the handler',
  'a client that leaves during the late preHandler',
];

function addEarlyHooks(app) {
  for (const hook of [...REQUEST_HOOKS, ...REPLY_HOOKS, 'onError', 'onResponse']) {
    const name = `the early ${hook}`;
    app.addHook(hook, async (request, reply) => {
      if (hook === 'onResponse') await pause(reply, name);
      step(request, name);
      const { answerer } = visitOf(request);
      if (answerer === 'the error handler' && hook === 'preValidation') boom();
      if (answerer === name) return REPLY_HOOKS.includes(hook) ? name : reply.code(401).send({ name });
    });
  }
}

function addLateHooks(app) {
  for (const hook of [...REQUEST_HOOKS, ...REPLY_HOOKS, 'onResponse']) {
    const name = `the late ${hook}`;
    app.addHook(hook, (request, reply, ...rest) => {
      const done = rest.at(-1);
      stepLater(reply, name, name).then(() => {
        if (visitOf(request).answerer !== name) done();
        else if (REPLY_HOOKS.includes(hook)) done(null, name);
        else reply.code(403).send({ name });
      });
    });
  }
}

async function errorHandler(error, request, reply) {
  await stepLater(reply, 'error handler', 'nothing');
  await reply.code(502).send({ error: error.message });
  await stepLast(reply, 'error handler, after its answer');
}

async function notFoundHandler(request, reply) {
  await stepLater(reply, 'not-found handler', 'nothing');
  return reply.code(404).send({ missing: true });
}

export const tableFor = (Fastify) => ({
  handlers,
  answerers,
  http,
  async serve(options) {
    const app = Fastify().setErrorHandler(errorHandler).setNotFoundHandler(notFoundHandler);
    addEarlyHooks(app);
    if (options) await app.register(plugin, options);
    else for (const [name, handler] of Object.entries(handlers)) app.get(`/${name}`, handler);
    addLateHooks(app);
    return { origin: await app.listen({ host: '127.0.0.1', port: 0 }), close: () => app.close() };
  },
});
