import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { checkout } from '../../support/files.mjs';
import { config, filed, latelink, needing, placed, plain, problemsIn, project, scoped } from '../../support/cli.mjs';

test('the examples have no problems', async () => {
  for (const name of ['job-service', 'word-count']) {
    const { status, stdout } = await latelink(join(checkout, 'examples', name), 'check', '--strict');
    assert.match(stdout, /^✔ No problems in \d+ modules\n$/);
    assert.equal(status, 0);
  }
});

test('a problem is printed with its place, its line, its chain and a fix', async () => {
  const folder = project({
    'src/Main.mjs': needing({ checkout: 'App_Checkout$' }),
    'src/Checkout.mjs':
      "export const __deps__ = {\n\tusers: 'App_Servce_User$',\n};\nexport default ({ users }) => users;\n",
    'src/Service/User.mjs': plain,
  });
  assert.deepEqual(await latelink(folder, 'check'), {
    status: 1,
    signal: null,
    stderr: '',
    stdout: `\
src/Checkout.mjs:2:9 error E_NOT_FOUND Cannot find module 'App_Servce_User' at src/Servce/User.mjs
  2 │  users: 'App_Servce_User$',
    │         ^^^^^^^^^^^^^^^^^^
  chain: App_Main$ → App_Checkout$ → App_Servce_User$
  fix: Did you mean 'App_Service_User'?

✖ 1 error in 3 modules
`,
  });
  assert.deepEqual(await problemsIn(join(folder, 'src/Service')), [
    {
      severity: 'error',
      code: 'E_NOT_FOUND',
      message: "Cannot find module 'App_Servce_User' at ../Servce/User.mjs",
      file: '../Checkout.mjs',
      line: 2,
      column: 9,
      hint: "Did you mean 'App_Service_User'?",
    },
  ]);
});

test('one pass finds every fault, each once and with a fix, and runs no module', async () => {
  const faults = [
    ['App_Nowhere$', 'E_NOT_FOUND', /Create src\/Nowhere.mjs/],
    ['lazy:App_Postponed$', 'E_NOT_FOUND', /Create/],
    ['App_Old$', 'E_NOT_FOUND', /There is Old.js, but the root takes '.mjs'/],
    ['node:nothing', 'E_NOT_FOUND', /no such built-in/],
    ['npm:left-out', 'E_NOT_FOUND', /Install/],
    ['App_math', 'E_CASE', /App_Math/],
    ['Ap_Math', 'E_NO_ROOT', /App_/],
    ['Http_Request$', 'E_NO_ROOT', /use\(http\)/],
    ['App_Math__summ', 'E_NO_EXPORT', /'sum'/],
    ['node:fs__readFiel', 'E_NO_EXPORT', /'readFile'/],
    ['App_Math__PI$', 'E_BUILD', /as it is/],
    ['App_Math__sum$_wrapLgo', 'E_WRAPPER', /wrapLog/],
    ['App Math', 'E_SYNTAX', /A code is/],
  ];
  const folder = project({
    'src/Main.mjs': `export const __deps__ = {\n${faults.map(([code], index) => `  '${1000 + index}x': '${code}',\n`).join('')}};
      export default (deps) => deps;
      process.getBuiltinModule('node:fs').writeFileSync('ran', '');`,
    'src/Twice.mjs': needing({ a: 'App_Main$', b: 'App_Main$$' }),
    'src/Math.mjs': 'export const PI = 3, sum = () => 0, wrapLog = (value) => value;',
    'src/Old.js': plain,
  });
  const problems = await problemsIn(folder);
  assert.deepEqual(
    placed(problems),
    faults.map(([, code], index) => `${code} src/Main.mjs:${index + 2}:12`),
  );
  faults.forEach(([, , hint], index) => assert.match(problems[index].hint, hint));
  assert.equal(existsSync(join(folder, 'ran')), false);
});

