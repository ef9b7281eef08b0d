// `run --watch` as it is installed, on TypeScript.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { install } from '../../test/support/cli.mjs';
import { checkout, writeTree } from '../../test/support/files.mjs';
import { service, watching } from '../../test/tools/watch/support.mjs';
import { copied, currentNode, freePort, installed } from '../support/projects.mjs';

const BIN = 'node_modules/latelink/src/cli/main.mjs';

test('in the Fastify example an edited handler answers the next request, and the database stays open', async (t) => {
  const example = copied(join(checkout, 'examples/fastify-api'));
  const folder = await installed(writeTree({ 'package.json': { type: 'module' } }, example));
  for (const name of ['fastify', '@electric-sql/pglite']) install(folder, name);
  const PORT = await freePort();
  const app = watching(t, folder, { command: [currentNode, BIN], env: { PORT } });
  const health = async () => (await fetch(`http://127.0.0.1:${PORT}/api/health`)).json();
  const edit = (path, from, to) => app.save({ [path]: readFileSync(join(folder, path), 'utf8').replace(from, to) });
  await app.lines('Listening');
  // The database is in memory, so a new one would not have this note.
  await fetch(`http://127.0.0.1:${PORT}/api/notes`, {
    method: 'POST',
    headers: { authorization: 'Bearer demo', 'content-type': 'application/json' },
    body: '{"text":"Buy tea"}',
  });

  assert.match(await edit('src/Api/Health.ts', "'ok'", "'fine'"), /replaced 2 objects: App_Server\$, App_Main\$/);
  assert.deepEqual(await health(), { status: 'fine', notes: 1 });
  assert.match(
    await edit('src/Api/Health.ts', "'fine'", "'fine"),
    /^src\/Api\/Health.ts:\d+:\d+ error[^]*keeps running/,
  );
  assert.deepEqual(await health(), { status: 'fine', notes: 1 });
  await edit('src/Api/Health.ts', "'fine", "'well'");
  assert.match(await edit('src/Db/Transaction.ts', /$/, '\n'), /replaced 3 objects/);
  assert.deepEqual(await health(), { status: 'well', notes: 1 });
  assert.deepEqual(await app.end().then(({ status, stderr }) => [status, stderr]), [0, '']);
});

test('it follows what tsx loads, on either Node', async (t) => {
  const word = (text) => `export enum Word { Hello = '${text}' }`;
  const folder = await installed(new URL('../tsx/project/', import.meta.url));
  for (const node of [process.execPath, currentNode]) {
    writeTree(
      {
        'latelink.config.mjs': "export default (container) => container.addNamespaceRoot('App_', './watched', '.ts');",
        'watched/Main.ts': service(
          'Main',
          { db: 'App_Db$' },
          { top: "import { Word } from './word';", says: 'Word.Hello' },
        ),
        'watched/Db.ts': service('Db'),
        'watched/word.ts': word('one'),
      },
      folder,
    );
    const app = watching(t, folder, { command: [node, '--import', 'tsx', BIN] });
    await app.lines('start Main');
    await app.save({ 'watched/word.ts': word('two') });
    assert.deepEqual(await app.lines('start Main'), [
      'stop Main one',
      'close Main one',
      'build Main two',
      'start Main two',
    ]);
    await app.end();
  }
});
