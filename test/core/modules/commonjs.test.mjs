import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import Container from 'latelink';
import { CODES, shapeFiles } from '../../support/commonjs-shapes.mjs';
import { writeTree } from '../../support/files.mjs';
import { failure } from '../../support/memory.mjs';

const MARK = `Object.defineProperty(exports, '__esModule', { value: true });`;

function appOf(files, ext = '.js', type = 'commonjs') {
  const folder = writeTree({ 'package.json': { type }, ...files });
  const container = new Container().addNamespaceRoot('App_', join(folder, 'src'), ext);
  return { container, imported: (path) => import(pathToFileURL(join(folder, path))) };
}

for (const ext of ['.cjs', '.js']) {
  test(`CommonJS in a ${ext} file links as its author meant, whatever Node's lexer sees`, async () => {
    const { container } = appOf(shapeFiles(ext), ext);
    for (const code of CODES) assert.equal((await container.get(code)).time, 42, code);
  });

  test(`each key of module.exports in a ${ext} file is an export, and is read only when it is asked for`, async () => {
    const source = `module.exports = { port: 80, default: 'en', then: 1, get broken() { throw new Error('read'); } };`;
    const { container } = appOf({ [`src/Settings${ext}`]: source }, ext);
    assert.equal(await container.get('App_Settings__port'), 80);
    assert.equal((await container.get('App_Settings__default')).default, 'en');
    await failure(container.get('App_Settings__prot'), 'E_NO_EXPORT', /Did you mean 'port'/);
  });
}

test('a compiled module with no default export still gives its exports as the default', async () => {
  const { container } = appOf({ 'src/Math.js': `${MARK} exports.one = 1;` });
  assert.equal((await container.get('App_Math__default')).one, 1);
});

test('an ES module, JSON and a built-in are what import() gives, whatever their default export holds', async () => {
  const marked = { __esModule: true, default: 1, __deps__: {} };
  for (const [ext, source] of [
    ['.mjs', `export default ${JSON.stringify(marked)};`],
    ['.js', `export default ${JSON.stringify(marked)}; export const other = 1;`],
    ['.js', 'export default { default() {}, port: 80 };'],
    ['.js', 'export default new Proxy({}, { ownKeys() { throw new Error("refused"); } });'],
  ]) {
    const { container, imported } = appOf({ [`src/Odd${ext}`]: source }, ext, 'module');
    assert.equal(await container.get('App_Odd'), await imported(`src/Odd${ext}`), source);
  }
  const { container } = appOf({ 'src/Odd.json': marked }, '.json');
  assert.deepEqual(await container.get('App_Odd__default'), marked);
  assert.equal(await container.get('node:process'), await import('node:process'));
});

test("a package's namespace is what import() gives, and its exports are what its author meant", async () => {
  const deps = {
    whole: 'npm:table',
    table: 'npm:table$',
    json: 'npm:table__json',
    built: 'npm:compiled$',
    Client: 'npm:compiled__default',
  };
  const { container, imported } = appOf({
    'src/Main.js': `module.exports = (deps) => deps; module.exports.__deps__ = ${JSON.stringify(deps)};`,
    'node_modules/table/index.js': 'module.exports = { default: () => 1, json: () => 2 };',
    'node_modules/compiled/index.js': `${MARK} exports.default = class Client {};`,
  });
  const { whole, table, json, built, Client } = await container.get('App_Main$');
  assert.equal(whole, await imported('node_modules/table/index.js'));
  assert.equal(table, whole.default);
  assert.equal(json(), 2);
  assert.ok(built instanceof Client);
});
