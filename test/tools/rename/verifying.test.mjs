import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { applyRename } from '../../../src/tools/rename/apply.mjs';
import { planRename } from '../../../src/tools/rename/plan.mjs';
import { planMoves } from '../../../src/tools/rename/relocation.mjs';
import { config, needing, plain } from '../../support/cli.mjs';
import { writeTree } from '../../support/files.mjs';
import { codesIn, project, rename, roundTrip, treeOf } from './renaming.mjs';

const filesIn = (notes) => [...new Set(notes.map((note) => note.split(': ')[0]))];

test('imports through paths, imports and exports follow a module, or else their targets do', async () => {
  const P = '«Lib/User|Auth/Member»';
  const notes = await roundTrip('App_Lib_User', 'App_Auth_Member', {
    'latelink.config.mjs': config('', '.ts'),
    'package.json': `{ "name": "app", "type": "module", "exports": { "./user": "./src/${P}.ts" },
      "imports": { "#user": { "browser": "./src/${P}.ts", "default": "./src/Other.ts" }, "#*": "./src/*.ts" } }`,
    'tsconfig.json': '{ "extends": "./config/base" }',
    'config/base.json': `// Shared.\n{ "compilerOptions": { "baseUrl": "../src", "paths": { "@/*": ["*"], "@user": ["${P}"], } } }`,
    [`src/${P}.ts`]: plain,
    'src/Other.ts': `import '@/${P}.js'; import '@/${P}'; import '${P}'; import '#${P}';
      import '@user'; import '#user'; import 'app/user'; ${plain}`,
  });
  assert.deepEqual(notes, []);
});

test('a tsconfig.json that cannot be read is listed', async () => {
  for (const text of ['{ "extends": "./gone.json" }', '{ "compilerOptions": { "paths": {']) {
    const folder = project({ 'tsconfig.json': text, 'src/A.mjs': plain, 'main.mjs': "import '@a';" });
    assert.match((await rename(folder, 'App_A', 'App_B')).join(), /^tsconfig.json: its paths are not followed: /);
  }
});

test('a target with a star follows its folder, and its importers stay as they are', async () => {
  const notes = await roundTrip('App_Jobs_', 'App_Work_Tasks_', {
    'package.json': '{ "imports": { "#jobs/*": "./src/«Jobs|Work/Tasks»/*.mjs" } }',
    'jsconfig.json': '{ "compilerOptions": { "paths": { "~jobs/*": ["./src/«Jobs|Work/Tasks»/*"] } } }',
    'src/«Jobs|Work/Tasks»/Mail.mjs': plain,
    'main.mjs': "import '#jobs/Mail'; import '~jobs/Mail';",
  });
  assert.deepEqual(notes, []);
});

test('an import that the moved file would capture is spelt out, and the URL of a folder is left alone', async () => {
  const folder = project({
    'latelink.config.mjs': config('', '.js'),
    'src/Old.js': plain,
    'src/index.js': plain,
    'src/Db/index.js': plain,
    'main.cjs': "require('./src/Db'); require('./src/Db/'); fetchMock.mock('./src/Old.json');",
    'url.mjs': "new URL('src/index.js', import.meta.url); new URL('./src/', import.meta.url);",
  });
  await rename(folder, 'App_Old', 'App_Db');
  await rename(folder, 'App_index', 'App_Main');
  assert.match(treeOf(folder)['main.cjs'], /^require\('.\/src\/Db\/index.js'\); require\('.\/src\/Db\/'\);.*Old.json/);
  assert.equal(
    treeOf(folder)['url.mjs'],
    "new URL('src/Main.js', import.meta.url); new URL('./src/', import.meta.url);",
  );
});

