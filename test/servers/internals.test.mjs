// The adapters read a little of each framework's private state. If a new version fails here, mend the file that is named.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import express5 from 'express';
import express4 from 'express-4';
import Fastify5 from 'fastify';
import Fastify4 from 'fastify-4';
import { handlersIn } from '../../src/servers/express/internals.mjs';
import { addFirstHook, notFoundRecordFor, routeRecordOf } from '../../src/servers/fastify/internals.mjs';

for (const [version, Fastify, express] of [
  [5, Fastify5, express5],
  [4, Fastify4, express4],
]) {
  test(`Fastify ${version} keeps its hooks and routes where src/servers/fastify/internals.mjs looks`, async () => {
    const order = [];
    const note = (name) => async () => void order.push(name);
    let request;
    const app = Fastify()
      .addHook('onRequest', note('parent'))
      .setErrorHandler(function onError() {})
      .setNotFoundHandler(function missing() {});
    await app.register(async (child) =>
      child.get('/', async function show(given) {
        return Boolean((request = given));
      }),
    );
    addFirstHook(app, note('first'));
    await app.inject('/');
    await app.close();

    assert.deepEqual(order, ['first', 'parent']);
    const { handler, errorHandler, onRequest } = routeRecordOf(request);
    assert.deepEqual(
      [handler.name, errorHandler.func.name, Object.getPrototypeOf(errorHandler).func.name, onRequest.length],
      ['bound show', 'bound onError', 'defaultErrorHandler', 2],
    );
    assert.equal(notFoundRecordFor(request).handler.name, 'bound missing');
  });

  test(`Express ${version} keeps what is mounted where src/servers/express/internals.mjs looks`, () => {
    const [outer, inner] = [express.Router(), express.Router()];
    const app = express().use('/a', outer.use('/b', inner.use('/again', outer)));
    assert.deepEqual([handlersIn(app).has(inner), handlersIn(express()).has(inner)], [true, false]);
  });
}

test('a Fastify that keeps them elsewhere is refused by its version', () => {
  assert.throws(() => addFirstHook({ version: '9.0.0' }, () => {}), {
    code: 'E_CONFIG',
    message: /does not work with Fastify 9\.0\.0[^]*'fastify\.hooks'/,
  });
});
