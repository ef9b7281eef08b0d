// What check finds although the modules load: it would fail later, or silently.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import Container from 'latelink';
import { ProjectModel } from '../../../src/tools/analysis/model/model.mjs';
import { findProject } from '../../../src/tools/analysis/project/setup.mjs';
import { quotedUrl } from '../../support/files.mjs';
import { config, filed, latelink, needing, plain, problemsIn, project, scoped } from '../../support/cli.mjs';

async function found(files, codes) {
  const model = await ProjectModel.open(findProject(project(files)));
  return (await model.problems(codes)).map(({ code, at }) => `${code} ${model.project.show(at.file.path)}`);
}

const modules = (sources) => Object.fromEntries(sources.map((source, index) => [`src/M${100 + index}.mjs`, source]));
const link = (options) => `export const __link__ = { default: ${options} };\n`;
const events = "import { EventEmitter } from 'node:events';\n";

test('W_FROZEN marks exactly the objects whose use throws', async () => {
  const sources = [
    'export default class { n = 0; use() { this.n++; } }',
    'export default class { use() { [this.a] = [1]; } }',
    'export default class { a = 1; use() { delete this.a; } }',
    'export default class { use() { Object.assign(this, { a: 1 }); } }',
    'export default class { use() { this.#set(); } #set() { [1].forEach((n) => (this.n = n)); } }',
    'export default class { use = () => { this.n = 1; }; }',
    'export default class { constructor() { const self = this; this.use = () => { self.n = 1; }; } }',
    'export default class { constructor() { this.reset(); } reset() { this.n = 0; } use() { this.reset(); } }',
    'export default class { constructor() { this.use = this.use.bind(this); } use() { this.n = 1; } }',
    'class Base { use() { this.n = 1; } }\nexport default class extends Base {}',
    'class Base { use() { this.n = 1; } }\nexport default class extends Base { use() { super.use(); } }',
    'export default class extends EventTarget { use() { this.n = 1; } }',
    'export default () => ({ n: 0, use() { this.n++; } });',
    'export default async () => { const api = { use: () => { api.n = 1; } }; api.first = 1; return api; };',
    'class Local { use() { this.n = 1; } }\nexport default () => new Local();',
    'export default function Old() { this.n = 0; }\nOld.prototype.use = function () { this.n++; };',
    `${events}${link('{ freeze: true }')}export default class extends EventEmitter { use() { this.n = 1; } }`,
    `${link("{ init: 'open' }")}export default class { open() { this.n = 0; } use() { this.n++; } }`,
    "export const __deps__ = { a: 'App_Plain$' };\nexport default ({ a }) => ({ use() { a.n = 1; } });",
    "export const __deps__ = { a: 'App_Plain$' };\nexport default class { #a; constructor(deps) { this.#a = deps.a; } use() { this.#a.n = 1; } }",
    // None of the rest throws.
    'export default class { #n = 0; state = {}; use() { this.#n++; this.state.n = 1; } }',
    'export default class { constructor() { [1].forEach((n) => (this.n = n)); this.#fill(); } #fill() { this.a = 1; } use() {} }',
    'export default class { #n; set n(n) { this.#n = n; } use() { this.n = 1; } }',
    'export default class { static count() { this.n = 1; } use() { (function () { this.n = 1; }).call({}); } }',
    'class Base { use() { this.n = 1; } }\nexport default class extends Base { use() {} }',
    'export default class { constructor() { this.ensure(); } ensure() { if (!this.a) this.a = 1; } use() { this.ensure(); } }',
    'export default class { constructor() { return { use() {} }; } other() { this.n = 1; } }',
    'export default class { on() {} emit() {} use() { this.n = 1; } }',
    `${events}export default class extends EventEmitter { use() { this.n = 1; } }`,
    "import events from 'node:events';\nexport default class extends events.EventEmitter { use() { this.n = 1; } }",
    "import * as stream from 'node:stream';\nexport default class extends stream.Readable { use() { this.n = 1; } }",
    `${events}export default class Mixed { use() { this.n = 1; } }\nObject.assign(Mixed.prototype, EventEmitter.prototype);`,
    `${link('{ freeze: false }')}export default class { use() { this.n = 1; } }`,
    `${link("{ init: 'open' }")}export default class { async open() { await new Promise((done) => setTimeout(() => done(this.fill()))); } fill() { this.n = 1; } use() {} }`,
    "export const __deps__ = { a: 'App_Plain__state' };\nexport default ({ a }) => ({ use() { a.n = 1; } });",
  ];
  const folder = project({ ...modules(sources), 'src/Plain.mjs': `${plain}export const state = {};` });
  const { default: configure } = await import(pathToFileURL(join(folder, 'latelink.config.mjs')));
  const container = new Container().use(configure);
  const throwing = [];
  for (const index of sources.keys()) {
    const object = await container.get(`App_M${100 + index}$`);
    await (async () => object.use())().catch(() => throwing.push(`W_FROZEN src/M${100 + index}.mjs`));
  }
  assert.equal(throwing.length, 20);
  assert.deepEqual(filed(await problemsIn(folder)), throwing);
});

