import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { test } from 'node:test';
import Container from 'latelink';
import V1Container, { Replace, dialect } from 'latelink/v1';
import { checkout, writeTree } from '../support/files.mjs';

const TEQ_WEB = join(checkout, 'node_modules/teq-web-0.3/src');

function mixedApp(files) {
  const folder = writeTree(files);
  return new Container()
    .addNamespaceRoot('Old_', join(folder, 'old'), '.mjs', { dialect })
    .addNamespaceRoot('New_', join(folder, 'new'), '.mjs');
}

test('1.x modules and __deps__ modules need each other and share their singletons', async () => {
  const main = await mixedApp({
    'new/Main.mjs':
      "export const __deps__ = { old: 'Old_Service$', made: 'Old_Service__make$', db: 'New_Db$' }; export default (deps) => deps;",
    'new/Db.mjs': "export const __deps__ = { stages: 'Old_Stage$' }; export default (deps) => deps;",
    'old/Stage.mjs': "export default { PRE: 'pre' };",
    'old/Moved.mjs': "export const __deps__ = { db: 'New_Db__default$' }; export default ({ db }) => ({ db });",
    'old/Service.mjs': `export const make = () => ({});
      export default class { constructor({ New_Db$: db, 'Old_Service.make$': made, Old_Moved$$: moved }) { Object.assign(this, { db, made, moved }); } }`,
  }).get('New_Main$');
  assert.deepEqual(
    [main.old.db === main.db, main.old.moved.db === main.db, main.old.made === main.made],
    [true, true, true],
  );
  assert.deepEqual(main.db.stages, { PRE: 'pre' });
});

test('the packages, mocks, replacements and wrappers of a current container reach 1.x modules', async () => {
  const replace = new Replace();
  replace.add('Old_Api', 'New_Impl');
  const container = mixedApp({
    'old/Main.mjs': `export default ({ 'node:os': os, child_process: child, 'node:left-pad.pad': pad, tiny, 'Old_Api$(loud)': api }) =>
      [os, typeof child.fork, pad, tiny.default, api];`,
    'new/Impl.mjs': "export default () => 'impl';",
    'node_modules/left-pad/index.js': "exports.pad = 'padded';",
    'node_modules/tiny/index.js': "module.exports = 'tiny';",
  })
    .addPreprocess(replace)
    .addWrapper('loud', (text) => text.toUpperCase())
    .enableTestMode()
    .register('node:os', { mocked: true });
  assert.deepEqual(await container.get('Old_Main$'), [{ mocked: true }, 'function', 'padded', 'tiny', 'IMPL']);
});

for (const [name, create] of Object.entries({
  'latelink/v1'() {
    const container = new V1Container();
    container.getResolver().addNamespaceRoot('Fl32_Web_', TEQ_WEB);
    return container;
  },
  'a current container': () => new Container().addNamespaceRoot('Fl32_Web_', TEQ_WEB, '.js', { dialect }),
})) {
  test(`teq-web 0.3.1 answers requests and serves a file on ${name}`, async (t) => {
    const logged = t.mock.method(console, 'error', () => {});
    const container = create();
    const get = (tail) => container.get(`Fl32_Web_Back_${tail}$`);
    const [dispatcher, files, source, stage] = await Promise.all(
      ['Dispatcher', 'Handler_Static', 'Dto_Handler_Source', 'Enum_Stage'].map(get),
    );
    await files.init({
      sources: [
        source.create({ root: writeTree({ 'index.html': '<h1>Shop</h1>' }), prefix: '/files/', allow: { '.': ['.'] } }),
      ],
    });
    dispatcher.addHandler(files);
    dispatcher.addHandler({
      getRegistrationInfo: () => ({ name: 'hello', stage: stage.PROCESS }),
      handle: (request, response) => request.url === '/hello' && Boolean(response.end('hi')),
    });
    dispatcher.orderHandlers();

    // Its own server would listen on every interface.
    const server = createServer(dispatcher.onEventRequest).listen(0, '127.0.0.1');
    t.after(() => server.close().closeAllConnections());
    await once(server, 'listening');
    const ask = (path) => fetch(`http://127.0.0.1:${server.address().port}${path}`);
    const page = await ask('/files/index.html');
    assert.deepEqual(
      [page.status, page.headers.get('content-type'), await page.text()],
      [200, 'text/html', '<h1>Shop</h1>'],
    );
    assert.equal(await (await ask('/hello')).text(), 'hi');
    assert.equal((await ask('/nothing')).status, 404);
    assert.match(`${logged.mock.calls.at(-1).arguments}`, /404 Not Found: \/nothing/);
  });
}
