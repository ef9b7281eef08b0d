import assert from 'node:assert/strict';
import { renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { config, install, project } from '../../support/cli.mjs';
import { writeTree } from '../../support/files.mjs';
import { holding, service, watching } from './support.mjs';

const FS = "import { appendFileSync, readFileSync } from 'node:fs';";
const main = (says, top = '', deps = {}) => service('Main', deps, { says, top });
const text = (value) => `export default ${JSON.stringify(value)};`;
const said = async (app) => (await app.lines('start Main')).at(-1).slice('start Main '.length);

describe('run --watch', { concurrency: 2 }, () => {
  test('after a failure, a file that was never loaded prompts a new try, unless the try itself wrote it', async (t) => {
    const reading = (name) => `(appendFileSync('boots.txt', '.'), readFileSync('data/${name}.txt', 'utf8'))`;
    const app = watching(t, { 'src/Main.mjs': main(reading('one'), FS) });
    assert.match(await app.outcome(), /ENOENT[^]*Waiting/);
    assert.equal(await app.save({ 'data/one.txt': '1' }), 'watch Restarting: data/one.txt changed\n');
    assert.equal(await said(app), '1');

    // An object that lives on may have read a file of data, so a reload might not see what has changed in it.
    assert.match(await app.save({ 'src/Main.mjs': main(reading('two'), FS) }), /ENOENT[^]*runs again/);
    assert.equal(await said(app), '1');
    assert.equal(await app.save({ 'data/two.txt': '2' }), 'watch Restarting: data/two.txt changed\n');
    assert.equal(await said(app), '2');
  });

  test("a package that is installed, or a workspace's new export, takes a new process", async (t) => {
    const kit = (exports) => ({ name: 'kit', type: 'module', exports });
    const outside = writeTree({ 'package.json': kit('./one.js'), 'one.js': text('one'), 'two.js': text('two') });
    const folder = project({ 'src/Main.mjs': main('word', "import word from 'kit';") });
    const app = watching(t, folder);
    assert.match(await app.outcome(), /'kit'[^]*Waiting/);
    install(folder, 'kit', outside);
    // The link and the folder behind it appear at once, and either may be noticed first.
    assert.match(await app.outcome(), /^watch Restarting: .*package\.json.* changed\n$/);
    assert.equal(await said(app), 'one');

    writeTree({ 'package.json': kit({ './two': './two.js' }) }, outside);
    assert.match(await app.save({ 'src/Main.mjs': main('word', "import word from 'kit/two';") }), /^watch Restarting/);
    assert.equal(await said(app), 'two');
  });

  test('a new file that an import would now prefer takes a new process', async (t) => {
    const top = "import { createRequire } from 'node:module';";
    const app = watching(t, {
      'src/Main.mjs': main("createRequire(import.meta.url)('../lib/word')", top),
      'lib/word/index.js': "module.exports = 'folder';",
    });
    assert.equal(await said(app), 'folder');
    assert.equal(
      await app.save({ 'lib/word.js': "module.exports = 'file';" }),
      'watch Restarting: lib/word.js may take the place of lib/word/index.js\n',
    );
    assert.equal(await said(app), 'file');
  });

  test('a pattern gains and loses members, in new folders too, and only its holders are replaced', async (t) => {
    const app = watching(t, {
      'src/Main.mjs': main("deps.list.texts + '/' + (await deps.late()).length", '', {
        db: 'App_Db$',
        list: 'App_Step_List$',
        late: 'lazy:all:App_Late_*$',
      }),
      'src/Db.mjs': service('Db'),
      'src/Step/List.mjs': `export default class {
        static __deps__ = ['all:App_Step_**_*$'];
        constructor(steps) { this.texts = steps.map(({ text }) => text).join(''); }
      }`,
      'src/Step/B.mjs': holding('b'),
    });
    assert.equal(await said(app), 'b/0');
    async function after(changes) {
      assert.match(await app.save(changes), /^watch Reloaded/);
      const lines = await app.lines('start Main');
      assert.ok(!lines.join().includes('Db'), lines.join());
      return lines.at(-1).slice('start Main '.length);
    }
    assert.equal(await after({ 'src/Step/A.mjs': holding('a'), 'src/Step/A.test.mjs': 'throw 1;' }), 'ab/0');
    assert.equal(await after({ 'src/Step/More/C.mjs': holding('c'), 'src/Step/notes.txt': '' }), 'abc/0');
    assert.equal(await after({ 'src/Step/More/D.mjs': holding('d'), 'src/Step/A.mjs': null }), 'bcd/0');
    assert.equal(await after({ 'src/Late/E.mjs': holding('e'), 'src/Step/notes.txt': null }), 'bcd/1');
    assert.match(await app.save({ 'src/Step/no name.mjs': holding('x') }), /no code can name[^]*keeps running/);
    assert.equal(await after({ 'src/Step/no name.mjs': null, 'src/Step/More': null }), 'b/1');
  });

  test("a workspace package's root gains a member, and a link that is pointed elsewhere takes a new process", async (t) => {
    const outside = writeTree({ 'package.json': { name: 'kit' }, 'src/A.mjs': holding('a'), 'x.mjs': text('x') });
    const folder = project({
      'latelink.config.mjs': config(".addNamespaceRoot('Kit_', 'kit/src', '.mjs')"),
      'src/Main.mjs': main('word + deps.all.length', "import word from './word.mjs';", { all: 'all:Kit_*$' }),
      'y.mjs': text('y'),
    });
    install(folder, 'kit', outside);
    symlinkSync(join(outside, 'x.mjs'), join(folder, 'src/word.mjs'));
    const app = watching(t, folder);
    assert.equal(await said(app), 'x1');
    writeTree({ 'B.mjs': holding('b') }, outside);
    renameSync(join(outside, 'B.mjs'), join(outside, 'src/B.mjs'));
    assert.match(await app.outcome(), /^watch Reloaded/);
    assert.equal(await said(app), 'x2');
    symlinkSync(join(folder, 'y.mjs'), join(folder, 'src/next'));
    app.move('src/next', 'src/word.mjs');
    assert.equal(await app.outcome(), 'watch Restarting: src/word.mjs changed\n');
    assert.equal(await said(app), 'y2');
  });

  test('a file that a worker thread runs takes a new process, and any other is still reloaded', async (t) => {
    const top = "import { once } from 'node:events'; import { Worker } from 'node:worker_threads';";
    const asking = "(await once(new Worker(new URL('../lib/worker.mjs', import.meta.url)), 'message'))[0]";
    const app = watching(t, {
      'src/Main.mjs': main(asking, top),
      'lib/worker.mjs': `import { parentPort } from 'node:worker_threads'; import word from './word.mjs';
        parentPort.postMessage(word);`,
      'lib/word.mjs': text('one'),
    });
    assert.equal(await said(app), 'one');
    assert.match(await app.save({ 'src/Main.mjs': main(`${asking} + '!'`, top) }), /^watch Reloaded/);
    assert.equal(await said(app), 'one!');
    assert.equal(await app.save({ 'lib/word.mjs': text('two') }), 'watch Restarting: lib/word.mjs changed\n');
    assert.equal(await said(app), 'two!');
  });
});
