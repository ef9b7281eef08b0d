// What check says of freezing and of `start`, held against what the container does.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { config, needing, project } from '../../support/cli.mjs';
import { checkAndUse, containerOf, errorsAreCertain, mended, problemsOf } from './support.mjs';

const link = (options) => `export const __link__ = { default: ${options} };\n`;

/** Each module with a warning fails in `use()`, and each without one works. */
async function warningsAreRight(...given) {
  const outcomes = await checkAndUse(...given);
  for (const { codes, source, failure } of outcomes)
    assert.equal(Boolean(failure), Boolean(codes), `${source}\n${failure}`);
  return outcomes;
}

const fixesOf = (outcomes) => outcomes.flatMap(({ problems }) => problems.map((problem) => ['', mended(problem)]));

const KIT = {
  'lib/pong.mjs': "import { ping } from './open.mjs'; export const pong = (n) => ping(n);",
  'node_modules/kit/package.json': { exports: './index.cjs' },
  'node_modules/kit/index.cjs': `class Client { use() { this.used = true; } with() { return this; } }
    exports.Client = Client; exports.connect = () => new Client(); exports.shared = new Client(); exports.Made = [Client].pop();`,
  'lib/index.mjs': "export { Client as Renamed } from 'kit'; export * from './open.mjs'; export * as whole from 'kit';",
  'lib/open.mjs':
    "import kit from 'kit'; export const open = () => kit.connect(); export const own = () => ({}); import { pong } from './pong.mjs'; export const ping = (n) => (n ? pong(0) : {});",
};

test("a library's object gets a warning, whose fix makes it work", async () => {
  const kit = "import kit, { Client, connect } from 'kit';\n";
  const outcomes = await warningsAreRight(
    [
      ['W_FROZEN', `${kit}export default () => new Client();`],
      ['W_FROZEN', `${kit}export default async () => (await kit.connect()).with();`],
      ['W_FROZEN', `${kit}export default () => { let made; try { made = connect(); } finally {} return made; };`],
      ['W_FROZEN', `${kit}const open = () => connect();\nexport default () => (process.pid ? open() : null);`],
      ['W_FROZEN', `${kit}export default () => Object.assign(new Client(), { more: 1 });`],
      ['W_FROZEN', `${kit}${link('{ scoped: false }')}export default () => connect();`],
      ['W_FROZEN', `${kit}export default class { static __link__ = {}; constructor() { return connect(); } }`],
      ['W_FROZEN', "export default async () => { const { Client } = await import('kit'); return new Client(); };"],
      ['W_FROZEN', "import { Renamed } from '../lib/index.mjs';\nexport default () => new Renamed();"],
      ['W_FROZEN', "import { open } from '../lib/index.mjs';\nexport default () => open();"],
      ['W_FROZEN', "export const __deps__ = { kit: 'npm:kit' };\nexport default ({ kit }) => kit.connect();"],
      ['W_FROZEN', "export const __deps__ = ['npm:kit__Client'];\nexport default (Client) => new Client();"],
      ['W_FROZEN', `${kit}export default class extends kit.Made {}`],
      ['W_FROZEN', `${kit}let made;\nexport default () => made ?? (made = connect());`],
      [
        'W_FROZEN',
        `${kit}export const __link__ = { Other: {} };\nexport const Other = class {};\nexport default () => connect();`,
      ],
      ['W_FROZEN', "import { whole } from '../lib/index.mjs';\nexport default () => whole.connect();"],
      ['', "import { ping } from '../lib/open.mjs';\nexport default () => ping(1);"],
      [
        '',
        "export const __deps__ = ['node:os', 'node:events__EventEmitter'];\nexport default (os, Bus) => os.cpus() ?? new Bus();",
      ],
      ['', `${kit}export default () => ({ client: connect() });`],
      ['', `${kit}${link('{ dispose: false }')}export default () => connect();`],
      ['', `${kit}export const client = connect();\nexport default () => client;`],
      ['', "import { own } from '../lib/index.mjs';\nexport default () => own();"],
      ['', "export const __deps__ = { kit: 'npm:kit' };\nexport default ({ kit }) => kit.shared;"],
    ],
    KIT,
  );
  await errorsAreCertain(fixesOf(outcomes), KIT);
});

test('the fix is written as CommonJS in CommonJS', async () => {
  const files = { ...KIT, 'latelink.config.mjs': config('', '.cjs') };
  const rows = [
    ['W_FROZEN', "const { Client } = require('kit');\nmodule.exports = () => new Client();"],
    ['W_FROZEN', "const kit = require('kit');\nexports.default = () => (0, kit.connect)();"],
  ];
  await errorsAreCertain(fixesOf(await warningsAreRight(rows, files, '.cjs')), files, '.cjs');
});