test('a fault of a module is reported in that module', async () => {
  const problems = await problemsIn(
    project({
      'src/Main.mjs': needing({
        a: 'App_Mixed$',
        b: 'App_Option$',
        c: 'App_Then',
        d: 'App_Then$',
        e: 'App_Stray$',
        f: 'App_Shape$',
      }),
      'src/Mixed.mjs': `${plain}export const __deps__ = { a: 'App_A$', default: {} };`,
      'src/Option.mjs': `${plain}export const __link__ = { default: { dispoze: 'close' } };`,
      'src/Shape.mjs': `${plain}export const __link__ = [];`,
      'src/Stray.mjs': `${plain}export const __link__ = { Factory: {} };`,
      'src/Then.mjs': `${plain}export function then() {}`,
    }),
  );
  assert.deepEqual(placed(problems), [
    'E_DESCRIPTOR src/Mixed.mjs:2:14',
    'E_DESCRIPTOR src/Option.mjs:2:38',
    'E_DESCRIPTOR src/Shape.mjs:2:14',
    'E_DESCRIPTOR src/Stray.mjs:2:27',
    'E_THENABLE src/Then.mjs:2:17',
  ]);
  assert.equal(problems[1].hint, "Did you mean 'dispose'?");
});

test('a cycle that nothing leads to is found, and lazy: breaks one', async () => {
  const problems = await problemsIn(
    project({
      'src/A.mjs': needing({ b: 'App_B$' }),
      'src/B.mjs': needing({ a: 'App_A$' }),
      'src/C.mjs': needing({ d: 'App_D$' }),
      'src/D.mjs': needing({ c: 'lazy:App_C$' }),
    }),
  );
  assert.deepEqual(
    problems.map(({ file, message }) => [file, message]),
    [['src/B.mjs', 'Cyclic dependency detected: App_A$ → App_B$ → App_A$']],
  );
});

test('a singleton that reaches something scoped is blamed, behind lazy: too', async () => {
  const folder = project({
    'src/Main.mjs': needing({ eager: 'App_Eager$', late: 'App_Late$' }),
    'src/Eager.mjs': needing({ step: 'App_Step$$' }),
    'src/Step.mjs': needing({ session: 'App_Session$' }),
    'src/Late.mjs': needing({ step: 'App_LateStep$$' }),
    'src/LateStep.mjs': needing({ session: 'lazy:App_Session$' }),
    'src/Request.mjs': needing({ step: 'App_Inner$$' }, scoped),
    'src/Inner.mjs': needing({ session: 'lazy:App_Session$' }),
    'src/Controller.mjs': needing({ session: 'App_Session$' }),
    'src/Session.mjs': plain + scoped,
  });
  const problems = await problemsIn(folder);
  assert.deepEqual(filed(problems), [
    'E_LIFETIME src/Eager.mjs',
    'E_LIFETIME src/Late.mjs',
    'W_LIFETIME src/Controller.mjs',
  ]);
  assert.equal(problems[1].message, "Singleton 'App_Late$' cannot reach 'App_Session$', which is scoped");
  const errorsOf = async (code) =>
    filed((await problemsIn(folder, code)).filter(({ severity }) => severity === 'error'));
  assert.deepEqual(await errorsOf('App_Controller$'), ['E_LIFETIME src/Controller.mjs']);
  assert.deepEqual(await errorsOf('App_Controller$$'), []);
});

test('what a constructor takes is held against what is declared', async () => {
  const withDeps = (source) => `export const __deps__ = { default: { users: 'App_Users$' } };\n${source}`;
  const problems = await problemsIn(
    project({
      'src/Users.mjs': plain,
      'src/a/Typo.mjs': withDeps('export default class { constructor({ usres }) { this.users = usres; } }'),
      'src/b/Body.mjs': withDeps(
        'export default function (deps) { const { users, clock } = deps; return [users, clock, deps.extra]; }',
      ),
      'src/c/Forgotten.mjs': 'export default ({ users }) => users;',
      'src/d/Ignored.mjs': withDeps('export default () => ({ users: 1 }).users;'),
      'src/e/Idle.mjs': withDeps('export default ({ users }) => 1;'),
      'src/f/Stray.mjs':
        "export const __deps__ = { Factroy: { users: 'App_Users$' } };\nexport const Factory = () => 1;",
      'src/fine/Default.mjs': withDeps('export default ({ users, limit = 5 } = {}) => [users, limit];'),
      'src/fine/Effect.mjs': withDeps('export default ({ users: _users }) => 1;'),
      'src/fine/Rest.mjs': withDeps('export default ({ ...all }) => all;'),
      'src/fine/Member.mjs': withDeps('export default (deps) => deps.users;'),
      'src/fine/Spread.mjs': withDeps('export default (...args) => args;'),
      'src/fine/Nested.mjs': withDeps('export default ({ users: { find } }) => find;'),
      'src/fine/Heir.mjs': withDeps(
        'class Base { constructor({ users }) { this.users = users; } }\nexport default class extends Base {}',
      ),
      'src/fine/Flat.mjs':
        "export const __deps__ = { a: 'App_Users$', b: 'App_Users$' };\nexport default ({ a }) => a;\nexport const Other = ({ b }) => b;",
      'src/fine/Named.mjs':
        "export const __deps__ = { a: 'App_Users$' };\nexport const make = ({ a }) => a, help = (text) => text;",
    }),
  );
  assert.deepEqual(placed(problems), [
    'E_UNDECLARED src/a/Typo.mjs:2:38',
    'E_UNDECLARED src/b/Body.mjs:2:49',
    'W_UNDECLARED src/c/Forgotten.mjs:1:19',
    'W_UNUSED src/d/Ignored.mjs:1:38',
    'W_UNUSED src/e/Idle.mjs:1:38',
    'W_UNUSED src/f/Stray.mjs:1:27',
  ]);
  assert.deepEqual(
    [problems[0].hint, problems[5].hint],
    ["__deps__ has 'users': spell both alike", "Did you mean 'Factory'?"],
  );
});

