import assert from 'node:assert/strict';
import { test } from 'node:test';
import { latelink, needing, plain, problemsIn, project } from '../../support/cli.mjs';

const shop = project({
  'src/Base.mjs': `export default class {
    static __deps__ = ['App_Store$', 'lazy:all:App_Handler_*$'];
    static __link__ = { start: 'run' };
    constructor(store, handlers) { Object.assign(this, { store, handlers }); }
  }`,
  'src/Orders.mjs':
    "import Base from './Base.mjs';\nexport class Orders extends Base { run() {} }\nexport default Orders;",
  'src/Tools.mjs': "export const __deps__ = { Clock: ['node:os'] };\nexport const Clock = (os) => ({ os });",
  'src/index.mjs': "export { default as Orders } from './Orders.mjs';",
  'src/Store.mjs': plain,
  'src/Handler/All.mjs': needing({ others: 'all:App_Handler_*$' }),
  'src/Handler/Pay.mjs': plain,
  'src/Handler/Pay.test.mjs': plain,
});

test('the graph has dependencies by position, inherited statics, and the members of patterns', async () => {
  const { stdout, status } = await latelink(shop, 'graph');
  assert.equal(status, 0);
  assert.equal(
    stdout,
    `\
App_Orders$
├─ 0: App_Store$
└─ 1: lazy:all:App_Handler_*$
   ├─ App_Handler_All$
   │  └─ others: all:App_Handler_*$
   │     └─ App_Handler_Pay$
   └─ App_Handler_Pay$
App_Tools__Clock$
└─ 0: node:os
App_index
`,
  );
});

test('why names the position of an argument, and the place where a base class declares it', async () => {
  const [store, pattern] = await Promise.all(
    ['App_Store$', 'all:App_Handler_*$'].map((code) => latelink(shop, 'why', code)),
  );
  assert.equal(store.stdout, 'App_Store$ is needed by\n└─ App_Orders$ as argument 0, src/Base.mjs:2:24\n');
  assert.match(pattern.stdout, /App_Orders\$ as lazy:argument 1[^]*App_Handler_All\$ as others/);
});

test('an entry of an array that cannot be read is named, and moves no later entry to another parameter', async () => {
  const taking = (codes) => `export const __deps__ = [${codes}];\nexport default (a, b, c) => [a, b, c];`;
  const folder = project({
    'src/Entry.mjs': taking("'node:os', process.env.CODE, 'node:fs'"),
    'src/Spread.mjs': taking("'node:os', ...process.argv, 'node:fs'"),
  });
  const { nodes } = JSON.parse((await latelink(folder, 'graph', '--format', 'json')).stdout);
  assert.deepEqual(
    nodes.flatMap(({ deps }) => deps.map(({ name, to }) => `${name} ${to}`)),
    ['0 node:os', '0 node:os'],
  );
  assert.deepEqual(
    (await problemsIn(folder)).map(({ code, column }) => `${code} ${column}`),
    ['W_UNREADABLE 37', 'W_UNREADABLE 37'],
  );
});