test("the platform's objects get a warning unless they work frozen", async () => {
  const imports = `import events, { EventEmitter } from 'node:events'; import * as http from 'node:http';
    import { AsyncLocalStorage } from 'node:async_hooks'; import crypto from 'node:crypto';\n`;
  const uses = {
    'new Map()': (made) => made.set(1, 1),
    'new Date()': (made) => made.setTime(0),
    'new Intl.NumberFormat()': (made) => made.format(1),
    'JSON.parse("{}")': String,
    "new URL('http://a/')": (made) => [(made.pathname = '/b'), made.searchParams.set('a', 1), made.href],
    'new URLSearchParams()': (made) => made.set('a', 1),
    'new globalThis.Headers()': (made) => [made.set('a', 1), [...made]],
    "new Request('http://a/', { method: 'POST', body: 'a' })": (made) => [made.headers, made.signal, made.clone()],
    "new Response('a')": (made) => made.text(),
    'new AbortController()': (made) => made.abort(),
    "new Blob(['a'])": (made) => made.text(),
    'new TextEncoder()': (made) => made.encode('a'),
    'new EventEmitter()': (made) => made.on('a', String),
    'new events()': (made) => made.on('a', String),
    'http.createServer()': (made) => made.on('a', String),
    'crypto.randomUUID()': String,
  };
  const warned = [
    'new AsyncLocalStorage()',
    'new TextDecoder()',
    'new EventTarget()',
    'crypto.generateKeySync("aes", { length: 128 })',
  ];
  const sources = [...Object.keys(uses), ...warned].map((made) => `${imports}export default () => ${made};`);
  const folder = project(Object.fromEntries(sources.map((source, index) => [`src/M${index}.mjs`, source])));
  const problems = await problemsOf(folder);
  assert.deepEqual(
    problems.map(({ code, at }) => [code, at.file.text.slice(at.start, -1)]),
    warned.map((made) => ['W_FROZEN', made]),
  );
  const container = await containerOf(folder);
  for (const [index, use] of Object.values(uses).entries()) await use(await container.get(`App_M${index}$`));
});

test('after disableFreezing(), only what says freeze: true is warned of', () => {
  const counter = 'export default class { use() { this.n = 1; } }';
  return warningsAreRight(
    [
      ['', counter],
      ['', "import { connect } from 'kit';\nexport default () => connect();"],
      ['W_FROZEN', link('{ freeze: true }') + counter],
      ['W_FROZEN', link('{ freeze: true, dispose: false }') + counter],
    ],
    { ...KIT, 'latelink.config.mjs': config('.disableFreezing()') },
  );
});

test('a write in a callback that runs after the constructor is warned of', () => {
  // `use()` waits for the callback, and so fails if that does.
  const made = (body, members = '') =>
    `import { stat } from 'node:fs';
    const soon = () => new Promise((done) => setTimeout(done));
    export default class { #done; constructor() { ${body} this.#done?.catch(() => {}); } use() { return this.#done; } ${members} }`;
  const settling = (start) =>
    `this.#done = new Promise((done, fail) => { const write = () => { try { done((this.n = 1)); } catch (error) { fail(error); } }; ${start} });`;
  return warningsAreRight([
    ['W_FROZEN', made('this.#done = soon().then(() => { this.n = 1; });')],
    ['W_FROZEN', made('this.#done = soon().finally(function () { this.n = 1; }.bind(this));')],
    ['W_FROZEN', made('this.#done = (async () => { this.n = await soon(); })();')],
    ['W_FROZEN', made('this.#done = this.#load();', 'async #load() { this.m = 1; await soon(); this.n = 1; }')],
    ['W_FROZEN', made('this.#done = soon().then(() => this.#set());', '#set() { this.n = 1; }')],
    ['W_FROZEN', made(settling('setTimeout(write);'))],
    ['W_FROZEN', made(settling("stat('.', write);"))],
    ['', made(settling('write();'))],
    [
      '',
      made('this.#done = this.#load();', 'async #load() { await this.#set(); await soon(); } #set() { this.n = 1; }'),
    ],
    [
      '',
      `${link("{ init: 'open' }")}export default class { open() { return Promise.resolve().then(() => { this.n = 1; }); } }`,
    ],
    [
      '',
      'export default async () => { const api = {}; await Promise.resolve().then(() => { api.a = 1; }); api.b = 1; return api; };',
    ],
  ]);
});

test('W_NO_START names exactly the objects whose start does not run', async () => {
  const prefixes = { Eager: '', Lazy: 'lazy:', Proxied: '~', Both: 'lazy:', Job: 'inScope:' };
  const starting = (name, more = '') =>
    `${link(`{ start: 'open'${more} }`)}export default () => ({ open: () => globalThis.started.push('${name}') });`;
  const names = ['Eager', 'Lazy', 'Proxied', 'Both', 'BehindLazy', 'UnderJob', 'Scoped', 'Transient'];
  const folder = project({
    ...Object.fromEntries(names.map((name) => [`src/${name}.mjs`, starting(name)])),
    'src/Scoped.mjs': starting('Scoped', ', scoped: true'),
    'src/Job.mjs': needing({ a: 'App_UnderJob$', b: 'App_Scoped$' }, link('{ scoped: true }')),
    'src/Report.mjs': needing({ a: 'App_BehindLazy$' }),
    'src/Main.mjs': needing({
      ...Object.fromEntries(Object.entries(prefixes).map(([name, prefix]) => [name, `${prefix}App_${name}$`])),
      both: 'App_Both$',
      report: 'lazy:App_Report$',
      transient: 'App_Transient$$',
    }),
  });
  const container = await containerOf(folder);
  const started = (globalThis.started = []);
  await container.get('App_Main$');
  await container.start();
  const problems = await problemsOf(folder);
  assert.deepEqual(
    problems.map(({ code, node }) => `${code} ${node.id.moduleName}`).sort(),
    names.flatMap((name) => (started.includes(name) ? [] : `W_NO_START App_${name}`)).sort(),
  );
  assert.equal(problems.length, 5);
  assert.ok(problems.every(({ hint }) => /'open' as init/.test(hint)));
  assert.match(mended(problems.find(({ fix }) => fix)), /\{ init: 'open', scoped: true \}/);
});