test('a lifecycle method that the class lacks is found, where its methods can be known', async () => {
  const closing = (source) => `export const __link__ = { default: { dispose: 'close' } };\n${source}`;
  const problems = await problemsIn(
    project({
      'src/Typo.mjs': closing(
        'export default class { static close() {} #close() {} clsoe() { return this; } [Symbol.iterator]() {} }',
      ),
      'src/Field.mjs': closing('export default class { constructor() { this.close = () => {}; } }'),
      'src/Heir.mjs': closing('class Base { close() {} }\nexport default class extends Base {}'),
      'src/Foreign.mjs': closing("import { Server } from 'node:net';\nexport default class extends Server {}"),
      'src/Mixin.mjs': closing('export default class { constructor() { Object.assign(this, globalThis.mixin); } }'),
      'src/Swap.mjs': closing('export default class { constructor() { return { close() {} }; } }'),
    }),
  );
  assert.deepEqual(
    problems.map(({ code, file, hint }) => [code, file, hint]),
    [['E_NO_METHOD', 'src/Typo.mjs', "Did you mean 'clsoe'?"]],
  );
});

test('what links but is unlikely to be meant is a warning, which fails only under --strict', async () => {
  const folder = project({
    'latelink.config.mjs': config(
      ".contribute('App_Handlers', 'App_Db$').alias('App_Port', 'App_Db').provide('App_Clock$', { value: 1 })",
    ),
    'src/Main.mjs': `import './Helper.mjs';\n${needing({
      a: 'App_Db$',
      b: 'App_Db$_log',
      c: 'optional:App_Cahce$',
      d: 'all:App_Handler',
      e: 'optional:App_Mailer$',
      f: 'all:App_Unused',
      g: 'App_Clock$',
    })}`,
    'src/Db.mjs': `${plain}export const log = (value) => value;`,
    'src/Cache.mjs': plain,
    'src/Clock.mjs': plain,
    'src/Helper.mjs': plain,
    'src/Port.mjs': plain,
    'src/user_store.mjs': needing({}),
    'src/main.test.mjs': 'not even JavaScript',
  });
  const expected = [
    'W_DUPLICATE src/Main.mjs',
    'W_ABSENT src/Main.mjs',
    'W_ABSENT src/Main.mjs',
    'W_UNREACHABLE src/user_store.mjs',
  ];
  assert.deepEqual(filed(await problemsIn(folder)), expected);
  assert.deepEqual(filed(await problemsIn(folder, 'App_Main$')), ['W_UNREACHABLE src/Cache.mjs', ...expected]);
  const [lenient, strict] = [await latelink(folder, 'check'), await latelink(folder, 'check', '--strict')];
  assert.deepEqual([lenient.status, strict.status], [0, 1]);
  assert.match(lenient.stdout, /\n! 4 warnings in 6 modules\n$/);
});

