import assert from 'node:assert/strict';
import { test } from 'node:test';
import Fastify from 'fastify';
import Container from 'latelink';
import { http as expressHttp } from 'latelink/express';
import { http } from 'latelink/fastify';
import { timed } from 'latelink/wrappers';
import { writeTree } from '../support/files.mjs';
import { boom, factory, failure, holder, memoryApp, resource, turn } from '../support/memory.mjs';
import { call, controller, onBoth, route, until } from './support.mjs';

const SCOPED = { scoped: true };
const says = (text) => (request, response) => response.send(text);

function counting() {
  let built = 0;
  return class {
    #serial = ++built;
    show(request, response) {
      response.send(`${this.#serial}`);
    }
  };
}

onBoth('a singleton serves every request; a scoped, $$ or $$$ controller is built for each', async ({ start }) => {
  for (const [code, link, expected] of [
    ['$', {}, '1 1'],
    ['$', SCOPED, '1 2'],
    ['$$', {}, '1 2'],
    ['$$$', {}, '1 2'],
  ]) {
    const container = memoryApp({ App_Ctl: controller(counting(), ['show'], {}, link) });
    const { origin } = await start({ container, controllers: `App_Ctl${code}` });
    assert.equal(`${(await call(`${origin}/show`))[1]} ${(await call(`${origin}/show`))[1]}`, expected);
  }
});

onBoth('controllers load from files, by named export, wrapped, aliased or as they are', async ({ start }) => {
  const folder = writeTree({
    'Users.mjs': `
      const at = (path) => [{ method: 'get', path, handler: 'show' }];
      export const __routes__ = { default: at('/users/:id'), Admin: at('/admin/:id'), plain: at('/plain') };
      export const __deps__ = { Admin: { request: 'Http_Request$', response: 'Http_Response$' } };
      export const __link__ = { Admin: { scoped: true } };
      export default class { #kind = 'user'; show(request, response) { response.send(this.#kind + request.params.id); } }
      export const Admin = ({ request, response }) => ({ show: () => response.send('admin' + request.params.id) });
      export const plain = { show: (request, response) => response.send('plain') };`,
  });
  const calls = [];
  const container = new Container()
    .addNamespaceRoot('App_', folder, '.mjs')
    .alias('App_Staff', 'App_Users')
    .addWrapper(
      'timed',
      timed(({ code }) => calls.push(code)),
    );
  const { origin } = await start({
    container,
    controllers: ['App_Users$_timed', 'App_Staff__Admin$_timed', 'App_Users__plain'],
  });
  for (const [path, text] of [
    ['users/1', 'user1'],
    ['admin/2', 'admin2'],
    ['plain', 'plain'],
  ]) {
    assert.deepEqual(await call(`${origin}/${path}`), [200, text]);
  }
  await until(() => calls.length === 2);
  assert.deepEqual(calls, ['App_Users$_timed', 'App_Users__Admin$_timed']);
});

onBoth('an all: name gives its members, nested and optional ones included, each once', async ({ start }) => {
  const container = memoryApp({
    App_A: controller(() => ({ a: says('A') }), ['a']),
    App_B: controller(() => ({ b: says('B') }), ['b'], {}, SCOPED),
    App_C: controller(() => ({ c: says('C') }), ['c']),
  })
    .contribute('App_All', 'App_A$')
    .contribute('App_All', 'all:App_More')
    .contribute('App_All', 'optional:App_Absent$')
    .contribute('App_More', 'App_B$');
  const { origin } = await start({
    container,
    controllers: ['all:App_All', 'App_A$', 'optional:App_C$', 'all:App_Empty'],
  });
  assert.deepEqual(await Promise.all(['a', 'b', 'c'].map(async (path) => (await call(`${origin}/${path}`))[1])), [
    'A',
    'B',
    'C',
  ]);
});

