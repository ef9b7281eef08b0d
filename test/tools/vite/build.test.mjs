import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import latelink from 'latelink/vite';
import { config, install, needing, project } from '../../support/cli.mjs';
import { succeed } from '../../support/files.mjs';
import { built } from './support.mjs';

const entry = (body, library = 'latelink', configFile = 'latelink.config.mjs') =>
  `import Container from '${library}';\nimport configure from './${configFile}';\nconst container = new Container().use(configure);\n${body}`;
const print = (expression) => `console.log(JSON.stringify(${expression}));`;
const giving = (value) => `export default () => ${JSON.stringify(value)};`;

async function outputOf(folder) {
  rmSync(join(folder, 'src'), { recursive: true });
  return JSON.parse(await succeed(process.execPath, [join(folder, 'dist/entry.mjs')], { timeout: 20_000 }));
}

test('a build holds what loads together in one chunk, and what is lazy or replaceable in others', async () => {
  const folder = project({
    'entry.mjs': `import { shared } from './src/Shared.mjs';\n${entry(
      `container.provide('App_Audit$', { value: shared });
      const main = await container.get('App_Main$');
      ${print('[main, await main.late(), container.fork() instanceof Container]')}`,
    )}`,
    'src/Main.mjs': needing({ near: 'App_Near$', audit: 'App_Audit$', late: 'lazy:App_Late$', no: 'optional:App_No$' }),
    'src/Near.mjs': "import { shared } from './Shared.mjs'; export default () => shared;",
    'src/Shared.mjs': 'export const shared = String(Math.max(1));',
    'src/Audit.mjs': "throw new Error('evaluated'); export default () => {};",
    'src/Late.mjs': needing({ far: 'App_Far$' }),
    'src/Far.mjs': giving('far'),
    'src/Main.test.mjs': "import 'a-test-runner';",
  });
  const { chunks, warnings } = await built(folder);
  const own = ({ moduleIds }) =>
    moduleIds.filter((id) => id.startsWith(join(folder, 'src'))).map((id) => basename(id, '.mjs'));
  const groups = chunks.map((chunk) => own(chunk).sort().join()).filter(Boolean);
  assert.deepEqual([warnings, groups.sort()], [[], ['Audit', 'Far,Late', 'Main,Near', 'Shared']]);
  assert.deepEqual(await outputOf(folder), [{ near: '1', audit: '1' }, { far: 'far' }, true]);
});

test("a configuration may use TypeScript and Vite's own features, and the library its other name", async () => {
  const folder = project(
    {
      'latelink.config.mjs': null,
      'latelink.config.ts': `import { prefix } from '@/names';
        export default (container: any) => container
          .addNamespaceRoot(prefix, './src', '.ts', { base: import.meta.url })
          .alias('App_Api', import.meta.env.DEV ? 'App_Fake' : 'App_Real');`,
      'lib/names.ts': "export const prefix: string = 'App_';",
      'entry.mjs': entry(print("await container.get('App_Main$')"), '@teqfw/di', 'latelink.config.ts'),
      'src/Main.ts': needing({ api: 'App_Api$', prefix: 'npm:names__prefix' }),
      'src/Fake.ts': "throw new Error('evaluated'); export default () => {};",
      'src/Real.ts': "import { prefix } from '@/names'; export default (): string => prefix;",
    },
    '@teqfw/di',
  );
  install(folder, 'vite');
  const { warnings } = await built(folder, {
    resolve: { alias: { '@': join(folder, 'lib'), names: join(folder, 'lib/names.ts') } },
    codes: ['App_Main$'],
  });
  assert.deepEqual([warnings, await outputOf(folder)], [[], { api: 'App_', prefix: 'App_' }]);
});

test('a build warns of links that will fail, and leaves a folder in a string as it was written', async () => {
  const text = "new URL('./src/', import.meta.url)";
  const folder = project({
    'entry.mjs': entry(print(JSON.stringify(text))),
    'src/Main.mjs': needing({ a: 'App_Gone$', b: 'npm:not-installed' }),
  });
  const { warnings } = await built(folder);
  assert.match(
    warnings.join(),
    /Main\.mjs:1:\d+ error E_NOT_FOUND Cannot find module 'App_Gone'[^]*'npm:not-installed'/,
  );
  assert.equal(await outputOf(folder), text);
});

test('a build fails, and says why, when the modules cannot be known', async () => {
  const files = { 'entry.mjs': "import Container from 'latelink'; new Container();" };
  const failing = (configuration) =>
    built(project({ ...files, 'package.json': {}, 'latelink.config.mjs': configuration }));
  await Promise.all([
    assert.rejects(failing(config('.nothing()')), /latelink\.config\.mjs failed: .*nothing is not a function/),
    assert.rejects(failing('process.exit(3);'), /configuration ended the process with 3/),
    assert.rejects(failing('export default () => new Promise(() => {});'), /configuration never finished/),
  ]);
});

test('a project that declares no modules builds as it does without the plugin, with a warning', async () => {
  const folder = project({
    'package.json': {},
    'latelink.config.mjs': null,
    'src/.keep': '',
    'entry.mjs': `import Container from 'latelink';
      ${print("await new Container().provide('App_Word$', { value: 'given' }).get('App_Word$')")}`,
  });
  assert.match((await built(folder)).warnings.join(), /declares no namespace[^]*latelink\.config\.mjs/);
  assert.equal(await outputOf(folder), 'given');
});

test('a page builds with a folder in its inline script, and a configuration that talks to a process manager', async () => {
  const folder = project({
    'latelink.config.mjs': `process.send?.({ failure: 'not for the plugin' });\n${config()}`,
    'index.html': `<p>new URL('./src/', import.meta.url)</p><script type="module">import Container from 'latelink';
      new Container().addNamespaceRoot('App_', new URL('./src/', import.meta.url), '.mjs');</script>`,
    'src/Main.mjs': giving('in the bundle'),
  });
  const { chunks, warnings } = await built(folder, { build: {}, define: { UNUSED: { make() {} } } });
  assert.deepEqual(warnings, []);
  assert.ok(chunks.some(({ code }) => code?.includes('in the bundle')));
  assert.match(chunks.find(({ fileName }) => fileName === 'index.html').source, /<p>new URL\('\.\/src\/', import/);
});

test('a build has the members of a pattern, and what positional and static __deps__ need', async () => {
  const folder = project({
    'entry.mjs': entry(print("await container.get('App_Main$')")),
    'src/Main.mjs': `export default class {
      static __deps__ = ['all:App_Step_*$', 'all:App_None_*$'];
      constructor(steps, none) { Object.assign(this, { steps, none }); }
    }`,
    'src/Step/B.mjs': "export const __deps__ = ['App_Word$']; export default (word) => word;",
    'src/Step/A.mjs': giving('a'),
    'src/Word.mjs': giving('b'),
  });
  await built(folder, { codes: ['App_Main$'] });
  assert.deepEqual(await outputOf(folder), { steps: ['a', 'b'], none: [] });
});

test('the plugin refuses options that it does not know', () => {
  for (const options of [{ code: ['App_Main$'] }, { codes: 'App_Main$' }, 'App_Main$'])
    assert.throws(() => latelink(options), { code: 'E_CONFIG', message: /takes nothing, or \{codes/ });
});
