// Serves the same handlers with and without latelink, and compares what the client gets and which user code ran.
// A framework's table gives its `handlers`, the `answerers` that a request may ask for, and `serve`.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { Agent, get } from 'node:http';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { currentScope } from 'latelink/node';
import { factory, memoryApp, turn } from '../../support/memory.mjs';
import { controller, settle, until } from '../support.mjs';

const SCOPED = { scoped: true };
const CONTROLLERS = {
  'a singleton controller': {},
  'a scoped controller': { deps: { session: 'App_Session$' }, link: SCOPED },
  'a controller with an async dependency': { deps: { user: 'App_User$' }, link: SCOPED },
  'a controller with an init': { link: { ...SCOPED, init: 'init' } },
};

/** What one request did. User code finds it by the `visit` in the URL. */
class Visit {
  steps = [];
  /** How often each session of this request was disposed. */
  disposals = [];
  pauses = 0;

  constructor(answerer, hasScope) {
    Object.assign(this, { answerer, hasScope });
  }

  /** Notes that user code ran, and anything that was wrong with its scope. */
  step(request, name) {
    this.steps.push(name);
    if (!this.hasScope) return;
    if (currentScope() !== request.scope) this.steps.push('outside its ambient scope');
    if (request.scope.state === 'active') request.scope.getSync('App_Session$');
    else this.steps.push('after its scope was disposed');
  }

  /** Takes long enough for a scope that is not held to be disposed. A client that is to leave does so at `place`. */
  async pause(response, place) {
    this.pauses++;
    if (this.answerer === `a client that leaves during ${place}` && !response.destroyed) {
      this.client.destroy();
      await once(response, 'close');
    }
    await settle();
    void settle().then(() => this.pauses--);
  }
}

const visits = [];
export const visitOf = (request) => visits[request.query.visit];

function containerFor(handlers, { deps, link }) {
  const session = ({ request }) => {
    const { disposals } = visitOf(request);
    const index = disposals.push(0) - 1;
    return { close: () => disposals[index]++ };
  };
  class Controller {}
  Object.assign(Controller.prototype, handlers, { init: turn });
  return memoryApp({
    App_Session: factory(session, { request: 'Http_Request$' }, { ...SCOPED, dispose: 'close' }),
    App_User: factory(async () => (await turn(), {}), { session: 'App_Session$' }, SCOPED),
    App_Ctl: controller(Controller, Object.keys(handlers), deps, link),
  });
}

async function answerTo(client) {
  try {
    const [response] = await once(client, 'response');
    return { status: response.statusCode, headers: { ...response.headers, date: 'any' }, body: await text(response) };
  } catch {
    return 'no whole answer';
  }
}

/** Sends one request for each handler and answerer, to a server that has latelink if it is given `options`. */
async function visitAll({ handlers, answerers, serve }, options) {
  const { origin, close } = await serve(options);
  const agent = new Agent({ keepAlive: true });
  const outcomes = {};
  const made = [];
  for (const answerer of answerers) {
    const ask = async (handler) => {
      const visit = new Visit(answerer, Boolean(options));
      const path = answerer === 'the not-found handler' ? 'nowhere' : handler;
      visit.client = get(`${origin}/${path}?visit=${visits.push(visit) - 1}`, { agent });
      made.push(visit);
      outcomes[`${handler}, ${answerer}`] = { answer: await answerTo(visit.client), steps: visit.steps };
    };
    await Promise.all(Object.keys(handlers).map(ask));
  }
  await settle();
  try {
    await until(() => made.every(({ pauses, disposals }) => !pauses && disposals.every(Boolean)));
  } finally {
    agent.destroy();
    await close();
  }
  return { outcomes, made };
}

/** Adds one test for each kind of controller. */
export function compareWithBare(name, table) {
  let bare;
  for (const [kind, shape] of Object.entries(CONTROLLERS)) {
    test(`${name}: ${kind} answers as the bare framework does, in a scope that is disposed once`, async () => {
      const expected = await (bare ??= visitAll(table));
      const container = containerFor(table.handlers, shape);
      await container.use(table.http).load('App_Session$');
      // No request outlasts this grace, so none passes by the timer.
      const { outcomes, made } = await visitAll(table, { container, controllers: 'App_Ctl$', grace: 60_000 });
      for (const [key, outcome] of Object.entries(outcomes)) {
        assert.deepEqual({ key, ...outcome }, { key, ...expected.outcomes[key] });
      }
      for (const { answerer, steps, disposals } of made) {
        assert.deepEqual({ answerer, disposals }, { answerer, disposals: steps.length ? [1] : [] });
      }
    });
  }
}
