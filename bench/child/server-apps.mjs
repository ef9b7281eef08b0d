// One route, wired in several ways: a controller and a session for each request, over one shared store.
import { devNull } from 'node:os';
import Fastify from 'fastify';

export const sessions = { opened: 0, disposed: 0 };

class Store {
  #users = new Map(Array.from({ length: 100 }, (_, id) => [`${id}`, { id, name: `user ${id}` }]));

  async find(id) {
    return this.#users.get(id);
  }
}

class Session {
  constructor({ request }) {
    this.caller = request.headers['x-caller'];
    sessions.opened++;
  }

  close() {
    sessions.disposed++;
  }
}

class Users {
  constructor({ store, session }) {
    this.store = store;
    this.session = session;
  }

  async show(request) {
    return { user: await this.store.find(request.params.id), caller: this.session.caller };
  }

  async fail() {
    throw new Error('as planned');
  }

  /** Sends its headers, so that the client knows it has arrived, and goes on until the client leaves. */
  async wait(request, reply) {
    reply.hijack().raw.flushHeaders();
    await new Promise((resolve) => reply.raw.once('close', resolve));
  }
}

const ROUTES = [
  { method: 'GET', path: '/users/:id', handler: 'show' },
  { method: 'GET', path: '/fail', handler: 'fail' },
  { method: 'GET', path: '/wait', handler: 'wait' },
];

const MODULES = {
  Store: { default: Store },
  Session: {
    default: Session,
    __deps__: { request: 'Http_Request$' },
    __link__: { default: { scoped: true, dispose: 'close' } },
  },
  Users: {
    default: Users,
    __deps__: { store: 'App_Store$', session: 'App_Session$' },
    __link__: { default: { scoped: true } },
    __routes__: { default: ROUTES },
  },
};

// Each imports its own library, so that none pays for another's.
const wirings = {
  async 'by-hand'(app, variant) {
    const store = new Store();
    if (variant === 'ambient') {
      const storage = new (await import('node:async_hooks')).AsyncLocalStorage();
      app.addHook('onRequest', (request, reply, done) => storage.run(request, done));
    }
    app.decorateRequest('session', null).addHook('onResponse', (request, reply, done) => {
      request.session.close();
      done();
    });
    app.get('/users/:id', (request) =>
      new Users({ store, session: (request.session = new Session({ request })) }).show(request),
    );
  },

  async latelink(app, variant) {
    const { default: Container } = await import('../../src/node/main.mjs');
    const container = new Container()
      .addNamespaceRoot('App_', 'file:///app/', '')
      .setImporter((url) => MODULES[url.split('/').pop()]);
    await app.register(import('../../src/servers/fastify/index.mjs'), {
      container,
      controllers: ['App_Users$'],
      ambient: variant !== 'explicit',
    });
  },

  async awilix(app) {
    const { asClass, asValue, createContainer } = await import('awilix');
    const container = createContainer({ strict: true }).register({
      store: asClass(Store).singleton(),
      session: asClass(Session)
        .scoped()
        .disposer((session) => session.close()),
      users: asClass(Users).scoped(),
    });
    await app.register((await import('@fastify/awilix')).fastifyAwilixPlugin, { container });
    app.get('/users/:id', (request) =>
      request.diScope.register('request', asValue(request)).resolve('users').show(request),
    );
  },
};

/** `contender` is `WIRING[:VARIANT]`. */
export async function createApp(contender, logged) {
  const [wiring, variant] = contender.split(':');
  const app = Fastify({ logger: logged && { file: devNull } });
  await wirings[wiring](app, variant);
  return app;
}