test('any other mention of a moved path is listed and never edited, and one that still holds is not listed', async () => {
  const broken = {
    '.env': 'WORKER=src/Jobs/Mail.mjs',
    '.github/workflows/mail.yml': 'run: node ./src/Jobs/Mail.mjs',
    Dockerfile: 'CMD node /app/src/Jobs/Mail.mjs',
    'README.md': 'See **src/Jobs/Mail.mjs**.',
    'alias.mjs': "import.meta.glob('@/Jobs/*.mjs');",
    'index.html': '<script type="importmap">{ "imports": { "mail": "/src/Jobs/Mail.mjs" } }</script>',
    'joined.mjs': "fork(join(root, 'src', 'Jobs', 'Mail.mjs'));",
    'package.json': '{ "scripts": { "mail": "./src/Jobs/Mail.mjs" }, "nodemonConfig": { "watch": ["./src/Jobs"] } }',
    'run.ps1': Buffer.from('\uFEFFnode .\\src\\Jobs\\Mail.mjs', 'utf16le'),
    'src/Jobs/Card.vue': '<template><img src="../logo.png"></template>',
    'src/Jobs/Own.mjs': `const here = dirname(fileURLToPath(import.meta.url)); ${plain}`,
    'src/Jobs/Up.mjs': `read(join(import.meta.dirname, '..', '..', 'out.log')); ${plain}`,
    'test.json': '{ "include": ["src/*/*.{mjs,js}"] }',
  };
  const files = {
    ...broken,
    '.gitignore': '.next/\n',
    '.next/trace': 'src/Jobs/Mail.mjs',
    'CHANGELOG.md': 'Added src/Jobs/Mail.mjs',
    'fine.json': '{ "include": ["src/**/*.mjs", "./src", "/Jobs", "https://example.org/Jobs/1"] }',
    'src/Jobs/Mail.mjs': `read(join(import.meta.dirname, 'mail.txt')); createRequire(import.meta.url); ${plain}`,
    'src/Jobs/mail.txt': `2*x/3 /${'*'.repeat(80)}Mail${'*'.repeat(80)}/ **/*.txt`,
    'src/logo.png': '',
  };
  const folder = project(files);
  const texts = () => Object.values(treeOf(folder)).filter(Boolean).sort();
  const before = texts();
  assert.deepEqual(filesIn(await rename(folder, 'App_Jobs_', 'App_Work_Jobs_')), Object.keys(broken));
  assert.deepEqual(texts(), before);
});

test('another project is never edited, and what it takes from this one is listed', async () => {
  const namespaces = (prefix) => JSON.stringify({ latelink: { namespaces: [{ prefix, path: './src' }] } });
  const others = {
    'demo/package.json': namespaces('App_'),
    'demo/src/Main.mjs': needing({ user: 'App_User$' }),
    'plugin/package.json': namespaces('Plugin_'),
    'plugin/src/Main.mjs': needing({ user: 'App_User$' }),
    'tool/latelink.config.mjs': config(),
    'tool/main.mjs': "import '../src/User.mjs';",
    'page/latelink.config.mjs': config().replace('./src/', '../src/'),
    'page/main.mjs': "await container.get('App_User$');",
  };
  const notes = await roundTrip('App_User', 'App_Member', { ...others, 'src/«User|Member».mjs': plain });
  assert.deepEqual(filesIn(notes), ['page/main.mjs', 'plugin/src/Main.mjs', 'tool/main.mjs']);

  const top = writeTree({ 'web/latelink.config.mjs': config().replace('./src/', '../shared/'), 'shared/A.mjs': plain });
  assert.match((await rename(join(top, 'web'), 'App_A', 'App_B'))[0], /^\.\.\/shared\/A.mjs: it lies outside/);
});

test('a symbolic link to what moves is listed', async () => {
  const folder = project({ 'src/Jobs/Mail.mjs': plain });
  fs.symlinkSync(join(folder, 'src/Jobs'), join(folder, 'jobs'), 'junction');
  assert.deepEqual(await rename(folder, 'App_Jobs_', 'App_Tasks_'), [
    'jobs: this symbolic link leads to what is moved',
  ]);
});

test('what tsc built is renamed with its source, and the source of other output is listed', async () => {
  const built = (ending) => config('', ending).replace('./src/', './dist/');
  const compiled = (name, exported) => ({
    'latelink.config.mjs': built('.js'),
    'package.json': '{ "type": "module" }',
    'tsconfig.json': '{ "compilerOptions": { "outDir": "dist" }, "include": ["lib/**/*"] }',
    [`dist/${name}.js`]: `export const ${exported} = 1;`,
    [`lib/${name}.ts`]: `export const ${exported}: number = 1;`,
    'lib/Main.ts': `export * from './${name}.js';`,
  });
  assert.deepEqual(await roundTrip('App_A_B', 'App_C', compiled('«A/B|C»', 'one')), []);
  assert.deepEqual(await roundTrip('App_A_', 'App_C_', compiled('«A|C»/B', 'one')), []);
  assert.deepEqual(await roundTrip('App_A__one', 'App_A__two', compiled('A', '«one|two»')), []);
  const byHand = project(compiled('A', 'one'));
  const { notes } = await planMoves(await codesIn(byHand), [
    { from: join(byHand, 'lib/A.ts'), to: join(byHand, 'lib/B.ts') },
  ]);
  assert.match(notes[0].reason, /'App_A' is built from it/);

  const folder = project({
    'latelink.config.mjs': built('.mjs'),
    'dist/A.mjs': plain,
    'dist/B.mjs': plain,
    'src/A.jsx': plain,
  });
  assert.deepEqual(await rename(folder, 'App_A', 'App_C'), [
    'src/A.jsx: dist/A.mjs may be built from it, so rename it too',
  ]);
  assert.deepEqual(await rename(folder, 'App_B', 'App_D'), [
    'dist/B.mjs: it is build output, so rename its source too',
  ]);
});