onBoth('a controller with an async graph is built and disposed once for each request', async ({ start }) => {
  for (const [code, link] of [
    ['App_Ctl$', SCOPED],
    ['App_Ctl$$', {}],
  ]) {
    const log = [];
    const container = memoryApp({
      App_Tx: resource(log, 'Tx', {}, { init: turn }),
      App_Ctl: controller(() => ({ show: says('ok') }), ['show'], { tx: 'App_Tx$$' }, link),
    });
    const { origin } = await start({ container, controllers: [code] });
    for (const count of [2, 4]) {
      assert.deepEqual(await call(`${origin}/show`), [200, 'ok']);
      await until(() => log.length >= count);
    }
    assert.deepEqual(log, ['init Tx', 'close Tx', 'init Tx', 'close Tx']);
  }
});

onBoth('the singletons under a scoped controller are built at boot, and nothing else is', async ({ start }) => {
  const built = [];
  const made =
    (name, value = {}) =>
    () =>
      built.push(name) && value;
  const container = memoryApp({
    App_Db: factory(made('Db')),
    App_Later: factory(made('Later')),
    App_Query: factory(made('Query', { then() {} })),
    App_Tools: { sum() {} },
    App_Tx: factory(made('Tx'), { db: 'App_Db$', pool: 'App_Pool$', os: 'node:os' }, SCOPED),
    App_Ctl: controller(
      () => ({ show: says('ok') }),
      ['show'],
      {
        unit: 'App_Unit$',
        db: 'App_Db$',
        query: 'App_Query$',
        tools: 'App_Tools',
        later: 'lazy:App_Later$',
        request: 'Http_Request$',
      },
      SCOPED,
    ),
  })
    .provide('App_Pool$', { factory: made('Pool') })
    .provide('App_Unit$', { factory: made('Unit'), deps: { tx: 'App_Tx$' }, scoped: true });
  const { origin } = await start({ container: container.alias('App_Api', 'App_Ctl'), controllers: ['App_Api$'] });
  assert.deepEqual(built, ['Db', 'Pool', 'Query']);
  assert.deepEqual(await call(`${origin}/show`), [200, 'ok']);
});

onBoth('a broken graph stops the boot', async ({ start }) => {
  const boot = (deps, link) =>
    start({
      container: memoryApp({
        App_Ctl: controller(counting(), ['show'], deps, link),
        App_Loop: holder({ ctl: 'App_Ctl$' }),
        App_Db: factory(boom),
      }),
      controllers: ['App_Ctl$'],
    });
  assert.deepEqual((await failure(boot({ gone: 'App_Gone$' }, SCOPED), 'E_NOT_FOUND')).chain, [
    'App_Ctl$',
    'App_Gone$',
  ]);
  await failure(boot({ loop: 'App_Loop$' }), 'E_CYCLE');
  await failure(boot({ request: 'Http_Request$' }), 'E_LIFETIME');
  await failure(boot({ db: 'App_Db$' }, SCOPED), 'E_BUILD', /boom/);
});

class Base {
  constructor() {
    this.inherited = says('ok');
  }
}
const SHAPES = {
  prototype: class {
    list() {}
  },
  field: class extends Base {
    list = () => {};
  },
  constructor: class {
    constructor() {
      this.list = () => {};
    }
  },
  factory: () => ({ async list() {} }),
  shorthand() {
    const list = () => {};
    return { list };
  },
};

onBoth('a route that names a missing method stops the boot, whatever the lifetime and the shape', async ({ start }) => {
  for (const make of Object.values(SHAPES)) {
    for (const link of [{}, SCOPED]) {
      const boot = (handler) =>
        start({ container: memoryApp({ App_Ctl: controller(make, [handler], {}, link) }), controllers: ['App_Ctl$'] });
      await failure(
        boot('lsit'),
        'E_DESCRIPTOR',
        /'App_Ctl\$', route 'GET \/lsit' names a missing method 'lsit'[^]*Did you mean 'list'/,
      );
      await failure(boot('constructor'), 'E_DESCRIPTOR');
    }
  }
});

onBoth('a scoped controller that shows its methods is not built without a request', async ({ start }) => {
  for (const [make, handler] of [
    ...Object.values(SHAPES).map((shape) => [shape, 'list']),
    [SHAPES.field, 'inherited'],
  ]) {
    const container = memoryApp({ App_Ctl: controller(make, [handler], {}, SCOPED) });
    await start({ container, controllers: ['App_Ctl$'] });
    assert.equal(container.inspect().nodes.find(({ code }) => code === 'App_Ctl$').built, false);
  }
});

