import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { config, install, project } from '../../support/cli.mjs';
import { service, watching } from './support.mjs';

const server = (name, adapter, top, prepare) => `${top}
export const __deps__ = { default: { mount: '${adapter}' } };
export const __link__ = { default: { init: 'prepare', start: 'listen', stop: 'close' } };
export default ({ mount }) => {
  let server;
  return {
    async prepare() { const controllers = 'App_${name}Api$'; ${prepare} },
    listen: () => new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
      .then(() => console.log('${name} on', server.address().port)),
    close: () => new Promise((resolve) => server.close(resolve)),
  };
};`;

const SERVERS = {
  'src/Fastify.mjs': server(
    'Fastify',
    'Latelink_Fastify$',
    "import Fastify from 'fastify';",
    'const app = Fastify(); await app.register(mount, { controllers }).ready(); server = app.server;',
  ),
  'src/Express.mjs': server(
    'Express',
    'Latelink_Express$',
    "import express from 'express'; import { createServer } from 'node:http';",
    'server = createServer(express().use(await mount({ controllers })));',
  ),
};

/** It answers only once its server has begun to stop, if it is asked to wait. */
const controller = (word) => `export const __deps__ = { default: { db: 'App_Db$' } };
export const __link__ = { default: { scoped: true } };
export const __routes__ = { default: [{ method: 'GET', path: '/', handler: 'show' }] };
export default () => ({
  async show(request, response) {
    if (request.query.wait) console.log('waiting');
    while (request.query.wait && request.socket.server.listening) await new Promise((resolve) => setTimeout(resolve, 5));
    return response.send('${word}');
  },
});`;

describe('run --watch', () => {
  test('editing a controller rebuilds the server that mounted it, after its requests, and the database stays open', async (t) => {
    const folder = project({
      ...SERVERS,
      'latelink.config.mjs': `import { http } from 'latelink/fastify'; import 'latelink/express';\n${config('.use(http)')}`,
      'src/Main.mjs': service('Main', { fastify: 'App_Fastify$', express: 'App_Express$' }),
      'src/FastifyApi.mjs': controller('one'),
      'src/ExpressApi.mjs': controller('one'),
      'src/Db.mjs': service('Db'),
    });
    for (const name of ['fastify', 'express']) install(folder, name);
    const app = watching(t, folder);
    const ports = {};
    async function started() {
      const lines = await app.lines('start Main');
      for (const [name, on, port] of lines.map((line) => line.split(' '))) if (on === 'on') ports[name] = port;
      return lines.map((line) => line.replace(/ \d+$/, ''));
    }
    const ask = async (name, query = '') => (await fetch(`http://127.0.0.1:${ports[name]}/${query}`)).text();
    await started();

    for (const name of ['Fastify', 'Express']) {
      const inFlight = ask(name, '?wait=1');
      await app.lines('waiting');
      await app.save({ [`src/${name}Api.mjs`]: controller('two') });
      assert.equal(await inFlight, 'one');
      assert.deepEqual(await started(), ['stop Main', 'close Main', 'build Main', `${name} on`, 'start Main']);
      assert.equal(await ask(name), 'two');
    }

    assert.match(await app.save({ 'src/FastifyApi.mjs': null }), /E_NOT_FOUND[^]*keeps running/);
    const misnamed = controller('three').replace("handler: 'show'", "handler: 'shw'");
    assert.match(await app.save({ 'src/FastifyApi.mjs': misnamed }), /shw[^]*runs again/);
    await started();
    assert.deepEqual([await ask('Fastify'), await ask('Express')], ['two', 'two']);
    assert.deepEqual((await app.end()).lines, ['stop Main', 'stop Db', 'close Main', 'close Db']);
  });
});