test('positional and static __deps__ are rewritten, and a pattern follows its folder', async () => {
  const J = '«App_Jobs_|App_Work_Tasks_»';
  const notes = await roundTrip('App_Jobs_', 'App_Work_Tasks_', {
    'src/«Jobs|Work/Tasks»/Mail.mjs': plain,
    'src/A.mjs': `export const __deps__ = ['${J}Mail$', 'lazy:all:${J}*$']; export default (mail, all) => [mail, all];`,
    'src/B.mjs': `export default class { static __deps__ = ['all:${J}**_M*$$', 'all:App_**_Mail$']; }`,
  });
  assert.deepEqual(notes, []);
  await roundTrip('App_A__init', 'App_A__make', {
    'src/A.mjs': `export const __deps__ = { «init|make»: [] };
      export class «init|make» { static __link__ = { init: 'open' }; open() {} }`,
  });
});

test('a pattern is listed when it would lose a member, gain one or change their order', async () => {
  const member = `export const make = () => ({}); ${plain}`;
  const notesOf = (from, to) =>
    rename(
      project({
        'src/Job/B.mjs': member,
        'src/Job/D.mjs': member,
        'src/Job/Main.mjs': needing({ all: 'all:App_Job_*__make$' }),
        'src/Other.mjs': member,
      }),
      from,
      to,
    );
  const note = (end) => [`src/Job/Main.mjs: 'all:App_Job_*__make$' ${end}`];
  assert.deepEqual(await notesOf('App_Job_B', 'App_Job_C'), []);
  assert.deepEqual(await notesOf('App_Job_Main', 'App_Job_A'), []);
  assert.deepEqual(await notesOf('App_Job_B', 'App_Job_E'), note('would give its members in another order'));
  assert.deepEqual(await notesOf('App_Job_B', 'App_Job_B.test'), note('would lose src/Job/B.mjs'));
  assert.deepEqual(await notesOf('App_Other', 'App_Job_A'), note('would gain src/Other.mjs'));
  assert.deepEqual(await notesOf('App_Job_B__make', 'App_Job_B__build'), note('has the module among its members'));
});

test('a code is listed when a hook, a shared constant or the new name would send it elsewhere', async () => {
  const hook =
    ".addPreprocess((id) => (/Db$/.test(id.moduleName) ? { ...id, moduleName: id.moduleName + 'Fake' } : id))";
  const files = {
    'latelink.config.mjs': config(hook),
    'src/DbFake.mjs': `export const open = 1; ${plain}`,
    'src/User.mjs': plain,
    'src/User/Card.mjs': plain,
    'src/Main.mjs': needing({ db: 'App_Db$', open: 'App_Db__open' }),
    'main.mjs':
      "const USER = 'App_User'; container.get(USER); container.get(`${USER}_Card$`); container.has('App_New$');",
  };
  assert.match(
    (await rename(project(files), 'App_DbFake', 'App_Stub'))[0],
    /Main.mjs: a hook would no longer send 'App_Db\$'/,
  );
  assert.deepEqual(await rename(project(files), 'App_DbFake__open', 'App_DbFake__start'), [
    "src/Main.mjs: 'App_Db__open' reaches the export through a hook or a package",
  ]);
  assert.deepEqual(await rename(project(files), 'App_User', 'App_New'), [
    "main.mjs: 'App_New$' would come to name what is moved",
    "main.mjs: 'App_User_Card$' is joined from pieces",
  ]);
});

test("an npm: code that names the project's own file is listed", async () => {
  const files = {
    'package.json': { name: 'app', exports: { './*': './src/*.mjs' } },
    'src/User.mjs': 'export const tag = 1;',
    'src/Main.mjs': needing({ tag: 'npm:app/User__tag' }),
  };
  assert.deepEqual(await rename(project(files), 'App_User', 'App_New'), [
    "src/Main.mjs: 'npm:app/User__tag' would lead elsewhere",
  ]);
  assert.match(
    (await rename(project(files), 'App_User__tag', 'App_User__label'))[0],
    /Main.mjs: .* through a hook or a package/,
  );
});

