// Resolves a package as `import()` in one of the application's modules would. Node's `import.meta.resolve` takes no
// parent, so the first of these ways that works is taken:
//
// 1. Jest's own resolver, under Jest.
// 2. A neighbour: a module that is compiled in memory beside the application's, and asks Node from there.
// 3. A hook that swaps the parent, where `--no-experimental-require-module` rules a neighbour out.
// 4. An imitation of Node's algorithm, on Bun and Deno.
import { Module, createRequire } from 'node:module';
import { jestResolver } from './test-runners.mjs';

const { realpathSync } = process.getBuiltinModule('node:fs');
const { dirname, extname, join } = process.getBuiltinModule('node:path');
const { URL, fileURLToPath, pathToFileURL } = process.getBuiltinModule('node:url');

/** @typedef {{ resolve(specifier: string): string, load(specifier: string): Promise<object> }} Neighbour */
const NEIGHBOUR = `export const resolve = (specifier) => import.meta.resolve(specifier);
export const load = (specifier) => import(specifier);
//# sourceURL=latelink:neighbour`;

/** @type {Map<string, Neighbour>} By path. */
const neighbours = new Map();
export const isNode = !process.versions.bun && !process.versions.deno;
let canCompile = isNode;
let questions = 0;
const resolveInJest = jestResolver();

/**
 * How to import what a specifier resolved to. Its URL would pass through the hooks a second time, and might change.
 * @type {Map<string, () => Promise<object>>}
 */
export const importsByUrl = new Map();

/**
 * The URL that `import(specifier)` would load in the module at `parentUrl`, or else in the working directory.
 * @param {string} specifier
 * @param {string} [parentUrl]
 * @returns {string}
 */
export function resolveBare(specifier, parentUrl) {
  const parent = parentUrl?.startsWith('file:') ? parentUrl : undefined;
  if (resolveInJest) return resolveInJest(specifier, realUrl(parent));
  return (
    askNeighbour(specifier, parent) ?? askThroughHook(specifier, realUrl(parent)) ?? imitate(specifier, realUrl(parent))
  );
}

/**
 * @param {string} specifier
 * @param {string} [parentUrl]
 */
function askNeighbour(specifier, parentUrl) {
  const parent = parentUrl ? loadedPath(parentUrl) : join(process.cwd(), 'index.mjs');
  const path = neighbourPath(parent);
  const neighbour = neighbourAt(path);
  if (!neighbour) return undefined;
  try {
    const url = neighbour.resolve(specifier);
    importsByUrl.set(url, () => neighbour.load(specifier));
    return url;
  } catch (/** @type {any} */ error) {
    for (const key of ['message', 'stack'])
      if (typeof error?.[key] === 'string')
        Reflect.set(error, key, error[key].split(path).join(parentUrl ? parent : dirname(parent)));
    throw error;
  }
}

/**
 * Where Node takes a module to be: behind its links, unless they are to be preserved.
 * @param {string} url
 */
function loadedPath(url) {
  const path = fileURLToPath(url);
  try {
    return fileURLToPath(neighbourAt(neighbourPath(path))?.resolve(url) ?? url);
  } catch {
    return path;
  }
}

/**
 * It keeps the extension, by which hooks tell TypeScript.
 * @param {string} path
 */
const neighbourPath = (path) => join(dirname(path), `[latelink]${extname(path)}`);

/** @param {string} path */
function neighbourAt(path) {
  if (canCompile && !neighbours.has(path)) {
    try {
      /** @type {any} */
      const compiled = new Module(path);
      compiled._compile(NEIGHBOUR, path, 'module');
      neighbours.set(path, compiled.exports);
    } catch {
      canCompile = false;
    }
  }
  return neighbours.get(path);
}

/**
 * @param {string} specifier
 * @param {string} parentURL
 * @returns {string | undefined}
 */
function askThroughHook(specifier, parentURL) {
  const { registerHooks } = /** @type {any} */ (Module);
  const resolve = isNode && registerHooks && ownResolver();
  if (!resolve) return undefined;
  // Node remembers its answers by specifier and parent, so each question has a name of its own.
  const question = `latelink:question/${++questions}`;
  const hooks = registerHooks({
    /** @type {(asked: string, context: object, next: Function) => unknown} */
    resolve: (asked, context, next) =>
      asked === question ? next(specifier, { ...context, parentURL }) : next(asked, context),
  });
  try {
    return resolve(question);
  } finally {
    hooks.deregister();
  }
}

/**
 * Node's algorithm, with the conditions of this runtime, where the runtime cannot be asked.
 * @param {string} specifier
 * @param {string} parentUrl
 */
function imitate(specifier, parentUrl) {
  const { moduleResolve } = loadImitation();
  const runtimes = ['bun', 'deno'].filter((name) => process.versions[name]);
  const conditions = new Set([...runtimes, 'node', 'node-addons', 'import', 'module-sync']);
  try {
    return moduleResolve(specifier, new URL(parentUrl), conditions).href;
  } catch (/** @type {any} */ error) {
    // As with `import.meta.resolve`, a missing file is for the import to report.
    if (error?.url) return String(error.url);
    throw error;
  }
}

/** @param {string} [url] */
function realUrl(url = pathToFileURL('index.mjs').href) {
  try {
    return pathToFileURL(realpathSync(fileURLToPath(url))).href;
  } catch {
    return url;
  }
}

// A bundle may have no `import.meta`. Inside `try`, and read member by member, it draws no warning from a bundler.

function ownResolver() {
  try {
    return import.meta.resolve;
  } catch {
    return undefined;
  }
}

/**
 * Spelled as bundlers and file tracers recognise it.
 * @returns {typeof import('import-meta-resolve')}
 */
function loadImitation() {
  try {
    const require = createRequire(import.meta.url);
    return require('import-meta-resolve');
  } catch (cause) {
    throw new Error('This runtime cannot be asked where a package is, and import-meta-resolve does not load', {
      cause,
    });
  }
}
