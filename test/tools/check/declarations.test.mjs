// Arrays, statics and patterns, as check reads them from the source.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { config, needing, placed, plain, project } from '../../support/cli.mjs';
import { checkAndUse, errorsAreCertain, listedIn, mended, problemsOf } from './support.mjs';

const BODY = 'constructor(...all) { this.all = all; }';
const BASE = "import Base from '../lib/base.mjs';";
const files = { 'lib/base.mjs': `export default class { static __deps__ = ['node:os']; ${BODY} }` };

// D stands for the declaration.
const STATICS = [
  `export default class { static __deps__ = D; ${BODY} }`,
  `const list = D;\nexport default class { static get __deps__() { return list; } ${BODY} }`,
  `export default class { static { this.__deps__ = D; } ${BODY} }`,
  `export default class Made { ${BODY} }\nMade.__deps__ = D;`,
  'const make = (...all) => all;\nmake.__deps__ = D;\nexport default make;',
  `export default class Made { ${BODY} }\nObject.assign(Made, { __deps__: D });`,
  `export default class Made { ${BODY} }\nObject.defineProperty(Made, '__deps__', { value: D });`,
  `const field = (to, key, value) => (to[key] = value);\nexport default class Made { ${BODY} }\nfield(Made, '__deps__', D);`,
  `class Base { ${BODY} }\nexport default class Made extends Base {}\nMade.__link__ = {};\nBase.__deps__ = D;`,
  `class Base { static __deps__ = D; ${BODY} }\nconst Mixed = (Below) => class extends Below {};\nexport default class extends Mixed(Base) {}`,
  `${BASE}\nexport default class extends Base { static __deps__ = [...Base.__deps__, ...D]; }`,
  `${BASE}\nexport default class extends Base { static __deps__ = [...super.__deps__, ...D]; }`,
];

test('a static __deps__ is checked however it is written', () =>
  errorsAreCertain(
    STATICS.flatMap((form) => [
      ['', form.replace(/\bD\b/, "['node:path']")],
      ['E_NOT_FOUND', form.replace(/\bD\b/, "['node:path', 'App_Gone']")],
    ]),
    files,
  ));

test('a static that may change, or that the module overrules, is said to be so', () =>
  errorsAreCertain(
    [
      ['W_UNREADABLE', `export default class Made { static __deps__ = []; ${BODY} }\nMade.__deps__.push('node:os');`],
      ['W_UNREADABLE', `export default class Made { ${BODY} }\nif (process.pid) Made.__deps__ = ['node:os'];`],
      [
        'W_UNREADABLE',
        "export default function make(os) { return [os.EOL]; }\nconst wire = (made) => { made.__deps__ = ['node:os']; };\nwire(make);",
      ],
      [
        'W_UNREADABLE',
        "export const __deps__ = [...String('node:os').split(), 'node:path'];\nexport default (a, b) => [a.EOL, b.sep];",
      ],
      [
        'W_UNUSED',
        `export const __deps__ = ['node:os'];\nexport default class { static __deps__ = ['App_Gone']; ${BODY} }`,
      ],
      ['W_UNEXPORTED', "export default class { __deps__ = ['node:os']; constructor(os) { os.EOL.length; } }"],
      ['', `${BASE}\nexport default class extends Base { constructor() { super(); } }`],
      ['E_NO_METHOD', "export default class { static __link__ = { init: 'open' }; }"],
    ],
    files,
  ));

test('a __link__ that drops options of an inherited one is said to do so', () =>
  errorsAreCertain(
    [
      [
        'W_UNUSED',
        `${BASE}\nexport const __link__ = { default: { freeze: false } };\nexport default class extends Base {}`,
      ],
      ['W_UNUSED', `${BASE}\nexport default class extends Base { static __link__ = { freeze: false }; }`],
      ['', `${BASE}\nexport default class extends Base { static __link__ = { ...super.__link__, freeze: false }; }`],
      ['', `${BASE}\nexport default class extends Base { static __link__ = { dispose: false }; }`],
      ['', `${BASE}\nexport default class extends Base {}`],
    ],
    { 'lib/base.mjs': "export default class { static __link__ = { dispose: 'close' }; close() {} }" },
  ));

test('a static that one module gives to an imported class serves only its own export', async () => {
  const giving = "import Plain from './Plain.mjs';\nPlain.__deps__ = ['App_Gone$'];\nexport default Plain;";
  const problems = await listedIn(
    project({ 'src/Plain.mjs': `export default class { ${BODY} }`, 'src/Wired.mjs': giving }),
  );
  assert.deepEqual(placed(problems), ['E_NOT_FOUND src/Wired.mjs:2:19']);
});