test('a timer that the constructor sets, and start and dispose, come after the freezing', async () => {
  const sources = [
    'export default class { constructor() { setInterval(() => this.n++, 1); } }',
    `${link("{ start: 'open' }")}export default class { open() { this.n = 1; } }`,
    'export default class { [Symbol.dispose]() { this.closed = true; } }',
  ];
  assert.deepEqual(
    await found(modules(sources)),
    Object.keys(modules(sources)).map((file) => `W_FROZEN ${file}`),
  );
});

test('what a base class takes must be declared by the subclass, and passed on', async () => {
  const heir = (deps, constructor, base = 'Base') =>
    `import Base from './${base}.mjs';\nexport const __deps__ = ${JSON.stringify(deps)};\nexport default class extends Base { ${constructor} }`;
  const [os, both] = [{ os: 'node:os' }, { os: 'node:os', db: 'node:fs' }];
  const sources = [
    heir(os, 'constructor(deps) { super(deps); this.os = deps.os; }'),
    heir(os, 'constructor({ os, ...rest }) { super(rest); this.os = os; }'),
    heir({}, 'constructor(...all) { super(...all); }'),
    heir({}, 'constructor() { super(...arguments); }'),
    heir({}, '', 'ByMember'),
    heir(os, 'constructor({ os }) { super({ os }); }'),
    heir(both, 'constructor(deps) { super(deps); }'),
    heir(both, 'constructor(deps) { super(deps); this.os = deps.os; }'),
    heir(os, 'constructor(deps) { super({ ...deps, db: deps.os }); }'),
    heir(os, 'constructor({ os }) { super({ db: os }); }'),
  ];
  const problems = await found({
    ...modules(sources),
    'src/Base.mjs':
      "export const __deps__ = { db: 'node:fs' };\nexport default class { constructor({ db }) { this.db = db; } }",
    'src/ByMember.mjs':
      "export const __deps__ = { db: 'node:fs' };\nexport default class { constructor(deps) { this.db = deps.db; } }",
  });
  assert.deepEqual(problems, [
    ...[100, 101, 102, 103, 104].map((number) => `E_UNDECLARED src/M${number}.mjs`),
    'W_UNDECLARED src/M105.mjs',
    'W_UNUSED src/M106.mjs',
  ]);
});

test('a route needs a method, a path, and a handler that exists', async () => {
  const routed = (routes, made = 'class { list() {} }') =>
    `export const __routes__ = ${routes};\nexport default ${made}`;
  const get = (handler) => `{ method: 'GET', path: '/', handler: ${handler}, schema: make() }`;
  const sources = [
    routed(`{ default: [${get("'gone'")}] }`),
    routed(`{ default: [...[${get("'gone'")}]] }`, '() => ({ list() {} })'),
    routed(`[${get("'list'")}]`),
    routed("{ default: [{ method: [], path: '/', handler: 'list' }] }"),
    routed(`{ default: [${get('pick()')}] }`),
    routed('{ default: [...more()] }'),
    routed('make()'),
    routed(`{ default: [${get("'list'")}] }`),
    `${routed(`{ default: [${get("'mixed'")}] }`, 'class Late {}')}\nLate.prototype.mixed = () => {};`,
  ];
  const codes = ['E_NO_METHOD', 'E_NO_METHOD', 'E_DESCRIPTOR', 'E_DESCRIPTOR', ...Array(3).fill('W_UNREADABLE')];
  assert.deepEqual(
    await found(modules(sources)),
    codes.map((code, index) => `${code} src/M${100 + index}.mjs`),
  );
});

test('a code at a call site is checked, unless its caller supplies it or expects it to fail', async () => {
  const wrong = [
    "await container.get('App_Gone$');",
    "scope.getSync('App_Main__nope');",
    "await container.load('App_Main$', 'App_Gone');",
    "await container.construct('App_Gone$$', {});",
    "import { run } from 'latelink/node';\nawait run(app, 'App_Gone$');",
    "app.register(plugin, { container, controllers: ['App_Gone$'] });",
    "import { link } from 'latelink/testing';\nawait link(app, 'App_Main$', { 'node:fs': {}, 'node:os': {} });",
  ];
  const problems = await found({
    'src/Main.mjs': needing({ os: 'lazy:node:os__hostname' }),
    ...Object.fromEntries(wrong.map((source, index) => [`bin/${index}.mjs`, source])),
    'package.json': { scripts: { start: "latelink run 'App_Gone$'" } },
    'fine/optional.mjs':
      "await container.get('optional:App_Gone$'); await container.has('App_Gone$'); cache.get('App_Key');",
    'fine/handled.mjs': "try { await container.get('App_Gone$'); } catch {}",
    'test/setup.mjs': "container.provide('App_Fake$', { value: 1 });",
    'test/a.test.mjs': "await container.get('App_Fake$'); await assert.rejects(container.get('App_Mian$'));",
    'other/package.json': {},
    'other/main.mjs': "await container.get('App_Gone$');",
  });
  const codes = ['E_NOT_FOUND', 'E_NO_EXPORT', ...Array(4).fill('E_NOT_FOUND'), 'E_CONFIG'];
  assert.deepEqual(problems, [...codes.map((code, index) => `${code} bin/${index}.mjs`), 'E_NOT_FOUND package.json']);
});

