import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { link } from '../../compat/packages.mjs';
import { launch, quotedUrl, succeed, writeTree } from '../../support/files.mjs';

const ESM = 'export default { url: import.meta.url };';
const CJS = "module.exports = { url: require('node:url').pathToFileURL(__filename).href };";

/** A package whose every file tells where it is. */
const pack = (folder, manifest, ...files) => ({
  [`${folder}/package.json`]: manifest,
  ...Object.fromEntries(files.map((file) => [`${folder}/${file}`, file.endsWith('.mjs') ? ESM : CJS])),
});
const installed = (name, ...rest) => pack(`app/node_modules/${name}`, ...rest);
const conditional = (name, ...conditions) =>
  installed(
    name,
    { exports: Object.fromEntries([...conditions, 'default'].map((key) => [key, `./${key}.mjs`])) },
    ...[...conditions, 'default'].map((key) => `${key}.mjs`),
  );

const SPECIFIERS =
  `main legacy legacy/deep.js legacy/deep legacy/folder no-manifest dual sync addons custom browser nested
  patterns/a patterns/secret patterns/gone fallbacks closed/index.mjs hollow broken-json @scope/pkg @scope/pkg/sub
  @scope/absent absent absent/sub shop/self near peer linked fs only-hooked tagged by-parent typeless`.split(/\s+/);

// Each naming module imports a specifier itself, and has an export that links the same one.
const NAMING = `export const direct = (specifier) => import(specifier);
  export const __deps__ = ${JSON.stringify(Object.fromEntries(SPECIFIERS.map((name, index) => [`N${index}`, { it: `npm:${name}` }])))};
  ${SPECIFIERS.map((_, index) => `export const N${index} = ({ it }) => ({ it });`).join('\n')}`;

const root = writeTree({
  ...pack('app', { name: 'shop', exports: { './self': './self.mjs' } }, 'self.mjs', 'hooked.mjs', 'other.mjs'),
  ...installed('main', { main: 'lib/entry.cjs' }, 'lib/entry.cjs'),
  ...installed('legacy', {}, 'index.js', 'deep.js', 'folder/index.js'),
  'app/node_modules/no-manifest/index.js': CJS,
  ...conditional('dual', 'require', 'import'),
  ...conditional('sync', 'module-sync', 'import'),
  ...conditional('addons', 'node-addons'),
  ...conditional('custom', 'development'),
  ...conditional('browser', 'browser', 'module', 'bun'),
  ...installed('nested', { exports: { node: { require: './a.cjs', import: './b.mjs' } } }, 'a.cjs', 'b.mjs'),
  ...installed('patterns', { exports: { './*': './lib/*.mjs', './secret': null } }, 'lib/a.mjs', 'lib/secret.mjs'),
  ...installed('fallbacks', { exports: ['not:relative', './b.mjs'] }, 'b.mjs'),
  ...installed('closed', { exports: {} }, 'index.mjs'),
  ...installed('hollow', { main: 'gone.js' }),
  ...installed('broken-json', '{', 'index.js'),
  ...installed('@scope/pkg', { exports: { '.': './a.mjs', './sub': './b.mjs' } }, 'a.mjs', 'b.mjs'),
  ...installed('near', { exports: './far.mjs' }, 'far.mjs'),
  ...pack('app/src/Deep/node_modules/near', { exports: './near.mjs' }, 'near.mjs'),
  ...installed('peer', { exports: './app.mjs' }, 'app.mjs'),
  ...pack('store/node_modules/peer', { exports: './store.mjs' }, 'store.mjs'),
  ...pack('store/linked', { exports: './index.mjs' }, 'index.mjs'),
  'app/typeless.txt': ESM,
  'app/src/Main.mjs': NAMING,
  'app/src/Deep/Main.mjs': NAMING,
  'store/linked/src/Main.mjs': NAMING,
  'app/hooks.mjs': `const at = (file, more) => ({ url: new URL(file, import.meta.url).href, shortCircuit: true, ...more });
    export function resolve(specifier, context, next) {
      if (specifier === 'only-hooked') return at('hooked.mjs');
      if (specifier === 'tagged' || specifier.endsWith('?tag')) return at(specifier === 'tagged' ? 'other.mjs?tag' : 'other.mjs?twice');
      if (specifier === 'by-parent' && context.parentURL.includes('/Deep/')) return at('other.mjs');
      if (specifier === 'typeless') return at('typeless.txt', { format: 'module' });
      return next(specifier, context);
    }`,
  'app/on-thread.mjs': "import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);",
  'app/in-thread.mjs': "import { registerHooks } from 'node:module'; registerHooks(await import('./hooks.mjs'));",
  'app/compare.mjs': `import Container from ${quotedUrl('src/node/main.mjs')};
    const rows = {};
    for (const folder of ['src', 'src/Deep', 'node_modules/linked/src']) {
      const { direct } = await import('./' + folder + '/Main.mjs');
      for (const [index, specifier] of ${JSON.stringify(SPECIFIERS)}.entries()) {
        const app = new Container().addNamespaceRoot('App_', './' + folder, '.mjs');
        const linked = await app.get('App_Main__N' + index + '$').then(({ it }) => it, (error) => error.cause);
        const imported = await direct(specifier).catch((error) => error);
        const show = (outcome) => outcome.code ?? outcome.default.url?.replace(/.*?\\/(app|store)\\//, '$1/') ?? 'built-in';
        rows[folder + ' ' + specifier] = { linked: show(linked), imported: show(imported), message: linked.message };
      }
    }
    console.log(JSON.stringify(rows));`,
});
link(root, 'app/node_modules/linked', 'store/linked');

