// The Node host for a loader that has require() and no import(), such as Jest in its default mode. The build in
// dist/commonjs/ has this file in place of host.mjs.
// This is imported, not taken from `process`, so that it is the loader's own and heeds its mocks and transforms.
import { createRequire, isBuiltin } from 'node:module';
import { nodeHost as importingHost } from './host.mjs';
import { asNamespace } from './require-hooks.mjs';

/** @import { Host } from '../../core/seam/types.js' */

const { fileURLToPath, pathToFileURL } = process.getBuiltinModule('node:url');

/** @type {Map<string, () => unknown>} How to load each package by the name that it was asked for, which mocks go by. */
const packages = new Map();

/** @param {string} [url] A module, or else the working directory. */
const requireAt = (url) => createRequire(url?.startsWith('file:') ? url : pathToFileURL('index.cjs').href);

/** @param {string} url */
function load(url) {
  const loadPackage = packages.get(url);
  if (loadPackage) return loadPackage();
  return requireAt(url)(url.startsWith('file:') ? fileURLToPath(url) : url);
}

/** @type {Host} */
export const nodeHost = {
  ...importingHost,

  resolveBare(specifier, parentUrl) {
    const require = requireAt(parentUrl);
    const found = require.resolve(specifier);
    const url = isBuiltin(found) ? found.replace(/^(?:node:)?/, 'node:') : pathToFileURL(found).href;
    packages.set(url, () => require(specifier));
    return url;
  },

  importModule: async (url, importer) => (importer ? importer(url) : asNamespace(load(url))),

  isCommonJs: () => true,

  // require() is synchronous, so it already evaluates modules in the order in which they are asked for.
  discoverInOrder: undefined,
};
