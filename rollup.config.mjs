import { readFileSync } from 'node:fs';
import terser from '@rollup/plugin-terser';

/** Fails the build when anything but the portable core is reachable. */
export const portableOnly = {
  name: 'portable-only',
  resolveId(source, importer) {
    if (importer && (!source.startsWith('.') || /(^|\/)(node|cli|adapters|analysis|packages|compat)\//.test(source))) {
      this.error(`${importer} imports '${source}', which is not part of the portable core`);
    }
    return null;
  },
};

// Every name in the public types keeps its spelling. Terser spares the platform's own, but not AggregateError's `errors`.
const declarations = ['types.d.ts', 'types/teqfw-options.d.ts']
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
];

const minify = () =>
  terser({
    ecma: 2022,
    compress: { passes: 3, pure_getters: false, hoist_funs: true, lhs_constants: false, inline: 1 },
    mangle: { properties: { reserved } },
    format: { comments: /@vite-ignore|webpackIgnore/ },
  });

export default {
  input: 'src/index.mjs',
  plugins: [portableOnly],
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