onBoth('a method that is only called, static or in a comment does not pass for a handler', async ({ start }) => {
  class Users {
    static create() {}
    // remove() is gone
    index() {
      return this.store.list();
    }
  }
  for (const handler of ['create', 'remove', 'list']) {
    const container = memoryApp({ App_Ctl: controller(Users, [handler], {}, SCOPED) });
    await failure(start({ container, controllers: ['App_Ctl$'] }), 'E_DESCRIPTOR', /missing method/);
  }
});

onBoth('a method that comes from elsewhere is found by one trial build, which is disposed', async ({ start }) => {
  const log = [];
  const container = memoryApp({
    App_Tx: resource(log, 'Tx'),
    App_Ctl: controller(() => new Base(), ['inherited'], { tx: 'App_Tx$$' }, SCOPED),
  });
  const { origin } = await start({ container, controllers: ['App_Ctl$'] });
  assert.deepEqual(log, ['init Tx', 'close Tx']);
  assert.deepEqual(await call(`${origin}/inherited`), [200, 'ok']);

  const needsRequest = memoryApp({ App_Ctl: controller(boom, ['show'], {}, SCOPED) });
  await failure(
    start({ container: needsRequest, controllers: ['App_Ctl$'] }),
    'E_DESCRIPTOR',
    /'show'.*without a request.*boom/,
  );
});

onBoth('a method that turns out to be missing fails that request with a clear error', async ({ start }) => {
  const make = ({ request }) => (request.query.with ? { show: says('ok') } : {});
  const container = memoryApp({ App_Ctl: controller(make, ['show'], { request: 'Http_Request$' }, SCOPED) });
  const { origin } = await start({ container, controllers: ['App_Ctl$'] });
  assert.match((await call(`${origin}/show`))[1], /names a missing method/);
  assert.deepEqual(await call(`${origin}/show?with=1`), [200, 'ok']);
});

