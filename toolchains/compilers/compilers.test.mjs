import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import esbuild from 'esbuild';
import { build as viteBuild } from 'vite';
import { CODES, shapeFiles } from '../../test/support/commonjs-shapes.mjs';
import { checkout, launch, succeed, writeTree } from '../../test/support/files.mjs';
import { outputs } from './outputs.mjs';

const NODES = {
  'the oldest Node': process.execPath,
  'the current Node': process.env.LATELINK_NODE_CURRENT ?? join(checkout, '.ci/runtimes/node_modules/.bin/node'),
};
const CLI = join(checkout, 'src/cli/main.mjs');

const folders = Object.fromEntries(Object.entries(outputs).map(([name, files]) => [name, writeTree(files)]));
const byHand = writeTree({
  'package.json': { type: 'commonjs' },
  'latelink.config.mjs': outputs.source['latelink.config.mjs'],
  ...shapeFiles('.js'),
});

const link = async (node, codes, ...places) =>
  JSON.parse(await succeed(node, [join(import.meta.dirname, 'link.mjs'), JSON.stringify(codes), ...places]));

const [expected] = await link(process.execPath, ['App_Main$'], folders.source);

test('the application as it is written gives every part what it declares', () => {
  const [{ reader, debug, cache, helpers, ...timed }] = expected.values;
  assert.deepEqual([reader.store, debug, cache], [{ name: 'db', limit: 3, opened: true }, false, null]);
  assert.equal(Object.keys(helpers).length, 6);
  assert.deepEqual(
    Object.values(timed).map((part) => part.time ?? part),
    Array(20).fill(42),
  );
});

for (const [version, node] of Object.entries(NODES)) {
  test(`every compiler's output links to the same graph and values on ${version}`, async () => {
    const results = await link(node, ['App_Main$'], ...Object.values(folders));
    Object.keys(folders).forEach((name, index) => assert.deepEqual({ name, ...results[index] }, { name, ...expected }));
  });

  test(`CommonJS written by hand links on ${version}`, async () => {
    const [{ values }] = await link(node, CODES, byHand);
    assert.deepEqual(values, Array(CODES.length).fill({ time: 42 }));
  });
}

const BUNDLERS = {
  esbuild: (entry, outdir) => esbuild.build({ entryPoints: [entry], outdir, ...ESBUILD }),
  'esbuild with chunks': (entry, outdir) =>
    esbuild.build({ entryPoints: [entry], outdir, ...ESBUILD, splitting: true }),
  Vite: (entry, outDir) =>
    viteBuild({
      configFile: false,
      logLevel: 'error',
      root: join(entry, '..'),
      build: { ssr: entry, outDir, minify: true, rollupOptions: { output: { entryFileNames: 'main.js' } } },
    }),
};
const ESBUILD = { bundle: true, minify: true, format: 'esm', platform: 'node' };

/** Bundles a project through its manifest, and gives what the codes link to where no source is left. */
async function linkBundled(bundle, folder, codes) {
  await succeed(process.execPath, [CLI, 'manifest', ...codes, '--out', 'manifest.mjs'], { cwd: folder });
  const main = `import manifest from './manifest.mjs';
    const { Container } = await import(/* @vite-ignore */ process.argv[2]);
    const container = new Container().useManifest(manifest);
    console.log(JSON.stringify(await Promise.all(${JSON.stringify(codes)}.map((code) => container.get(code)))));`;
  writeTree({ 'main.mjs': main }, folder);
  const out = writeTree({ 'package.json': { type: 'module' } });
  await bundle(join(folder, 'main.mjs'), out);
  return JSON.parse(
    await succeed(process.execPath, [join(out, 'main.js'), new URL('../../src/node/main.mjs', import.meta.url).href]),
  );
}

for (const [bundler, bundle] of Object.entries(BUNDLERS)) {
  test(`CommonJS links alike in a bundle made by ${bundler}`, async () => {
    // A lone `exports.default` with no mark is, in a bundle, the same as `export default { default }`.
    const codes = CODES.filter((code) => code !== 'App_OnlyDefault$');
    assert.deepEqual(await linkBundled(bundle, byHand, codes), Array(codes.length).fill({ time: 42 }));
    for (const name of ['tsc-es5-commonjs', 'swc-es2022-commonjs', 'esbuild-minified-commonjs']) {
      assert.deepEqual(await linkBundled(bundle, writeTree(outputs[name]), ['App_Main$']), expected.values, name);
    }
  });
}

/** The graph that the commands read from the source, in the form of `link.mjs`, and the errors that `check` finds. */
async function analyse(cwd, codes) {
  const run = async (...args) => JSON.parse((await launch(process.execPath, [CLI, ...args], { cwd }).finished).stdout);
  const [{ problems }, { nodes }] = await Promise.all([
    run('check', '--json'),
    run('graph', '--format', 'json', ...codes),
  ]);
  return {
    errors: problems.filter(({ severity }) => severity === 'error').map(({ message }) => message),
    graph: Object.fromEntries(nodes.map(({ code, deps }) => [code, deps.map(({ to }) => to)])),
  };
}

for (const [name, folder] of Object.entries(folders)) {
  test(`check and graph agree with the linker on ${name}`, async () => {
    assert.deepEqual(await analyse(folder, ['App_Main$']), { errors: [], graph: expected.graph });
  });
}

test('check and graph agree with the linker on CommonJS written by hand', async () => {
  const [{ graph }] = await link(process.execPath, CODES, byHand);
  assert.deepEqual(await analyse(byHand, CODES), { errors: [], graph });
});
