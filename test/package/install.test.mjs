import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, test } from 'node:test';
import { withSources } from '../../scripts/node-bundle.mjs';
import { APP, INSTALL, LINKED, copyOfCheckout } from '../support/consumer.mjs';
import { checkout, launch, succeed, writeTree } from '../support/files.mjs';

const bin = (name) => join(checkout, 'node_modules/.bin', name);

let cwd;
before(async () => {
  cwd = writeTree(APP);
  // Other tests read dist/ meanwhile, so the tarball is made from a copy.
  const copy = await copyOfCheckout();
  cpSync(join(checkout, 'dist'), join(copy, 'dist'), { recursive: true });
  // What `npm pack` would do with its scripts, less the build.
  await succeed('npm', ['run', 'prepack'], { cwd: copy });
  const [{ filename }] = JSON.parse(
    await succeed('npm', ['pack', '--json', '--ignore-scripts', '--pack-destination', cwd], { cwd: copy }),
  );
  await succeed('npm', [...INSTALL, `./${filename}`], { cwd });
});

test('the packed package links an application from ESM and from CommonJS', async () => {
  writeTree(
    {
      'root.cjs':
        "const { Container } = require('latelink'); new Container().addNamespaceRoot('App_', './src', '.mjs').get('App_Main$').then(console.log);",
    },
    cwd,
  );
  for (const root of ['root.mjs', 'root.cjs'])
    assert.deepEqual(await launch(process.execPath, [root], { cwd }).finished, {
      status: 0,
      signal: null,
      stdout: LINKED,
      stderr: '',
    });
});

test('strict TypeScript accepts right use, refuses wrong use, and the result runs', async () => {
  writeTree(
    {
      'tsconfig.json': {
        compilerOptions: { strict: true, module: 'nodenext', target: 'es2022', types: [] },
        files: ['typed.ts'],
      },
      'typed.ts': `import Container, { LinkError, parse, type DepId, type Plugin } from 'latelink';
      import { currentScope } from 'latelink/node';
      import { link } from 'latelink/testing';
      const roots: Plugin = (container) => container.addNamespaceRoot('App_', './src', '.mjs');
      const container = new Container().use(roots).addPreprocess((id): DepId => ({ ...id }));
      container.on('build', ({ duration }) => duration.toFixed());
      console.log(await container.get('App_Main$'));
      export async function neverRun(error: LinkError) {
        await using scope = container.createScope();
        (await link(container, 'App_Main$', {})).dispose();
        // @ts-expect-error a DepId is read-only
        parse('A').moduleName = 'B';
        // @ts-expect-error no such event
        container.on('built', () => {});
        // @ts-expect-error a scope cannot be configured
        scope.provide('A$', { value: 1 });
        // @ts-expect-error there may be no scope
        currentScope().get('A$');
        // @ts-expect-error no such code
        return error.code === 'E_NOPE';
      }`,
    },
    cwd,
  );
  await succeed(bin('tsc'), ['-p', '.'], { cwd });
  assert.equal(await succeed(process.execPath, ['typed.js'], { cwd }), LINKED);
});

test('every entry of the installed package loads, and it ships its reference and bundles', async () => {
  const installed = join(cwd, 'node_modules/latelink');
  const { exports } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  // The Express adapter needs its optional peer.
  const entries = Object.keys(exports)
    .filter((entry) => !/package\.json|umd|express/.test(entry))
    .map((entry) => `import 'latelink${entry.slice(1)}';`);
  await succeed(process.execPath, ['--input-type=module', '-e', entries.join('\n')], { cwd });
  for (const file of ['ai/AGENTS.md', 'llms.txt', 'docs/errors.md', 'dist/umd.js', 'LICENSE'])
    assert.ok(existsSync(join(installed, file)), file);
  await succeed(bin('publint'), ['run', installed, '--strict', '--pack', 'false']);
});

test('importing latelink and linking an application loads no dependency', async () => {
  const alone = writeTree({ ...APP, 'src/Main.mjs': "export default () => 'alone';" });
  cpSync(join(cwd, 'node_modules/latelink'), join(alone, 'node_modules/latelink'), { recursive: true });
  assert.equal(await succeed(process.execPath, ['root.mjs'], { cwd: alone }), 'alone\n');
});

test('the installed entries come from one bundle, and packing leaves the checkout on its sources', async () => {
  const script = `import Container, { LinkError } from 'latelink';
    import { link } from 'latelink/testing';
    import { discover } from 'latelink/node';
    import Old from 'latelink/src/Container.mjs';
    const error = await link(new Container(), 'node:os', { App_Typo$: {} }).catch((error) => error);
    const Linked = await new Container().use(await discover('.')).get('TeqFw_Di_Container__default');
    console.log(import.meta.resolve('latelink').endsWith('dist/node/main.mjs'), error.constructor === LinkError, Old === Container, Linked === Container);`;
  assert.equal(
    await succeed(process.execPath, ['--input-type=module', '-e', script], { cwd }),
    'true true true true\n',
  );

  const exportsIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).exports;
  assert.deepEqual(withSources(exportsIn(join(cwd, 'node_modules/latelink'))), exportsIn(checkout));
});
