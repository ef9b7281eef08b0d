import { runInScope } from './ambient.mjs';
import { isCommonJs } from './commonjs.mjs';
import { isAbsent, suggestModule } from './diagnose.mjs';
import { importInTurn } from './import-queue.mjs';
import { isBuiltin, platformObjects } from './platform.mjs';
import { resolveBare } from './resolve.mjs';

/** @import { Host } from '../../core/seam/types.js' */

// An import of a built-in evaluates all its lazy exports, which every start would pay for.
const { existsSync } = process.getBuiltinModule('node:fs');
const { URL, pathToFileURL } = process.getBuiltinModule('node:url');

// `latelink/vite` sets the first, anew for each test file.
const RUNNER_IMPORTER = Symbol.for('latelink.importer');
const WARNED = Symbol.for('latelink.warnedOfVitest');

/** @param {string} path */
const isWindowsPath = (path) => /^(?:[a-z]:[\\/]|\\\\)/i.test(path);

/**
 * The `pathname` of a URL is often passed for a path. A folder that really has `%20` in its name comes first.
 * @param {string} path
 */
const isUrlPath = (path) =>
  /^\/.*%[\da-f]{2}/i.test(path) && !existsSync(path) && existsSync(new URL(`file://${path}`));

/** @type {Host} */
export const nodeHost = {
  pathToUrl: (path) =>
    isUrlPath(path) ? `file://${path}` : pathToFileURL(path, isWindowsPath(path) ? { windows: true } : undefined).href,

  // Node looks for a missing file anew each time, so a retry needs no new address.
  importModule(url, importer = Reflect.get(globalThis, RUNNER_IMPORTER)) {
    if (!importer && '__vitest_worker__' in globalThis) warnOfVitest(url);
    return importInTurn(url, importer);
  },

  resolveBare,
  isAbsent,
  suggestModule,
  isBuiltin,
  isCommonJs,
  platformObjects,
  runInScope,
};

/**
 * Vitest leaves installed packages to Node, so it loses nothing by those.
 * @param {string} url
 */
function warnOfVitest(url) {
  if (!url.startsWith('file:') || url.includes('/node_modules/') || WARNED in globalThis) return;
  Reflect.set(globalThis, WARNED, true);
  console.warn(
    'latelink: linked modules bypass Vitest, so vi.mock, coverage and watch mode miss them. ' +
      "Add the plugin: import latelink from 'latelink/vite', then plugins: [latelink()]",
  );
}