const HOOKED = {
  'src only-hooked': 'app/hooked.mjs',
  'src tagged': 'app/other.mjs?tag',
  'src typeless': 'app/typeless.txt',
  'src by-parent': 'ERR_MODULE_NOT_FOUND',
  'src/Deep by-parent': 'app/other.mjs',
};

// With each set of flags go the rows that show it took effect.
for (const [flags, expected, skip] of [
  [
    '',
    {
      'src sync': 'app/node_modules/sync/module-sync.mjs',
      'src shop/self': 'app/self.mjs',
      'src/Deep near': 'app/src/Deep/node_modules/near/near.mjs',
      'node_modules/linked/src peer': 'store/node_modules/peer/store.mjs',
    },
  ],
  [
    '--conditions=development --no-addons --preserve-symlinks',
    {
      'src custom': 'app/node_modules/custom/development.mjs',
      'src addons': 'app/node_modules/addons/default.mjs',
      'src linked': 'app/node_modules/linked/index.mjs',
      'node_modules/linked/src peer': 'app/node_modules/peer/app.mjs',
    },
  ],
  ['--no-experimental-require-module', { 'src dual': 'app/node_modules/dual/import.mjs' }],
  ['--no-deprecation --import=./on-thread.mjs', HOOKED],
  ['--import=./in-thread.mjs', HOOKED, !process.getBuiltinModule('module').registerHooks && 'this Node has none'],
]) {
  test(`an npm: code gives what import() gives in the naming module, under node ${flags}`, { skip }, async () => {
    const args = [...flags.split(' ').filter(Boolean), 'compare.mjs'];
    const options = { cwd: join(root, 'app'), env: { NODE_OPTIONS: '' } };
    const { stdout, stderr } = await launch(process.execPath, args, options).finished;
    assert.equal(stderr, '');
    const rows = JSON.parse(stdout);
    assert.equal(Object.keys(rows).length, 3 * SPECIFIERS.length);
    for (const [row, { linked, imported }] of Object.entries(rows)) assert.equal(linked, imported, row);
    for (const [row, file] of Object.entries(expected)) assert.equal(rows[row].linked, file, row);
    assert.match(rows['src absent'].message, /imported from .*src.Main\.mjs$/);
  });
}

test('on a runtime that cannot be asked, such as Bun, its conditions are followed', async () => {
  writeTree({ 'app/as-bun.mjs': "process.versions.bun = '1';" }, root);
  const options = { cwd: join(root, 'app'), env: { NODE_OPTIONS: '' } };
  const rows = JSON.parse(await succeed(process.execPath, ['--import=./as-bun.mjs', 'compare.mjs'], options));
  const differing = Object.keys(rows).filter((row) => rows[row].linked !== rows[row].imported);
  assert.deepEqual(differing, ['src browser', 'src/Deep browser']);
  assert.equal(rows['src browser'].linked, 'app/node_modules/browser/bun.mjs');
});