test('a bad entry of an array or a static is pointed at', async () => {
  const problems = await listedIn(
    project({
      'src/A.mjs': "export const __deps__ = ['node:os', 1];\nexport default (...all) => all;",
      'src/B.mjs': "export const __deps__ = { default: { os: 'node:os', db: Map } };\nexport default (all) => all;",
      'src/C.mjs': "export default class { static __deps__ = ['node:os', , 'node:fs']; }",
      'src/D.mjs': 'export default class { static __link__ = { scopd: true }; }',
    }),
  );
  assert.deepEqual(
    placed(problems),
    ['A.mjs:1:37', 'B.mjs:1:57', 'C.mjs:1:42', 'D.mjs:1:44'].map((place) => `E_DESCRIPTOR src/${place}`),
  );
  assert.match(problems[0].message, /__deps__\[1\]/);
  assert.equal(problems[3].hint, "Did you mean 'scoped'?");
});

test('a pattern with no match is a warning, and a fault of a member is shown in that member', async () => {
  const problems = await listedIn(
    project({
      'src/Main.mjs': needing({ some: 'all:App_Handler_*$', none: 'all:App_Handlr_*$' }),
      'src/Handler/Good.mjs': plain,
      'src/Handler/Helpers.mjs': 'export const help = 1;',
    }),
  );
  assert.deepEqual(placed(problems), ['E_NO_EXPORT src/Handler/Helpers.mjs:1:1', 'W_ABSENT src/Main.mjs:1:61']);
});

test('a code that is spelt after a file with an underscore is told of that file', async () => {
  const folder = project({ 'src/Main.mjs': needing({ a: 'App_shop_price_list$' }), 'src/shop/price_list.mjs': plain });
  assert.match((await problemsOf(folder))[0].hint, /^There is src\/shop\/price_list.mjs.*Write '-'/);
});

test('a provider that an alias overrules is a warning in the configuration', async () => {
  const settings = config(".provide('App_Old$', { value: 1 }).alias('App_Old', 'App_Main')");
  const problems = await listedIn(project({ 'latelink.config.mjs': settings, 'src/Main.mjs': plain }));
  assert.deepEqual(
    problems.map(({ code, file, hint }) => [code, file, hint]),
    [['W_UNUSED', 'latelink.config.mjs', 'Remove one, or call alias() first']],
  );
});

test('a project without a package.json takes its loader from the one above, and its bundler only for a page', async () => {
  const part = (name) => ({
    [`${name}/latelink.config.mjs`]: config('', '.ts'),
    [`${name}/src/Main.ts`]: "import './styled.mjs';\nenum Colour { Red }\nexport default class {}",
    [`${name}/src/styled.mjs`]: "import './main.css';",
    [`${name}/src/main.css`]: '',
  });
  const folder = project({
    'package.json': { type: 'module', devDependencies: { tsx: '*', vite: '*' } },
    ...part('server'),
    ...part('page'),
    'page/index.html': '',
  });
  assert.deepEqual(placed(await listedIn(`${folder}/server`)), ['E_LOAD src/styled.mjs:1:8']);
  assert.deepEqual(await listedIn(`${folder}/page`), []);
});

test('a fix edits a static in its place, and never a list that others share', async () => {
  const [write, takes] = ['use() { this.n = 1; }', 'constructor({ os, store }) { os.EOL; store.size; }'];
  const shared = "import Base, { LINK } from '../lib/shared.mjs';\n";
  const around = {
    'src/Store.mjs': plain,
    'lib/shared.mjs': `export const LINK = { default: {} };
      export default class { static __deps__ = { os: 'node:os' }; static __link__ = {}; }`,
  };
  const outcomes = await checkAndUse(
    [
      ['E_UNDECLARED', `export default class { static __deps__ = { os: 'node:os' }; ${takes} }`],
      ['W_FROZEN', `export default class { static __link__ = { freeze: true }; ${write} }`],
      ['W_UNEXPORTED', "export default class { __deps__ = ['node:os']; constructor(os) { os.EOL.length; } }"],
      [
        'E_UNDECLARED',
        `${shared}export default class extends Base { constructor({ store }) { super(); store.size; } }`,
      ],
      ['W_FROZEN', `${shared}export default class extends Base { ${write} }`],
      ['W_FROZEN', `${shared}export const __link__ = LINK;\nexport default class { ${write} }`],
      [
        'E_UNDECLARED',
        "export const __deps__ = { a: 'node:os', b: 'node:os' };\nexport default (a, b) => [a, b.EOL];\nexport const other = ({ a }) => [a];",
      ],
    ],
    around,
  );
  const problems = outcomes.map(({ problems: [problem] }) => problem);
  assert.deepEqual(
    problems.slice(3).map(({ fix }) => fix),
    Array(4).fill(undefined),
  );
  await errorsAreCertain(
    problems.slice(0, 3).map((problem) => ['', mended(problem)]),
    around,
  );
});
