import assert from 'node:assert/strict';
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { config, install, project } from '../../support/cli.mjs';
import { writeTree } from '../../support/files.mjs';
import { answering, holding, service, watching } from './support.mjs';

const DB = { 'src/Db.mjs': service('Db') };
const main = (says, top, deps) => service('Main', { db: 'App_Db$', ...deps }, { says, top });
const text = (value) => `export default ${JSON.stringify(value)};`;

/** Saves, and gives what the new Main says, after making sure that nothing else was built. */
async function reloaded(app, changes) {
  assert.match(await app.save(changes), /^watch Reloaded/);
  const lines = await app.lines('start Main');
  assert.ok(
    lines.every((line) => line.includes(' Main')),
    lines.join(),
  );
  return lines.at(-1).slice('start Main '.length);
}

describe('run --watch', { concurrency: 2 }, () => {
  test('imports of every kind are followed, for as long as they are written', async (t) => {
    const top = `import a from '../lib/a.mjs'; import b from '../lib/b.cjs';
      import c from '../lib/c.json' with { type: 'json' }; import { createRequire } from 'node:module';`;
    const says =
      "[a, b, c, (await import('../lib/d.mjs?raw')).default, createRequire(import.meta.url)('../lib/e.cjs')].join('')";
    const app = watching(
      t,
      {
        ...DB,
        'src/Main.mjs': main(says, top),
        'lib/a.mjs': "export { default } from './deep é/a.mjs';",
        'lib/deep é/a.mjs': text('a'),
        'lib/b.cjs': "module.exports = require('./b');",
        'lib/b.js': "module.exports = 'b';",
        'lib/c.json': '"c"',
        'lib/d.mjs': text('d'),
        'lib/e.cjs': "module.exports = 'e';",
      },
      { env: { NODE_NO_WARNINGS: '1' } },
    );
    assert.equal((await app.lines('start Main')).at(-1), 'start Main abcde');
    assert.equal(await reloaded(app, { 'lib/deep é/a.mjs': text('A') }), 'Abcde');
    assert.equal(await reloaded(app, { 'lib/b.js': "module.exports = 'B';" }), 'ABcde');
    assert.equal(await reloaded(app, { 'lib/c.json': '"C"' }), 'ABCde');
    assert.equal(await reloaded(app, { 'lib/d.mjs': text('D') }), 'ABCDe');
    assert.equal(await reloaded(app, { 'lib/e.cjs': "module.exports = 'E';" }), 'ABCDE');

    assert.match(await app.save({ 'lib/b.cjs': "module.exports = require('./new');" }), /keeps running/);
    assert.equal(await reloaded(app, { 'lib/new.js': "module.exports = 'N';" }), 'ANCDE');
    assert.match(await app.save({ 'lib/a.mjs': "export { default } from './a/b/new.mjs';" }), /keeps running/);
    assert.equal(await reloaded(app, { 'lib/a/b/new.mjs': text('M') }), 'MNCDE');
    assert.match(
      await app.save({ 'lib/deep é/a.mjs': text('unused') }),
      /^watch Reloaded lib\/deep é\/a.mjs in \d+ ms\n$/,
    );
  });

  test('a save by rename, a replaced folder, a symbolic link and a workspace package are all seen', async (t) => {
    const folder = project({
      ...DB,
      'src/Main.mjs': main('deps.word.text + deps.linked.text + deps.kit', '', {
        word: 'App_Text_Word$',
        linked: 'App_Linked$',
        kit: 'npm:kit__default',
      }),
      // So slow that the host probes it, which is no import of the application's.
      'src/Text/Word.mjs': `await new Promise((resolve) => setTimeout(resolve, 450)); ${holding('a')}`,
    });
    const outside = writeTree({
      'Linked.mjs': holding('b'),
      'kit/package.json': { name: 'kit', exports: './index.mjs' },
      'kit/index.mjs': text('c'),
    });
    symlinkSync(join(outside, 'Linked.mjs'), join(folder, 'src/Linked.mjs'));
    install(folder, 'kit', join(outside, 'kit'));
    const app = watching(t, folder);
    await app.lines('start Main');

    for (const word of ['x', 'y']) {
      writeTree({ 'src/Text/.Word.mjs.swp': holding(word) }, folder);
      app.move('src/Text/Word.mjs', 'src/Text/Word.mjs~');
      app.move('src/Text/.Word.mjs.swp', 'src/Text/Word.mjs');
      assert.equal(await reloaded(app, {}), `${word}bc`);
    }
    assert.equal(await reloaded(app, { 'src/Text': null, 'src/Text/Word.mjs': holding('z') }), 'zbc');
    writeFileSync(join(outside, 'Linked.mjs'), holding('B'));
    assert.equal(await reloaded(app, {}), 'zBc');
    for (const letter of ['C', 'D']) {
      writeFileSync(join(outside, 'kit/index.mjs'), text(letter));
      assert.equal(await reloaded(app, {}), `zB${letter}`);
    }
  });

  test('a change to the configuration, to what it imports or to an env file restarts the process', async (t) => {
    const configuration = (more) =>
      `import word from './word.mjs';\n${config(`.provide('App_Word$', { value: word${more} })`)}`;
    const app = watching(
      t,
      {
        ...DB,
        'latelink.config.mjs': configuration(''),
        'word.mjs': text('a'),
        '.env': 'MARK=!',
        'src/Main.mjs': main('deps.word + process.env.MARK + process.argv.slice(2)', '', { word: 'App_Word$' }),
      },
      { flags: ['--env-file', '.env', '--', '--flag'] },
    );
    await app.lines('start Main');
    assert.equal(await app.save({ 'word.mjs': text('b') }), 'watch Restarting: the configuration uses word.mjs\n');
    assert.deepEqual(await app.lines('start Main'), [
      ...['stop Main a!--flag', 'stop Db', 'close Main a!--flag', 'close Db'],
      ...['build Db', 'build Main b!--flag', 'start Db', 'start Main b!--flag'],
    ]);
    assert.equal(await app.save({ '.env': 'no value' }), 'watch Restarting: .env changed\n');
    assert.match(await app.outcome(), /^error Cannot read the env file.*\nwatch Waiting/);
    await app.save({ '.env': 'MARK=?', 'latelink.config.mjs': 'export default {' });
    assert.match(await app.outcome(), /^latelink.config.mjs:1:\d+ error E_CONFIG[^]*\n\nwatch Waiting/);
    await app.save({ 'latelink.config.mjs': configuration(" + 'c'") });
    assert.equal((await app.lines('start Main')).at(-1), 'start Main bc?--flag');
  });

  test('after a failed boot or a crash, it waits for the next save', async (t) => {
    const app = watching(t, {
      'src/Main.mjs': service('Main', { db: 'App_Db$' }, { build: answering('process.exit(3)') }),
    });
    assert.match(await app.outcome(), /^src\/Main.mjs:2:\d+ error E_NOT_FOUND[^]*watch Waiting for a change\n$/);
    assert.equal(await app.save(DB), 'watch Restarting: src/Db.mjs changed\n');
    await app.lines('start Main');
    app.child.stdin.write('\n');
    assert.equal(await app.outcome(), 'watch The application ended with code 3. Waiting for a change\n');
    assert.equal((await app.end('SIGINT')).status, 0);
  });

  test('what cannot be replaced in place takes a new process', async (t) => {
    const once = "if (globalThis.taken) throw new Error('port in use'); globalThis.taken = true";
    const port = (more) => `export const __link__ = { default: { start: 'listen' } };
      export default () => ({ listen() { ${once}; ${more} } });`;
    const top = "import { createRequire } from 'node:module'; createRequire(import.meta.url)('./required.mjs');";
    const app = watching(
      t,
      {
        ...DB,
        'src/Main.mjs': main("''", top, { port: 'App_Port$' }),
        'src/Port.mjs': port(''),
        'src/required.mjs': text(1),
      },
      { env: { NODE_NO_WARNINGS: '1' } },
    );
    await app.lines('start Main');
    assert.match(
      await app.save({ 'src/Port.mjs': port('// changed\n') }),
      /^warning 'App_Port\$' has a start, but no stop or dispose.*\nwatch Restarting: the old code does not start again/,
    );
    await app.lines('start Main');
    assert.match(
      await app.save({ 'src/required.mjs': text(2) }),
      /Restarting: src\/required.mjs was loaded by require/,
    );
    await app.lines('start Main');
    assert.match(
      await app.save({ 'src/Port.mjs': 'process.exit(1)' }),
      /Restarting: the application ended during the reload/,
    );
  });

  test('a manifest and requireImporter do not hold on to the old code', async (t) => {
    const more = '.setImporter(requireImporter).useManifest(manifest)';
    const app = watching(t, {
      ...DB,
      'latelink.config.mjs': `import { requireImporter } from 'latelink/node';
        const manifest = { version: 1, modules: { App_Main: () => import('./src/Main.mjs') }, graph: {} };\n${config(more)}`,
      'src/Main.mjs': main('deps.word.text', '', { word: 'App_Word$' }),
      'src/Word.mjs': holding('a'),
    });
    await app.lines('start Main');
    assert.equal(await reloaded(app, { 'src/Word.mjs': holding('b') }), 'b');
    assert.equal(await reloaded(app, { 'src/Main.mjs': main("'c'") }), 'c');
  });

  test("a file that another container or the project's own importer has loaded takes a new process", async (t) => {
    const importer =
      '.setImporter((url) => import(`data:text/javascript,${encodeURIComponent(readFileSync(new URL(url)))}`))';
    const app = watching(t, {
      ...DB,
      'src/Main.mjs': main(
        "(await new Container().addNamespaceRoot('App_', './src', '.mjs').get('App_Word$')).text",
        "import Container from 'latelink';",
      ),
      'src/Word.mjs': holding('a'),
    });
    await app.lines('start Main');
    assert.match(await app.save({ 'src/Word.mjs': holding('b') }), /Restarting: src\/Word.mjs was linked outside/);
    assert.equal((await app.lines('start Main')).at(-1), 'start Main b');
    await app.save({
      'latelink.config.mjs': `import { readFileSync } from 'node:fs';\n${config(importer)}`,
      'src/Main.mjs': main("'c'"),
    });
    await app.lines('start Main');
    assert.match(await app.save({ 'src/Main.mjs': main("'d'") }), /Restarting: the configuration uses src\/Main.mjs/);
    assert.equal((await app.lines('start Main')).at(-1), 'start Main d');
  });

  test('a reload that outlasts --timeout takes a new process', async (t) => {
    const hangs = "await new Promise((resolve) => process.once('SIGTERM', resolve))";
    const app = watching(t, { 'src/Main.mjs': service('Main', {}, { stop: hangs }) }, { flags: ['--timeout', '500'] });
    await app.lines('start Main');
    assert.match(
      await app.save({ 'src/Main.mjs': service('Main', {}, { says: "'new'" }) }),
      /Restarting: the reload takes too long/,
    );
    assert.equal((await app.lines('start Main')).at(-1), 'start Main new');
  });
});
