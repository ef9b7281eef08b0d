// The CPU time of one shape at one size: growth.mjs SHAPE SIZE
import Fastify from 'fastify';
import latelink from '../../src/servers/fastify/index.mjs';
import { Container } from '../../src/node/main.mjs';
import { link } from '../../src/testing.mjs';

const range = (length) => Array.from({ length }, (_, index) => index);
const depsOf = (size, codeOf) => Object.fromEntries(range(size).map((index) => [`d${index}`, codeOf(index)]));
const empty = () => ({});

/** `size` lazy routes over one core of `size` objects. Only the last route needs the mailer. */
function routes(size, main) {
  const app = new Container().provide('App_Mail$', { factory: empty });
  for (const index of range(size)) {
    const deps = { core: 'App_Core$', ...(index === size - 1 && { mail: 'App_Mail$' }) };
    app.provide(`App_L${index}$`, { factory: async () => ({}) }).provide(`App_R${index}$`, { deps, factory: empty });
  }
  app.provide('App_Core$', { deps: depsOf(size, (index) => `App_L${index}$`), factory: empty });
  return app.provide('App_Main$', { deps: depsOf(size, (index) => `lazy:App_R${index}$`), factory: main });
}

const callAll = (links) => Promise.all(Object.values(links).map((call) => call()));

/** Each gives the work to time. */
const shapes = {
  collection(size) {
    const app = new Container();
    for (const index of range(size)) {
      app.provide(`App_S${index}$`, { value: index });
      app.contribute('App_Steps', `App_S${index}$`, { after: `App_S${index + 1}$` });
    }
    return () => app.get('all:App_Steps');
  },

  early(size) {
    const app = routes(size, callAll);
    return () => app.get('App_Main$').then(() => app.dispose());
  },

  late(size) {
    const app = routes(size, (links) => ({ ...links }));
    return async () => (await callAll(await app.get('App_Main$')), app.dispose());
  },

  mocked(size) {
    const app = routes(size, empty);
    return () => link(app, 'App_Main$', { App_Mail$: {} });
  },

  async optional(size) {
    const scope = new Container()
      .provide('App_User$', { fromScope: true })
      .provide('App_Message$$$', { deps: { user: 'optional:App_User$' }, factory: ({ user }) => ({ user }) })
      .createScope();
    await scope.get('App_Message$$$');
    return () => range(size * 10).forEach(() => scope.getSync('App_Message$$$'));
  },

  boot(size) {
    const controller = {
      __deps__: { first: 'App_P0$' },
      __link__: { default: { scoped: true } },
      __routes__: { default: [{ method: 'GET', path: '/', handler: 'show' }] },
      default: () => ({ show: () => 'ok' }),
    };
    const container = new Container().provide('App_Api', { value: controller });
    for (const index of range(size)) {
      const below = [2 * index + 1, 2 * index + 2].filter((next) => next < size);
      const deps = depsOf(below.length, (at) => `App_P${below[at]}$`);
      container.provide(`App_P${index}$`, { scoped: true, factory: empty, deps });
    }
    const app = Fastify();
    return () => app.register(latelink, { container, controllers: 'App_Api$' });
  },
};

const [shape, size] = process.argv.slice(2);
for (let round = 0; round < 3; round++) await (await shapes[shape](300))();
const work = await shapes[shape](Number(size));
const before = process.cpuUsage();
await work();
const { user, system } = process.cpuUsage(before);
console.log(JSON.stringify({ ms: (user + system) / 1000 }));
