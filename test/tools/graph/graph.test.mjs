import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { config, latelink, needing, plain, project, scoped } from '../../support/cli.mjs';

const shop = project({
  'latelink.config.mjs': config(
    ".contribute('App_Steps', 'App_Step$$').provide('App_Url$', { value: 1 }).alias('App_Store', 'App_Db')",
  ),
  'src/Main.mjs': needing({
    db: 'App_Store$',
    steps: 'all:App_Steps',
    report: 'lazy:App_Report$$$',
    cache: 'optional:App_Cache$',
  }),
  'src/Db.mjs': needing({ url: 'App_Url$', fs: 'node_fs', cache: 'optional:App_Cache$' }),
  'src/Step.mjs': needing({ db: 'App_Db$' }),
  'src/Report.mjs': needing({ main: 'App_Main$' }),
  'src/Session.mjs': plain + scoped,
});

test('the tree draws each code once, with its prefixes', async () => {
  assert.deepEqual(await latelink(shop, 'graph'), {
    status: 0,
    signal: null,
    stderr: '',
    stdout: `\
App_Session$ (scoped)
App_Main$
├─ db: App_Db$
│  ├─ url: App_Url$ (provided)
│  ├─ fs: node:fs
│  └─ cache: optional:App_Cache$ (absent)
├─ steps: all:App_Steps
│  └─ App_Step$$
│     └─ db: App_Db$ (see above)
├─ report: lazy:App_Report$$$
│  └─ main: App_Main$ (see above)
└─ cache: optional:App_Cache$ (absent)
`,
  });
});

test('the JSON holds each code with its kind, its origin, its file and its links', async () => {
  const { version, entries, nodes } = JSON.parse(
    (await latelink(shop, 'graph', 'App_Main$', '--format', 'json')).stdout,
  );
  assert.deepEqual([version, entries], [1, ['App_Main$']]);
  assert.deepEqual(
    nodes.map(({ id, kind, origin, file }) => `${id} ${kind} ${origin} ${file}`),
    [
      'App_Main$ singleton module src/Main.mjs',
      'App_Db$ singleton module src/Db.mjs',
      'all:App_Steps collection config null',
      'App_Report$$$ unowned module src/Report.mjs',
      'App_Cache$ absent module null',
      'App_Url$ as-is config null',
      'node:fs as-is node null',
      'App_Step$$ transient module src/Step.mjs',
    ],
  );
  assert.deepEqual(nodes[0].deps[2], {
    name: 'report',
    to: 'App_Report$$$',
    lazy: true,
    optional: false,
    faulty: false,
  });
});

test('two versions of one package are two nodes', async () => {
  const { stdout } = await latelink(
    project({
      'src/Main.mjs': needing({ own: 'npm:util-x', inner: 'App_Inner_Part$' }),
      'src/Inner/Part.mjs': needing({ own: 'npm:util-x' }),
      'node_modules/util-x/index.js': '',
      'node_modules/util-x/package.json': { main: 'index.js' },
      'src/Inner/node_modules/util-x/index.js': '',
      'src/Inner/node_modules/util-x/package.json': { main: 'index.js' },
    }),
    'graph',
    '--format=json',
  );
  assert.deepEqual(
    JSON.parse(stdout)
      .nodes.filter(({ origin }) => origin === 'npm')
      .map(({ id }) => id),
    ['npm:util-x', 'npm:util-x#2'],
  );
});

const hostile = project({
  'src/Main.mjs': needing({ 'a"]; <b>|\\N\n\x1b[2J': 'App_Main__x$$"&lt;', b: 'lazy:App_Main$' }),
});

test('a graph with faults is still drawn, marks them, and exits with 1', async () => {
  const { status, stdout, stderr } = await latelink(hostile, 'graph');
  assert.deepEqual([status, stderr], [1, "✖ 1 error; 'latelink check' says more\n"]);
  assert.equal(stdout.split('\n')[1], '├─ a"]; <b>|\\N\uFFFD\uFFFD[2J: App_Main__x$$"&lt; ✖ E_SYNTAX');
});

