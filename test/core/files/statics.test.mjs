import assert from 'node:assert/strict';
import { test } from 'node:test';
import Container from 'latelink';
import { dialect } from 'latelink/v1';
import { writeTree } from '../../support/files.mjs';

const CLASS = `class {
  static __deps__ = ['node:path__sep', 'App_Name$'];
  static __link__ = { init: 'open' };
  constructor(separator, name) { this.name = name; }
  open() { this.opened = true; }
}`;

const folder = writeTree({
  'package.json': { type: 'module' },
  'Alone.js': `export default ${CLASS}`,
  'Among.js': `export const VERSION = 1; export default ${CLASS}`,
  'Whole.cjs': `module.exports = ${CLASS}`,
  'Compiled.cjs': `exports.__esModule = true; exports.default = ${CLASS}`,
  'Heir.cjs': `module.exports = class extends require('./Whole.cjs') {}`,
  'User.js': `export const __deps__ = ['npm:kit$']; export default (kit) => kit;`,
  'node_modules/kit/package.json': { type: 'module', exports: './index.mjs' },
  'node_modules/kit/index.mjs': `export default Object.assign((name) => ({ name }), { __deps__: ['App_Name$'] });`,
});

const appWith = (ext, options) =>
  new Container().addNamespaceRoot('App_', folder, ext, options).provide('App_Name$', { value: 'Ada' });

test('statics count in an ES module and in CommonJS, whatever else is exported', async () => {
  for (const file of ['Alone.js', 'Among.js', 'Whole.cjs', 'Compiled.cjs', 'Heir.cjs']) {
    const [name, ext] = file.split('.');
    assert.deepEqual({ ...(await appWith(ext).get(`App_${name}$`)) }, { name: 'Ada', opened: true }, file);
  }
});

test('a class with a static __deps__ is not read as 1.x under the dialect', async () => {
  assert.equal((await appWith('js', { dialect }).get('App_Among$')).name, 'Ada');
});

test("a package's function is built if it has a static __deps__", async () => {
  assert.deepEqual(await appWith('js').get('App_User$'), { name: 'Ada' });
});
