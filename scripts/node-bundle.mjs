// Node takes about a millisecond for each file that it imports, so the packed package serves these entries from a
// bundle. A checkout serves them from src/, and needs no build.

/** By source file: its name in dist/node/. */
export const BUNDLED = {
  'src/node/main.mjs': 'main',
  'src/node/index.mjs': 'node',
  'src/testing.mjs': 'testing',
  'src/wrappers/index.mjs': 'wrappers',
  'src/servers/fastify/index.mjs': 'fastify',
  'src/servers/express/index.mjs': 'express',
  'src/compat/v1/node.mjs': 'v1',
  'src/compat/v1/replace.mjs': 'replace',
};

/** These also run in browsers, which keep the source. */
const PORTABLE = ['src/testing.mjs', 'src/wrappers/index.mjs', 'src/compat/v1/replace.mjs'];

const bundleOf = (source) => `./dist/node/${BUNDLED[source]}.mjs`;
const sourceOf = (target) => Object.keys(BUNDLED).find((source) => target === bundleOf(source));
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

/** The `exports` of a checkout, given those of a checkout or of a packed package. */
export function withSources(exports) {
  if (typeof exports === 'string') return sourceOf(exports) ? `./${sourceOf(exports)}` : exports;
  const { node, ...others } = exports;
  return mapValues(PORTABLE.includes(sourceOf(node)) ? others : exports, withSources);
}

/** The `exports` of the packed package, given those of a checkout. */
export function withBundles(exports) {
  if (typeof exports === 'string') return BUNDLED[exports.slice(2)] ? bundleOf(exports.slice(2)) : exports;
  const source = exports.default?.slice(2);
  if (!PORTABLE.includes(source)) return mapValues(exports, withBundles);
  return { types: exports.types, node: bundleOf(source), default: exports.default };
}
