// Rollup's settings for dist/commonjs/: the Node entries for a loader that cannot require an ES module, such as Jest in
// its default mode. `exports` names them under `node-addons`, a condition that such loaders set and bundlers do not.
// Node itself never gets that far, since it matches `module-sync` first.
import { resolve } from 'node:path';
import { BUNDLED } from './node-bundle.mjs';

const [HOST, COMMONJS_HOST] = ['host.mjs', 'commonjs-host.mjs'].map((name) => resolve('src/hosts/node', name));

const swapHost = {
  name: 'swap-host',
  resolveId: (source, importer) =>
    importer && importer !== COMMONJS_HOST && resolve(importer, '..', source) === HOST ? COMMONJS_HOST : null,
};

export const commonjs = {
  input: Object.fromEntries(Object.entries(BUNDLED).map(([source, name]) => [name, source])),
  external: (id, importer, resolved) => Boolean(importer) && !resolved && !id.startsWith('.'),
  plugins: [
    swapHost,
    {
      name: 'import-meta',
      // Rollup's own form takes a test's simulated `document` for a browser.
      resolveImportMeta: (name) =>
        name === 'url' ? "require('node:url').pathToFileURL(__filename).href" : 'undefined',
    },
  ],
  output: {
    format: 'cjs',
    dir: 'dist/commonjs',
    entryFileNames: '[name].cjs',
    chunkFileNames: 'shared/[name].cjs',
    exports: 'named',
    esModule: true,
    dynamicImportInCjs: false,
    hoistTransitiveImports: false,
    minifyInternalExports: false,
  },
};
