import assert from 'node:assert/strict';
import { join } from 'node:path';
import { Editor } from '../../test/tools/lsp/client.mjs';
import { writeTree } from '../../test/support/files.mjs';
import { application, linkedFiles } from '../graphs.mjs';
import { ROUNDS, report, target } from '../harness.mjs';

const FILE = 'src/M1.mjs';

/** Times what an editor waits for, from its message to the server's answer. */
async function measure(size) {
  const folder = writeTree({ 'package.json': { latelink: { namespaces: [{ prefix: 'App_', path: './src' }] } } });
  writeTree(linkedFiles(application(size)), join(folder, 'src'));
  const samples = {};
  const timed = async (name, task) => {
    const start = performance.now();
    const result = await task();
    (samples[name] ??= []).push({ ms: performance.now() - start });
    return result;
  };

  const editor = await timed('start', async () => {
    const started = await Editor.start(folder);
    await started.type(FILE);
    await started.until(() => started.diagnostics.has(FILE));
    return started;
  });
  const sound = editor.text(FILE);
  const edit = (text, ...problems) => Promise.all([editor.type(FILE, text), editor.shows(...problems)]);
  for (let round = 0; round < ROUNDS; round++) {
    await timed('a mistake is diagnosed', () => edit(sound.replace('App_M5$', 'App_M5x$'), `E_NOT_FOUND ${FILE}`));
    await timed('its diagnostic is cleared', () => edit(sound));
    const taking = sound
      .replace('constructor({ ', 'constructor({ other, ')
      .replace('this.id =', 'this.other = other; this.id =');
    await timed('a mistake that changes no declaration is diagnosed', () => edit(taking, `E_UNDECLARED ${FILE}`));
    await edit(sound);
    const ask = (method, more) => timed(method, () => editor.ask(method, FILE, 'App_|M5$', more));
    assert.equal((await ask('definition'))[0].uri, editor.uri('src/M5.mjs'));
    assert.match((await ask('hover')).contents.value, /Singleton/);
    assert.equal((await ask('completion')).items.length, size);
    assert.equal((await ask('references')).length, 1);
    assert.equal((await ask('rename', { newName: 'App_Other' })).documentChanges.length, 2);
  }
  await editor.quit();
  const { start, ...repeated } = samples;
  const medians = report(`The language server, ${size.toLocaleString('en')} modules`, repeated);
  console.log(`- from its start to the first diagnostics, once: ${Math.round(start[0].ms)} ms`);
  return medians;
}

const small = await measure(1000);
target('ms to diagnose an edit', small['a mistake is diagnosed'].ms, '≤', 100);
target('ms to answer a definition', small.definition.ms, '≤', 20);
const large = await measure(10_000);
target(
  'ms to diagnose an edit that changes no declaration, at 10,000',
  large['a mistake that changes no declaration is diagnosed'].ms,
  '≤',
  300,
);
