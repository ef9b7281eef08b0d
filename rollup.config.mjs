// Builds dist/: the minified bundles for browsers, and those that an installed package serves to Node.
import { readFileSync } from 'node:fs';
import terser from '@rollup/plugin-terser';
import { commonjs } from './scripts/commonjs-bundle.mjs';
import { BUNDLED } from './scripts/node-bundle.mjs';

/** Fails the build when anything but the portable core is reachable. */
export const portableOnly = {
  name: 'portable-only',
  resolveId(source, importer) {
    if (importer && (!source.startsWith('.') || /(^|\/)(node|cli|servers|tools|packages|compat)\//.test(source))) {
      this.error(`${importer} imports '${source}', which is not part of the portable core`);
    }
    return null;
  },
};

/** Rollup respells the attributes of an `import()`, and drops them from UMD, so it is not shown one. */
const keepImportAttributes = {
  name: 'keep-import-attributes',
  // The stand-in is as long as the word, so source maps stay true.
  transform: (code) => ({ code: code.replace(/\bimport(?=\(\/\* @vite-ignore)/g, '$mport'), map: null }),
  renderChunk: (code) => ({ code: code.replaceAll('$mport(', 'import('), map: null }),
};

/** The bundles must parse as ES2022, so the one file that does not is kept beside them, and loaded on demand. */
const jsonBeside = {
  name: 'json-beside',
  transform: (code) => ({
    code: code.replace("import('./json.mjs')", "import(/* @vite-ignore */ /* webpackIgnore: true */ './json.js')"),
    map: null,
  }),
  generateBundle() {
    const source = readFileSync(new URL('src/hosts/browser/json.mjs', import.meta.url));
    this.emitFile({ type: 'asset', fileName: 'json.js', source });
  },
};

// Every name in the public types and in the seam keeps its spelling. Terser spares the platform's own, but not all.
const declarations = [
  'types.d.ts',
  'types/teqfw-options.d.ts',
  'src/core/base/facts.d.ts',
  'src/core/plan/types.d.ts',
  'src/core/runtime/types.d.ts',
  'src/core/container/types.d.ts',
]
  .map((file) => readFileSync(new URL(file, import.meta.url), 'utf8'))
  .join('\n')
  .replace(/\/\*[^]*?\*\//g, '');
const reserved = [
  ...new Set(declarations.match(/\w+/g)),
  'Latelink',
  'TeqFw_Di_Container',
  'errors',
  'amd',
  'exports',
  '__esModule',
  '__deps__',
  '__link__',
  'summary',
  'facts',
  'emit',
  ...['moduleCode', 'namespace', 'standIn'],
];

const minify = () =>
  terser({
    ecma: 2022,
    compress: { passes: 3, pure_getters: false, hoist_funs: true, lhs_constants: false, inline: 1 },
    mangle: { properties: { reserved } },
    format: { comments: /@vite-ignore|webpackIgnore/ },
  });

export const portable = {
  input: 'src/index.mjs',
  plugins: [portableOnly, jsonBeside, keepImportAttributes],
  output: [
    { file: 'dist/esm.js', format: 'es', plugins: [minify()] },
    {
      file: 'dist/umd.js',
      format: 'umd',
      name: 'Latelink',
      exports: 'named',
      outro: 'globalThis.TeqFw_Di_Container = Container;',
      plugins: [minify()],
    },
  ],
};

/** Puts the main entry, and all that it imports, into one chunk that the other entries share. */
function coreChunk(id, { getModuleInfo }) {
  const importers = new Set([id]);
  for (const module of importers) for (const importer of getModuleInfo(module).importers) importers.add(importer);
  return [...importers].some((module) => /src[\\/]node[\\/]main\.mjs$/.test(module)) ? 'core' : undefined;
}

/**
 * Node parses the bundle at every start, and half of it is comments and indentation. One letter outside ASCII would
 * also double its size in memory. All names stay and the lines are short, so stack traces remain useful.
 */
const withoutComments = () =>
  terser({
    compress: false,
    mangle: false,
    format: { comments: /^ (?:@vite-ignore|webpackIgnore)/, ascii_only: true, semicolons: false },
  });

const node = {
  input: Object.fromEntries(Object.entries(BUNDLED).map(([source, name]) => [name, source])),
  external: (id, importer, resolved) => Boolean(importer) && !resolved && !id.startsWith('.'),
  plugins: [keepImportAttributes],
  output: {
    dir: 'dist/node',
    entryFileNames: '[name].mjs',
    chunkFileNames: 'shared/[name].mjs',
    manualChunks: coreChunk,
    hoistTransitiveImports: false,
    minifyInternalExports: false,
    plugins: [withoutComments()],
    sourcemap: true,
    sourcemapExcludeSources: true,
  },
};

export default [portable, node, commonjs];
