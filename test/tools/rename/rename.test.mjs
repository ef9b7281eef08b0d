import assert from 'node:assert/strict';
import { chmodSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { planRename } from '../../../src/tools/rename/plan.mjs';
import { config, latelink, needing, plain } from '../../support/cli.mjs';
import { writeTree } from '../../support/files.mjs';
import { codesIn, copyOf, project, rename, roundTrip, treeOf } from './renaming.mjs';

test('a module is renamed in every form of code and import, and no other byte changes', async () => {
  const [U, P] = ['«App_User|App_Auth_sign-in.v2»', '«User|Auth/sign-in.v2»'];
  const notes = await roundTrip('App_User', 'App_Auth_sign-in.v2', {
    'latelink.config.mjs': config(`.alias('App_I', '${U}').contribute('App_User', "${U}$", { after: '${U}$$' })`),
    'package.json': `{"main": "src/${P}.mjs", "imports": {"#s/*": "./src/*"}, "scripts": {"a": "latelink run '${U}$'"}}`,
    [`src/${P}.mjs`]: `\uFEFF/* 😀 */ import '«.|..»/Users.mjs';\r\nnew URL('«.|..»/a%20b.txt', import.meta.url);\r
      /** @import { X } from '«..|../..»/types.js' */ import(\`«.|..»/User/\${name}.mjs\`); import 'node:fs';${plain}`,
    [`src/${P}.d.mts`]: 'export default class {}',
    'src/Users.mjs': `import { USER } from '../names.mjs'; const NS = 'App';
      export const __deps__ = { a: 'lazy:optional:${U}__default', b: 'all:App_User', c: 'App_User_Card$', d: USER,
        e: \`\${NS}_«User|Auth_sign-in.v2»$\` }; export default (deps) => deps;`,
    'names.mjs': `export const USER = '${U}';`,
    'src/User/Card.mjs': `import '../${P}.mjs?v=1'; import '#s/${P}.mjs'; /** @param {DepsOf<'${U}'>} a */${plain}`,
    'test/a.test.ts': `vi.mock('../src/${P}'); type A = import('../src/${P}.mjs').default; c.get('~${U}$_w'); fs.read('./User.mjs');`,
    'index.html': `<script src="./src/${P}.mjs"></script><script>container.get('${U}')</script>`,
  });
  assert.deepEqual(
    notes.filter((note) => !note.includes('computed')),
    ["latelink.config.mjs: 'App_User' is still written here"],
  );
});

test('a folder moves with all that it holds, also into itself', async () => {
  for (const [to, path, up] of [
    ['App_Member_', 'Member', '..'],
    ['App_User_Core_', 'User/Core', '../..'],
  ]) {
    const [U, P] = [`«App_User_|${to}»`, `«User|${path}»`];
    await roundTrip('App_User_', to, {
      'latelink.config.mjs': config(".provide('App_User_Id$', { value: 1 })"),
      'src/User.mjs': needing({ a: `${U}Card$`, b: `optional:${U}Gone$`, c: 'App_User_Id$' }),
      [`src/${P}/Card.mjs`]: `import './Deep/index.js'; import '«..|${up}»/User.mjs'; ${plain}`,
      [`src/${P}/Deep/index.js`]: '',
      [`src/${P}/.hidden`]: 'App',
      'main.cjs': `require('./src/${P}/Deep'); container.get('App_User$');`,
    });
  }
});

test('an export is renamed where it is declared, described, imported and named', async () => {
  const F = '«Factory|Maker»';
  const notes = await roundTrip('App_User__Factory', 'App_User__Maker', {
    'latelink.config.mjs': config(".alias('App_I', 'App_User')"),
    'src/User.mjs': `export const __deps__ = { ${F}: { Factory: 'App_Plain$' } }, __link__ = { '${F}': {} };
      export class ${F} { static Factory = ${F}; } export { ${F} as Other };
      /** @returns {{ Factory: ${F}, b: B.Factory }} A Factory. */
      export default () => ({ «Factory|Factory: Maker», a: ${F}.Factory, b(Factory) { return Factory; } });
      { const Factory = 1; log(Factory); }`,
    'src/Plain.mjs': 'export const Factory = 1; export default 1;',
    'src/All.mjs': "export * from './User.mjs';",
    'src/Main.mjs': needing(
      {
        a: `App_User__${F}$`,
        b: `App_I__${F}`,
        c: `App_All__${F}`,
        d: 'App_Plain__Factory',
        e: `App_User$_${F}`,
        user: 'App_User',
      },
      'const made = (deps) => deps.user.Factory;',
    ),
    'main.ts': `import { «Factory|Maker as Factory» } from './src/All.mjs'; export { ${F} as G } from './src/User.mjs';
      import * as all from './src/User.mjs'; let a: all.${F} = all.${F}, b: import('./src/User.mjs').${F};
      async function f() { const { «Factory|Maker: Factory» } = await import('./src/User.mjs'); }`,
  });
  assert.deepEqual(notes, ["src/Main.mjs: 'Factory' may be the export"]);
});

test('exports are renamed in TypeScript and in CommonJS, and keys in 1.x signatures', async () => {
  await roundTrip('App_A__make', 'App_A__build', {
    'latelink.config.mjs': config('', '.ts'),
    'package.json': '{"type": "module"}',
    'src/A.ts': 'export const «make|build»: () => 1 = () => 1; let b: typeof «make|build»; interface I { make: 1 }',
  });
  await roundTrip('App_A__make', 'App_A__build', {
    'latelink.config.mjs': config('', '.cjs'),
    'src/A.cjs': 'function make() {} module.exports = { «make|build: make» }; exports.«make|build» = make;',
    'main.cjs': "const a = require('./src/A.cjs'); a.«make|build»();",
  });
  await roundTrip('App_A', 'App_B', {
    'latelink.config.mjs': `import { dialect } from '${new URL('../../../src/compat/v1/node.mjs', import.meta.url)}';
      export default (c) => c.addNamespaceRoot('App_', './src', '.mjs', { dialect });`,
    'src/«A|B».mjs': plain,
    'src/Main.mjs':
      "export default ({ «App_A$|App_B$: App_A$», «App_A|App_B»$$: a, '«App_A|App_B».default': b }) => App_A$;",
  });
});

test('an export is renamed in JSX, in compiled CommonJS and as a namespace, past names that hide it', async () => {
  const C = '«Card|Tile»';
  await roundTrip('App_A__Card', 'App_A__Tile', {
    'latelink.config.mjs': config('', '.tsx'),
    'package.json': '{"type": "module"}',
    'src/A.tsx': `export function ${C}({ a = ${C} }) { return <${C} Card={a}><${C}.Head /></${C}>; }
      enum E { Card } let e: E.Card; const f = function Card() { return Card; }, g = { [${C}]: 1 };
      function h() { { var Card; } return Card; } function i() { class Card {} try {} catch (Card) {} }
      const shared = { ${C}: {} }; const all = { ...shared }; export { all as __link__ };`,
  });
  await roundTrip('App_A__Card', 'App_A__Tile', {
    'latelink.config.mjs': config('', '.cjs'),
    'src/A.cjs': `Object.defineProperty(exports, '${C}', { value: () => 1 }); exports.__deps__ = { ${C}: {} };`,
    'main.cjs': "const { «Card|Tile: Card» = 1 } = require('./src/A.cjs');",
  });
  await roundTrip('App_A__Card', 'App_A__Tile', {
    'src/A.mjs': `export * as ${C} from 'node:fs'; export const __deps__ = { Card: 'node:fs' };`,
    'broken.mjs': `get('App_A__${C}'`,
  });
});

test('an import keeps its manner, and what cannot be mended is listed', async () => {
  const notes = await roundTrip('App_Db_index', 'App_Store_index', {
    'latelink.config.mjs': config('', '.ts'),
    'package.json': '{"type": "module", "imports": {"#db/*": "./src/Db/*"}}',
    'src/«Db|Store»/index.ts': `import '../../src/100%.js'; ${plain}`,
    'src/Main.ts': `const DB = 'App_Db'; export const __deps__ = { db: DB + '_index$' }; export default (deps) => deps;`,
    'main.ts': `import './src/«Db|Store»'; import '#db/index.ts'; import '@/Db/index'; import a = require('./src/«Db|Store»/index.js');
      require.resolve('./src/«Db|Store»/index'); t.mock.module('./src/«Db|Store»/index.ts'); import('./src/' + name);`,
  });
  assert.deepEqual(notes, [
    "main.ts: '#db/index.ts' would no longer lead to src/Db/index.ts",
    "main.ts: '@/Db/index' may name what is moved",
    'main.ts: a path is computed here, and may name what is moved',
    "package.json: './src/Db/*' may name what is moved",
    "src/Main.ts: 'App_Db_index$' is joined from pieces",
  ]);
});

test('a code that links, and that no source spells, is listed, and so is a file in UTF-16', async () => {
  const folder = project({
    'latelink.config.mjs': config(".alias('App_I', ['App', 'A'].join('_'))"),
    'src/A.mjs': plain,
    'wide.mjs': Buffer.from("get('App_A$')", 'utf16le'),
  });
  assert.deepEqual(await rename(folder, 'App_A', 'App_a'), [
    "latelink.config.mjs: it links 'App_A', in a way that cannot be rewritten",
    'wide.mjs: it is not UTF-8',
  ]);
  assert.deepEqual(readdirSync(join(folder, 'src')), ['a.mjs']);
});

test('what only the configuration defines is renamed without a file, in generated files too', async () => {
  await roundTrip('App_Env', 'App_Settings', {
    'latelink.config.mjs': config(".provide('«App_Env|App_Settings»$', { value: 1 })"),
    'src/Main.mjs': needing({ env: '«App_Env|App_Settings»$' }),
    'manifest.mjs': "// Generated by `latelink manifest`.\nexport default { '«App_Env|App_Settings»': 1 };",
  });
});

test('a rename that would lose a file or change a meaning is refused, and writes nothing', async () => {
  const folder = project({
    'latelink.config.mjs': config(
      ".addNamespaceRoot('App_Web_', './web', '.js').addNamespaceRoot('App_B_Card', './card', '.mjs')" +
        ".provide('App_' + 'Env$', { value: 1 }).contribute('Steps', 'App_A$').addWrapper('timed', (a) => a)",
    ),
    'src/A.mjs': `export const one = (taken) => one, two = 2; ${needing({ a: 'optional:App_Absent$', b: 'App_A$_one_timed' })}`,
    'src/All.mjs': "export * from './A.mjs'; export const own = 1;",
    'src/Bad.mjs': 'class {',
    'src/X/Card.mjs': plain,
    'src/Y/Card.mjs': plain,
  });
  symlinkSync(writeTree({}), join(folder, 'src/Out'));
  symlinkSync('X/Card.mjs', join(folder, 'src/Link.mjs'));
  const [before, codes] = [treeOf(folder), await codesIn(folder)];
  for (const [from, to, reason] of [
    ['App_A', 'App_All', /exists already/],
    ['App_X_', 'App_Y_', /Card.mjs exists already/],
    ['App_A', 'Lib_A', /none of the project's own roots/],
    ['App_A', 'App_../A', /is not the name/],
    ['App_A$', 'App_B$', /is not the name/],
    ['App_A', 'App_Out_A', /leads out of its root/],
    ['App_A', 'App_Web_A', /different kinds/],
    ['App_X_', 'App_B_', /another root/],
    ['App_', 'App_B_', /holds the root/],
    ['App_A', 'App_Env', /already provides/],
    ['App_A', 'App_Absent', /is absent now/],
    ['App_Link', 'App_Z_Link', /symbolic link/],
    ['App_X', 'App_Z', /no module/],
    ['App_Al', 'App_Z', /no module/],
    ['App_Env', 'App_A', /exists already/],
    ['all:Steps_', 'all:Other_', /is not the name/],
    ['App_Z_', 'App_W_', /no folder/],
    ['App_A', 'App_Z_', /is a module, and/],
    ['App_A', 'App_A', /both/],
    ['all:Gone', 'all:Steps', /collection 'Steps' already/],
    ['all:Gone', 'all:Other', /No source/],
    ['App_A__one', 'App_All__one', /another module/],
    ['App_Z__one', 'App_Z__two', /no module/],
    ['App_Bad__one', 'App_Bad__two', /Cannot parse/],
    ['App_All__one', 'App_All__six', /only hands on/],
    ['App_A__six', 'App_A__ten', /no export/],
    ...Object.entries({
      two: /exports 'two' already/,
      own: /All.mjs exports 'own'/,
      taken: /already uses/,
      class: /reserved/,
      default: /default export/,
      then: /'then'/,
      timed: /place of the wrapper/,
      a_b: /used as a wrapper/,
    }).map(([name, reason]) => ['App_A__one', `App_A__${name}`, reason]),
  ])
    await assert.rejects(planRename(codes, from, to), reason, `${from} ${to}`);
  assert.deepEqual(treeOf(folder), before);
});

test('a failure in the middle undoes what was written', async () => {
  const files = { 'src/A.mjs': plain, 'src/Main.mjs': needing({ a: 'App_A$' }) };
  const latin = Buffer.from("c.get('App_A$'); // \xe9", 'latin1');
  for (const more of [{ 'src/New': 'a file, where a folder is needed' }, { 'z.mjs': latin }]) {
    const folder = project({ ...files, ...more });
    const before = treeOf(folder);
    await assert.rejects(rename(folder, 'App_A', 'App_New_A'), /Cannot write/);
    assert.deepEqual(treeOf(folder), before);
  }
});

test('the command shows a dry run, keeps modes, and lists what it could not read', async () => {
  const folder = project({
    'src/A.mjs': plain,
    'main.mjs': "container.get('App_A$');\ncache.get('App_A');\nuse(`App_${name}$`); use(`App_Job_${name}$`);",
    'broken.mjs': "import './src/A.mjs'; get('App_A$'",
    'manifest.mjs': "// Generated by `latelink manifest`.\nimport './src/A.mjs';",
    Dockerfile: "CMD latelink run 'App_A$'",
  });
  chmodSync(join(folder, 'main.mjs'), 0o755);
  const before = treeOf(folder);
  const dry = await latelink(folder, 'rename', 'App_A', 'App_B', '--dry-run');
  assert.match(dry.stdout, /edit main.mjs\n {2}1 - container.get\('App_A\$'\);\n {2}1 \+ container.get\('App_B\$'\);/);
  assert.deepEqual(treeOf(folder), before);
  const { status, stdout } = await latelink(folder, 'rename', 'App_A', 'App_B');
  assert.equal(status, 0);
  assert.equal(
    stdout,
    `move src/A.mjs → src/B.mjs
edit broken.mjs
edit main.mjs
edit manifest.mjs
look broken.mjs:1:35: it does not parse: Unexpected token
look main.mjs:2:12: 'App_A' may be no code
look main.mjs:3:5: a code is computed here
look Dockerfile:1:19: 'App_A' is still written here
look manifest.mjs: generate it again
Renamed 'App_A' to 'App_B': 1 move, 3 files edited, 4 places to look at
`,
  );
  assert.equal(treeOf(folder)['broken.mjs'], "import './src/B.mjs'; get('App_B$'");
  assert.equal(statSync(join(folder, 'main.mjs')).mode & 0o777, 0o755);
  assert.equal((await latelink(folder, 'rename', 'App_B', 'App_C$')).status, 2);
});

const NAMES = ['App_A', 'App_AB', 'App_A_B', 'App_A_B_C', 'App_X_A', 'App_X_a-b'];

const anyCode = fc
  .tuple(
    fc.constantFrom('', 'lazy:', 'optional:', 'lazy:optional:'),
    fc.constantFrom(...NAMES, 'App_I'),
    fc.constantFrom('$', '$$', '__make$', '__make', '__default', '$_make', ''),
  )
  .map((parts) => parts.join(''));

const anyModule = fc.record({
  codes: fc.array(anyCode, { maxLength: 3 }),
  imported: fc.constantFrom(...NAMES),
  quote: fc.constantFrom("'", '"', '`'),
  start: fc.constantFrom('', '\uFEFF', '/* 😀 */'),
  end: fc.constantFrom('\n', '\r\n'),
});

const anyRename = fc.oneof(
  fc.tuple(fc.constantFrom(...NAMES), fc.constantFrom('App_Z', 'App_X_Z', 'App_A_B_C_z.z', 'App_X')),
  fc.tuple(fc.constantFrom('App_A_', 'App_A_B_', 'App_X_'), fc.constantFrom('App_Z_', 'App_X_Z_', 'App_A_B_Y_Z_')),
  fc.constantFrom(...NAMES).map((name) => [`${name}__make`, `${name}__build`]),
);

const fileOf = (name) => `${name.replace('App', 'src').replaceAll('_', '/')}.mjs`;

/** Every edge and import, and every problem, with `respell` applied to each identity. */
async function graphOf(folder, respell = (name) => name) {
  const { model } = await codesIn(folder);
  const nameOf = ({ id: { moduleName, exportName, life, wrappers } }) =>
    [exportName, ...wrappers].map((name) => respell(`${moduleName}__${name}`)).join() + life;
  const entries = model.modules.map(({ name }) => `${name}$`);
  const { links } = await model.analyse(entries);
  const edges = links.flatMap(({ holder, edge, node }) =>
    holder ? `${nameOf(holder)} ${edge.name} ${edge.kind} ${nameOf(node)}` : [],
  );
  const moduleAt = (path) => respell(`${model.modules.find((module) => module.path === path)?.name}__`);
  const imports = model.modules.map(
    ({ path }) => `${moduleAt(path)} ${moduleAt(model.reader.read(path).imports[0].path)}`,
  );
  return [...new Set([...edges, ...imports])].sort();
}

test('after any rename the graph is the same but for the name, and renaming back restores every file', async () => {
  const modules = fc.array(anyModule, { minLength: NAMES.length, maxLength: NAMES.length });
  const property = fc.asyncProperty(
    modules,
    fc.constantFrom(...NAMES),
    anyRename,
    async (made, aliased, [from, to]) => {
      const sources = made.map(({ codes, imported, quote, start, end }, index) => {
        const path = fileOf(NAMES[index]);
        const specifier = relative(join(path, '..'), fileOf(imported)).replace(/^(?!\.)/, './');
        const deps = codes.map((code, key) => `d${key}: ${quote}${code}${quote}`);
        const lines = [
          `${start}import { make as other } from '${specifier}';`,
          `export const __deps__ = { default: { ${deps} }, make: { ${deps.slice(1)} } };`,
          'export const make = (deps) => ({ make, other, deps });',
          'export default (deps) => deps;',
        ];
        return [path, lines.join(end)];
      });
      const folder = project({
        ...Object.fromEntries(sources),
        'latelink.config.mjs': config(`.alias('App_I', '${aliased}')`),
      });
      const before = treeOf(folder);
      const [old, next] = /_$|__/.test(from) ? [from, to] : [`${from}__`, `${to}__`];
      const respell = (name) =>
        name.startsWith(old) && name[old.length] !== '_' ? next + name.slice(old.length) : name;
      const expected = await graphOf(folder, respell);
      await rename(folder, from, to);
      const renamed = copyOf(treeOf(folder));
      assert.deepEqual(await graphOf(renamed), expected);
      await rename(renamed, to, from);
      assert.deepEqual(treeOf(renamed), before);
    },
  );
  await fc.assert(property, { seed: 16, numRuns: Number(process.env.RENAME_RUNS ?? 15) });
});