onBoth('malformed routes are refused, with the controller and the fault', async ({ start }) => {
  for (const [__routes__, message] of [
    [undefined, /__routes__ is not exported/],
    [[route('show')], /__routes__ is malformed[^]*default: \[/],
    [{ Default: [] }, /no key 'default'[^]*Did you mean 'Default'/],
    [{ default: [null] }, /default\[0\] needs a string as 'method'/],
    [{ default: [route('show', { method: [] })] }, /'method'/],
    [
      { default: [route('show'), { method: 'GET', url: '/', handler: 'show' }] },
      /default\[1\] needs a string as 'path'/,
    ],
    [{ default: [route('show', { handler: boom })] }, /'handler'/],
    [{ default: [route('show', { method: 'FETCH' })] }, /route 'FETCH \/show' is refused: .*FETCH/],
  ]) {
    const container = memoryApp({ App_Ctl: { default: counting(), __routes__ } });
    assert.deepEqual((await failure(start({ container, controllers: ['App_Ctl$'] }), 'E_DESCRIPTOR', message)).chain, [
      'App_Ctl$',
    ]);
  }
});

onBoth('wrong options are refused', async ({ start }) => {
  for (const [options, message] of [
    [{ container: undefined }, /needs a latelink Container/],
    [{ controlers: [] }, /no option 'controlers'[^]*Did you mean 'controllers'/],
    [{ controllers: [class {}] }, /takes codes/],
    [{ controllers: ['App_Ctl'] }, /Did you mean 'App_Ctl\$'/],
    [{ controllers: ['lazy:App_Ctl$'] }, /cannot be lazy/],
    [{ ambient: 'no' }, /'ambient'/],
    [{ grace: -1 }, /'grace'/],
  ]) {
    await failure(
      start({ container: memoryApp({ App_Ctl: controller(counting(), ['show']) }), ...options }),
      'E_CONFIG',
      message,
    );
  }
});

onBoth('a container that was used before needs use(http), and is told so', async ({ start }) => {
  assert.equal(expressHttp, http);
  const app = () =>
    memoryApp({ App_Ctl: controller(counting(), ['show'], { request: 'Http_Request$' }, SCOPED), App_Db: holder() });
  const [prepared, unprepared] = [app().use(http).fork().use(http), app()];
  await Promise.all([prepared.get('App_Db$'), unprepared.get('App_Db$')]);
  assert.deepEqual(await call(`${(await start({ container: prepared, controllers: ['App_Ctl$'] })).origin}/show`), [
    200,
    '1',
  ]);
  await failure(start({ container: unprepared }), 'E_CONFIG', /container\.use\(http\)/);
  await failure(() => http(unprepared), 'E_LOCKED');
  await unprepared.dispose();
  await failure(start({ container: unprepared }), 'E_DISPOSED');
});

onBoth('a mock stands in for a controller, under the routes of the real one', async ({ start }) => {
  const container = memoryApp({ App_Ctl: controller(boom, ['show'], {}, SCOPED) })
    .enableTestMode()
    .register('App_Ctl$', { show: says('mock') });
  assert.deepEqual(await call(`${(await start({ container, controllers: ['App_Ctl$'] })).origin}/show`), [200, 'mock']);
});

const HTTP_FOLDER = {
  'Store.mjs': "export default () => ({ name: 'store' });",
  'Http/ByPosition.mjs': `export const __deps__ = ['App_Store$', 'Http_Request$'];
    export const __link__ = { default: { scoped: true } };
    export const __routes__ = { default: [{ method: 'GET', path: '/position', handler: 'show' }] };
    export default class {
      constructor(store, request) { this.text = store.name + ' ' + request.url; }
      show(request, response) { response.send(this.text); }
    }`,
  'Http/ByStatic.mjs': `export const __routes__ = { default: [{ method: 'GET', path: '/static', handler: 'show' }] };
    export default class {
      static __deps__ = { store: 'App_Store$', request: 'Http_Request$' };
      static __link__ = { scoped: true };
      constructor({ store, request }) { this.text = store.name + ' ' + request.url; }
      show(request, response) { response.send(this.text); }
    }`,
  'Http/ByStatic.test.mjs': "throw new Error('a test is no controller');",
};
const containerOver = (files) => new Container().addNamespaceRoot('App_', writeTree(files), '.mjs');

onBoth('a pattern gives controllers, whose __deps__ may be positional or static', async ({ start }) => {
  const { origin } = await start({ container: containerOver(HTTP_FOLDER), controllers: 'all:App_Http_*$' });
  for (const path of ['/position', '/static']) assert.deepEqual(await call(origin + path), [200, `store ${path}`]);

  const withHelper = containerOver({ ...HTTP_FOLDER, 'Http/Helper.mjs': 'export default () => ({});' });
  const boot = start({ container: withHelper, controllers: 'all:App_Http_*$' });
  await failure(boot, 'E_DESCRIPTOR', /'App_Http_Helper\$', __routes__ is not exported/);
});

test('a pattern leaves out the server that mounts it', async () => {
  const container = containerOver({
    ...HTTP_FOLDER,
    'Http/Server.mjs': `export const __deps__ = ['Latelink_Fastify$', 'App_Fastify$'];
      export default async (mount, Fastify) => ({ app: await Fastify().register(mount, { controllers: 'all:App_Http_*$' }) });`,
  });
  const { app } = await container.provide('App_Fastify$', { value: Fastify }).use(http).get('App_Http_Server$');
  assert.equal((await app.inject('/static')).body, 'store /static');
  await container.dispose();
});

onBoth("a singleton that only a scoped controller's jobs use is started with the rest", async ({ start }) => {
  const log = [];
  const container = memoryApp({
    App_Metrics: resource(log, 'Metrics'),
    App_Job: holder({ metrics: 'App_Metrics$' }, SCOPED),
    App_Ctl: controller(counting(), ['show'], { job: 'inScope:App_Job$' }, SCOPED),
  });
  await start({ container, controllers: 'App_Ctl$' });
  await container.start();
  assert.deepEqual(log, ['init Metrics', 'start Metrics']);
});
