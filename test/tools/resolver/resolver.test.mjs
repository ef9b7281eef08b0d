import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import { test } from 'node:test';
import { FileCache } from '../../../src/tools/analysis/source/file-cache.mjs';
import { writeTree } from '../../support/files.mjs';

const folder = writeTree({
  'package.json': {
    name: 'app',
    exports: { './user': './src/User.js' },
    imports: { '#lib/*': './src/Lib/*', '#db': { node: './src/Db.js', default: './src/Web.js' }, '#kit': 'kit' },
  },
  'tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }, { "path": "./tools" }], }',
  'tsconfig.app.json': { extends: './config/base.json', include: ['src'] },
  'config/base.json': Buffer.from(
    '\uFEFF// Shared.\n{ "compilerOptions": { "paths": { "@/*": ["../gone/*", "../src/*"], "dep": ["../src/Db.js"] } } }',
    'utf16le',
  ),
  'tools/tsconfig.json': '{ "extends": "./missing.json" }',
  'web/jsconfig.json': { compilerOptions: { baseUrl: '.' } },
  ...Object.fromEntries(
    ['User.js', 'Db.js', 'Web.js', 'Lib/Typed.ts', 'Lib/index.js', 'types.d.ts'].map((name) => [`src/${name}`, '']),
  ),
  'web/parts/Card.jsx': '',
  'packages/kit/package.json': { name: 'kit', main: 'lib' },
  'packages/kit/lib/index.js': '',
  'node_modules/dep/package.json': { exports: './dep.js' },
  'node_modules/dep/dep.js': '',
});
mkdirSync(join(folder, 'node_modules'), { recursive: true });
symlinkSync(join(folder, 'packages/kit'), join(folder, 'node_modules/kit'), 'junction');

const MAIN = join(folder, 'src/Main.ts');
const shown = (path) => path && relative(folder, path).replaceAll('\\', '/');

test('a specifier leads where Node takes it, and where a tool would go instead', () => {
  const { resolver } = new FileCache();
  for (const [specifier, onNode, inTools, mended] of [
    ['./User.js?raw', 'src/User.js'],
    ['./Lib', undefined, 'src/Lib/index.js', './Lib/index.js'],
    ['./Lib/', undefined, 'src/Lib/index.js', './Lib/index.js'],
    ['./Lib/Typed.js', undefined, 'src/Lib/Typed.ts', './Lib/Typed.ts'],
    ['#lib/Typed.js', undefined, 'src/Lib/Typed.ts', '#lib/Typed.ts'],
    ['#db', 'src/Db.js'],
    ['#kit', 'packages/kit/lib/index.js'],
    ['app/user', 'src/User.js'],
    ['kit/lib', undefined, 'packages/kit/lib/index.js', 'kit/lib/index.js'],
    ['@/Lib/Typed', undefined, 'src/Lib/Typed.ts', './Lib/Typed.ts'],
    ['dep', 'node_modules/dep/dep.js', 'src/Db.js', './Db.js'],
    ['app/secret'],
    ['#none'],
    ['@/None'],
  ]) {
    const { path, nearby, failure } = resolver.locate(specifier, MAIN);
    assert.deepEqual([shown(path), shown(nearby?.path), nearby?.specifier], [onNode, inTools, mended], specifier);
    assert.equal(Boolean(failure), !onNode, specifier);
  }
  assert.equal(shown(resolver.locate('parts/Card', join(folder, 'web/main.js')).nearby.path), 'web/parts/Card.jsx');
  assert.equal(resolver.locate('@/User', join(folder, 'tools/main.js')).nearby, undefined);
});

test('a require leads where Node says', () => {
  const { resolver } = new FileCache();
  for (const specifier of ['./User', './Lib', '../packages/kit', '#db', '#kit', 'app/user', 'kit/lib', 'dep'])
    assert.equal(resolver.locate(specifier, MAIN, true).path, createRequire(MAIN).resolve(specifier), specifier);
});

test('the targets of a specifier cover every condition, and declarations', () => {
  const { resolver } = new FileCache();
  const targets = (specifier) => resolver.targetsOf(specifier, MAIN).map(shown);
  assert.deepEqual(targets('#db'), ['src/Db.js', 'src/Web.js']);
  assert.deepEqual(targets('@/types.js'), ['src/types.d.ts']);
  assert.deepEqual(targets('node:fs'), []);
});

test('a change to a tsconfig that is only extended counts at once', () => {
  const files = new FileCache();
  const base = join(folder, 'config/base.json');
  assert.ok(files.resolver.locate('@/User', MAIN).nearby);
  files.setText(base, '{ "compilerOptions": { "paths": { "@/*": ["../src/Lib/*"] } } }');
  assert.equal(files.refresh(base), true);
  assert.deepEqual(files.resolver.targetsOf('@/Typed', MAIN).map(shown), ['src/Lib/Typed.ts']);
});

test('a require that leads nowhere says why, also under a package.json that is broken', () => {
  const { resolver } = new FileCache();
  assert.equal(resolver.locate('gone', MAIN, true).failure, 'there is no such package or file');
  assert.match(resolver.locate('app/secret', MAIN, true).failure, /not defined by "exports"/);
  assert.equal(resolver.locate('./Lib/Typed', MAIN, true).nearby.specifier, './Lib/Typed.ts');
  const broken = writeTree({ 'package.json': '{ "imports": ' });
  assert.match(resolver.locate('#db', join(broken, 'main.js')).failure, /package\.json/);
});