test('names stay text in DOT', async () => {
  const lines = (await latelink(hostile, 'graph', '--format', 'dot')).stdout.split('\n');
  assert.deepEqual(lines.slice(5), [
    '  n1 [label="App_Main__x$$\\"&amp;lt;", fillcolor="#ffe3e3", color="#dc2626"];',
    '  n0 -> n1 [label="a\\"]; <b>|\\\\N\uFFFD\uFFFD[2J", color="#dc2626"];',
    '  n0 -> n0 [label="lazy:b", style=dashed];',
    '}',
    '',
  ]);
});

test("names stay text in Mermaid, which --out's extension chooses", async () => {
  assert.equal((await latelink(hostile, 'graph', '--out', 'docs/graph.mmd')).stdout, 'Wrote docs/graph.mmd\n');
  const lines = readFileSync(join(hostile, 'docs/graph.mmd'), 'utf8').split('\n');
  assert.deepEqual(
    [lines[0], ...lines.slice(2, 5), lines.at(-2)],
    [
      'flowchart LR',
      '  n1("App_Main#95;#95;x#36;#36;#34;#38;lt#59;"):::broken',
      '  n0 -->|"a#34;#93;#59; #60;b#62;#124;#92;N#65533;#65533;#91;2J"| n1',
      '  n0 -.->|"lazy#58;b"| n0',
      '  linkStyle 0 stroke:#dc2626,stroke-width:2px',
    ],
  );
});

test('a file that cannot be written is named', async () => {
  const { status, stderr } = await latelink(shop, 'graph', '--out', 'src');
  assert.equal(status, 1);
  assert.match(stderr, /^error Cannot write src: EISDIR/);
});

test('why shows who needs a module, through an alias too, up to the entries', async () => {
  assert.equal(
    (await latelink(shop, 'why', 'App_Store')).stdout,
    `\
App_Db$ is needed by
├─ App_Main$ as db, src/Main.mjs:1:31
│  └─ App_Report$$$ as main, src/Report.mjs:1:33
│     └─ App_Main$ (see above) as lazy:report, src/Main.mjs:1:77
└─ App_Step$$ as db, src/Step.mjs:1:31
   └─ all:App_Steps as member, latelink.config.mjs:1:134
      └─ App_Main$ (see above) as steps, src/Main.mjs:1:52
`,
  );
  assert.match(
    (await latelink(shop, 'why', 'all:App_Steps')).stdout,
    /^all:App_Steps is needed by\n└─ App_Main\$ as steps/,
  );
});

test('why tells an entry from a code that the graph lacks', async () => {
  const [entry, typo] = [await latelink(shop, 'why', 'App_Session$'), await latelink(shop, 'why', 'App_Stpe$$')];
  assert.deepEqual(
    [entry.status, entry.stdout],
    [0, 'No module needs App_Session$; only the composition root can ask for it\n'],
  );
  assert.deepEqual(
    [typo.status, typo.stderr],
    [1, "error No module needs 'App_Stpe$$'\n  Did you mean 'App_Step$$'?\n"],
  );
});

test('the graph shows every kind of link, and modules of every name and format', async () => {
  const folder = project({
    'latelink.config.mjs': `import { http } from 'latelink/fastify';
      ${config(".use(http).addNamespaceRoot('Data_', './data', '.json').addNamespaceRoot('Old_', './old', '.cjs')")}`,
    'src/Main.mjs': needing({
      printer: '~App_pdf-printer$',
      job: 'inScope:App_order.job$',
      report: 'construct:Old_Report$$',
      mount: 'Latelink_Fastify$',
    }),
    'src/pdf-printer.mjs': plain,
    'src/order.job.mjs': plain + scoped,
    'old/Report.cjs':
      "module.exports = (deps) => deps;\nmodule.exports.__deps__ = { settings: 'Data_Settings__default' };",
    'data/Settings.json': {},
  });
  const [tree, json] = await Promise.all(
    ['tree', 'json'].map((format) => latelink(folder, 'graph', 'App_Main$', '--format', format)),
  );
  assert.equal(
    tree.stdout + tree.stderr,
    `\
App_Main$
├─ printer: ~App_pdf-printer$
├─ job: inScope:App_order.job$ (scoped)
├─ report: construct:Old_Report$$
│  └─ settings: Data_Settings__default
└─ mount: Latelink_Fastify$ (provided)
`,
  );
  assert.deepEqual(
    JSON.parse(json.stdout).nodes[0].deps.map(({ kind, lazy }) => `${kind} ${lazy}`),
    ['resolver true', 'inScope false', 'construct false', 'undefined false'],
  );
});