test('beside a container that is set up by hand, only a near miss at a call site is reported', async () => {
  const problems = await found({
    'src/Main.mjs': plain,
    'test/support.mjs': "container.addNamespaceRoot('Fixture_', './fixtures', '.mjs');",
    'test/a.test.mjs': "await container.get('Fixture_Thing$');",
    'test/b.test.mjs': "await container.get('App_Mian$');",
  });
  assert.deepEqual(problems, ['E_NOT_FOUND test/b.test.mjs']);
});

test('what the application asks for is an entry under that marker; what a test asks for is none', async () => {
  const files = {
    'src/Main.mjs': plain,
    'src/Session.mjs': plain + scoped,
    'src/Page.mjs': needing({ session: 'App_Session$' }),
    'src/Report.mjs': 'export default ({ title }) => title;',
    'src/Dead.mjs': plain,
    'main.mjs': "await scope.get('App_Page$$'); await container.construct('App_Report$$', { title: 1 });",
    'test/dead.test.mjs': "await container.get('App_Dead$');",
  };
  assert.deepEqual(await found(files), []);
  assert.deepEqual(await found(files, ['App_Main$']), ['W_UNREACHABLE src/Dead.mjs']);
  assert.deepEqual(await found({ ...files, 'main.mjs': "await scope.get('App_Page$');" }), [
    'E_LIFETIME src/Page.mjs',
    'W_UNDECLARED src/Report.mjs',
  ]);
});

test('a module that is used only for its types, or by a later import, is reached', async () => {
  const problems = await found(
    {
      'latelink.config.mjs': config('', '.ts'),
      'src/Main.ts': `import type { A } from './A.js';\n/** @import { C } from './C.ts' */\nexport default () => import('./D.ts');`,
      'src/A.ts': "export type { B as A } from './B.ts';",
      ...Object.fromEntries(['B', 'C', 'D', 'Dead'].map((name) => [`src/${name}.ts`, `export type ${name} = 1;`])),
    },
    ['App_Main$'],
  );
  assert.deepEqual(problems, ['W_UNREACHABLE src/Dead.ts']);
});

test('every kind of link is followed, and each is held to its own rule', async () => {
  const problems = await found({
    'latelink.config.mjs': `import { http } from ${quotedUrl('src/servers/fastify/index.mjs')};\n${config('.use(http)')}`,
    'src/Main.mjs': needing({
      job: 'inScope:App_order.job$',
      report: 'construct:App_Report$$',
      again: '~App_Main$',
      mount: 'Latelink_Fastify$',
      broken: 'App_Broken$',
    }),
    'src/order.job.mjs': needing({ main: 'App_Main$', request: 'Http_Request$' }, scoped),
    'src/order.job.test.mjs': 'not a module',
    'src/Report.mjs': 'export default ({ title }) => title;',
    'src/Broken.mjs': needing({
      a: 'inScope:App_Gone$',
      b: 'construct:App_Gone$$',
      c: '~App_Gone$',
      d: '~App_order.job$',
    }),
  });
  assert.deepEqual(problems, [...Array(3).fill('E_NOT_FOUND src/Broken.mjs'), 'E_LIFETIME src/Broken.mjs']);
});

test('what only a bundler or a loader accepts is an error without one', async () => {
  const files = {
    'latelink.config.mjs': config('', '.tsx'),
    'tsconfig.json': { compilerOptions: { paths: { '@lib/*': ['./lib/*'] } } },
    'src/Main.tsx': `import './main.css'; import { help, Shape } from '../lib/help'; import { key } from './data.json';
      import '@/aliased'; import '@lib/help';\nenum Colour { Red }\nexport default () => <b>{help}</b>;`,
    'src/main.css': '',
    'src/data.json': { key: 1 },
    'lib/help/index.ts': 'export const help = 1; export interface Shape {}',
  };
  assert.ok((await found(files)).filter((problem) => problem.startsWith('E_LOAD')).length >= 6);
  assert.deepEqual(await found({ ...files, 'package.json': { devDependencies: { vite: '*' } } }), []);
  assert.deepEqual(
    await found({ ...files, 'vite.config.ts': '', 'src/Other.tsx': "import 'left-out'; import './gone';" }),
    ['E_LOAD src/Other.tsx', 'E_LOAD src/Other.tsx'],
  );
});

test('a Node that strips no types says once that it cannot vouch for TypeScript', async () => {
  const files = { 'latelink.config.mjs': config('', '.ts'), 'src/A.ts': plain, 'src/B.ts': plain };
  assert.deepEqual(
    filed(await problemsIn(project(files))),
    process.features.typescript ? [] : ['W_UNREADABLE src/A.ts'],
  );
  assert.equal((await latelink(project(files), 'check', '--strict')).status, 0);
  assert.deepEqual(await problemsIn(project({ ...files, 'package.json': { engines: { node: '>=22.18' } } })), []);
});