test('an export is followed through a module that is taken whole, and listed where it is lost from sight', async () => {
  const [T, U] = ['«tag|label»', "'./src/User.mjs'"];
  const lost = {
    'a.mjs': `import * as user from ${U}; use(user);`,
    'b.mjs': `export * as user from ${U};`,
    'c.mjs': `const { ...all } = await import(${U});`,
    'd.mjs': `(await import(${U}))[name];`,
    'e.mjs': `await Promise.all([import(${U})]);`,
    'f.mjs': `vi.mock(${U}, () => ({ tag: 1 }));`,
    'g.astro': `---\nimport { tag } from ${U};\n---`,
    'h.svelte': `<script>import * as user from ${U};</script>{user.tag}`,
    'src/Whole.mjs': needing({ user: 'App_User' }),
  };
  const notes = await roundTrip('App_User__tag', 'App_User__label', {
    ...lost,
    'jsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
    'src/User.mjs': `export const ${T} = 1, other = 2;`,
    'src/All.mjs': "export * from '@/User';",
    'seen.mjs': `import { «tag|label as tag» } from '@/All'; import * as user from ${U};
      user?.${T}; user.other; [].map((user) => user.tag); await import(${U}); vi.mock(${U});
      import(${U}).catch(log).then((module) => module['${T}']); import(${U}).then(({ «tag|label: tag» }) => tag);`,
  });
  assert.deepEqual(filesIn(notes), Object.keys(lost));
});

test('whichever write fails, every file is as it was', async (t) => {
  const folder = project({
    'src/A.mjs': `import './B.mjs'; ${plain}`,
    'src/A.d.mts': '',
    'src/B.mjs': needing({ a: 'App_A$' }),
  });
  const [before, codes] = [treeOf(folder), await codesIn(folder)];
  const planned = await planRename(codes, 'App_A', 'App_New_Deep_A');
  for (const [method, calls] of Object.entries({ copyFileSync: 2, writeFileSync: 2, mkdirSync: 2, renameSync: 6 })) {
    for (let call = 0; call < calls; call++) {
      const { mock } = t.mock.method(fs, method);
      mock.mockImplementationOnce(() => assert.fail('the disk is full'), call);
      assert.throws(() => applyRename(codes, planned), { message: /the disk is full/, hint: 'Nothing was changed' });
      mock.restore();
      assert.deepEqual(treeOf(folder), before, `${method} ${call}`);
    }
  }
});

test('a step that cannot be undone is named, and the others are still undone', async (t) => {
  const folder = project({ 'src/A.mjs': plain, 'src/B.mjs': needing({ a: 'App_A$' }) });
  const codes = await codesIn(folder);
  const planned = await planRename(codes, 'App_A', 'App_C');
  const { mock } = t.mock.method(fs, 'renameSync');
  for (const call of [2, 3]) mock.mockImplementationOnce(() => assert.fail('it is locked'), call);
  assert.throws(() => applyRename(codes, planned), { hint: /undoing it failed too: it is locked/ });
  assert.equal(treeOf(folder)['src/B.mjs'], needing({ a: 'App_A$' }));
});

test('an export of CommonJS is followed through a default import and through import = require', async () => {
  const M = '«make|build»';
  const notes = await roundTrip('App_A__make', 'App_A__build', {
    'latelink.config.mjs': config('', '.cjs'),
    'src/A.cjs': `exports.${M} = () => 1;`,
    'seen.ts': `import a from './src/A.cjs'; import b = require('./src/A.cjs'); a.${M}(b.${M});
      require.resolve('./src/A.cjs'); new URL('./src/A.cjs', import.meta.url); require(\`./src/A.cjs\`).${M};`,
    'lost.mjs': "export const a = await import('./src/A.cjs');",
    'then.mjs': "import('./src/A.cjs').then(use);",
  });
  assert.deepEqual(filesIn(notes), ['lost.mjs', 'then.mjs']);
});

test('an import is listed when its file leaves the package that it needs, and a code when a hook refuses its name', async () => {
  const folder = project({
    'latelink.config.mjs': config(".addPreprocess((id) => (id.moduleName.includes('Web') ? id : undefined))"),
    'src/Web/node_modules/kit/package.json': {},
    'src/Web/A.mjs': `import('kit'); ${plain}`,
    'src/Web/Main.mjs': needing({ a: 'App_Web_A$' }),
  });
  assert.deepEqual(await rename(folder, 'App_Web_A', 'App_A'), [
    "src/Web/A.mjs: 'kit' would lead elsewhere",
    "src/Web/Main.mjs: a hook would no longer send 'App_Web_A$' to 'App_A'",
  ]);
});

test('a rename after which a file would not parse is refused', async () => {
  const folder = project({ 'src/A.mjs': 'export let one; for (one of [1]);' });
  await assert.rejects(rename(folder, 'App_A__one', 'App_A__async'), /A.mjs would no longer parse/);
});