test("the configuration's aliases, hooks, providers and wrappers count, and its own mistakes point into it", async () => {
  const problems = await problemsIn(
    project({
      'latelink.config.mjs': config(`
      .alias('App_Mailer', 'App_Smtp')
      .addPreprocess((id) => { if (id.moduleName === 'App_Banned') throw new Error('banned'); return { ...id, moduleName: id.moduleName.replace('Old', 'Smtp') }; })
      .addWrapper('trace', (value) => value)
      .provide('App_Url$', { value: 'x' })
      .provide('App_Pool$', { factory: () => 1, deps: { a: 'App_Gone$', b: 'App_' + 'Lost$' } })
      .contribute('App_Steps', "App_Missing$")
      .contribute('App_Loop', 'App_Smtp$', { before: 'App_Url$' }).contribute('App_Loop', 'App_Url$', { before: 'App_Smtp$' })`),
      'src/Main.mjs': needing({
        a: 'App_Mailer$$_trace',
        b: 'App_Old$',
        c: 'App_Url$',
        d: 'App_Banned$',
        e: 'all:App_Loop',
      }),
      'src/Smtp.mjs': plain,
    }),
  );
  assert.deepEqual(placed(problems), [
    ...['1:1', '6:60', '7:32'].map((place) => `E_NOT_FOUND latelink.config.mjs:${place}`),
    'E_CYCLE latelink.config.mjs:8:19',
    'E_HOOK src/Main.mjs:1:85',
  ]);
});

test('a wrong code on the command line is a problem with no place', async () => {
  const [problem] = await problemsIn(project({ 'src/Main.mjs': plain }), 'App_Mian$');
  assert.deepEqual(
    [problem.file, problem.line, problem.column, problem.hint],
    [null, null, null, "Did you mean 'App_Main'?"],
  );
});

test('a chain over the depth limit is one problem, and the stack holds', async () => {
  const chain = Array.from({ length: 2010 }, (_, index) => [
    `src/M${index}.mjs`,
    needing(index < 2009 ? { next: `App_M${index + 1}$` } : {}),
  ]);
  const { stdout } = await latelink(project(Object.fromEntries(chain)), 'check');
  assert.match(
    stdout,
    /^src\/M1999.mjs:1:33 error E_LIMIT[^]*App_M3\$ → … 1993 more … → App_M1997\$[^]*✖ 1 error in 2010 modules\n$/,
  );
});

test('a forgotten $, export or pair of braces, and a mistyped collection, are each one warning with their fix', async () => {
  const problems = await problemsIn(
    project({
      'latelink.config.mjs': config(
        ".contribute('App_Steps', 'App_Db$').contribute('App_Stesp', 'App_Db$$').contribute('App_Other', 'App_Db$')",
      ),
      'src/Db.mjs': plain,
      'src/a/Bare.mjs': needing({ db: 'App_Db', steps: 'all:App_Steps' }),
      'src/a/Meant.mjs': "export const __deps__ = { db: 'App_Db' };\nexport default ({ db }) => new db.default();",
      'src/b/Hidden.mjs': "const __deps__ = { db: 'App_Db$' };\nexport default ({ db }) => db;",
      'src/b/Shown.mjs': "const __deps__ = { db: 'App_Db$' };\nexport { __deps__ };\nexport default ({ db }) => db;",
      'src/c/Positional.mjs': "export const __deps__ = { db: 'App_Db$' };\nexport default (db) => db.query();",
    }),
  );
  assert.deepEqual(
    problems.map(({ code, file, hint }) => [code, file, hint]),
    [
      ['W_ABSENT', 'latelink.config.mjs', "Did you mean 'App_Steps'?"],
      [
        'W_NO_MARKER',
        'src/a/Bare.mjs',
        "Write 'App_Db$' to build it, or 'App_Db__default' for the class or function itself",
      ],
      ['W_UNEXPORTED', 'src/b/Hidden.mjs', "Write 'export const __deps__'"],
      ['W_UNUSED', 'src/c/Positional.mjs', 'Dependencies come as one object: write ({ db })'],
    ],
  );
});

test('a mistyped wrapper is one problem, not also a second singleton', async () => {
  const folder = project({
    'src/Db.mjs': `${plain}export const timed = (db) => db;`,
    'src/Main.mjs': needing({ a: 'App_Db$_timde', b: 'App_Db$_timed' }),
  });
  assert.deepEqual(filed(await problemsIn(folder)), ['E_WRAPPER src/Main.mjs']);
});
