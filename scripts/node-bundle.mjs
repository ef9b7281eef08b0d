// Node takes about a millisecond for each file that it imports, so the packed package serves these entries from a
// bundle. A checkout serves them from src/, and needs no build.

/** By source file: its name in dist/node/ and in dist/commonjs/. */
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

const PAIRS = Object.entries(BUNDLED).map(([source, name]) => [`./${source}`, `./dist/node/${name}.mjs`]);
const BUNDLE_OF = new Map(PAIRS);
const SOURCE_OF = new Map(PAIRS.map(([source, bundle]) => [bundle, source]));

/** Changes the targets that Node takes. Those beside a `node` condition are for browsers, which keep the source. */
function retarget(exports, targets) {
  if (typeof exports === 'string') return targets.get(exports) ?? exports;
  if (exports.node) return { ...exports, node: retarget(exports.node, targets) };
  return Object.fromEntries(Object.entries(exports).map(([key, value]) => [key, retarget(value, targets)]));
}

/** The `exports` or `imports` of a checkout, given those of a checkout or of a packed package. */
export const withSources = (exports) => retarget(exports, SOURCE_OF);

/** The `exports` or `imports` of the packed package, given those of a checkout. */
export const withBundles = (exports) => retarget(exports, BUNDLE_OF);
