// The host for Node, Bun and Deno: what the core asks of its platform, answered from the disk and Node's own loader.
import { isWindowsPath } from '../../core/seam/shared.mjs';
import { runInScope } from './ambient.mjs';
import { isCommonJs } from './commonjs.mjs';
import { isAbsent } from './diagnose.mjs';
import { hintAtUnderscore, listModules, suggestModule } from './folders.mjs';
import { importInTurn } from './import-queue.mjs';
import { objectionToSpelling } from './letter-case.mjs';
import { discoverInOrder } from './order.mjs';
import { isBuiltin, platformObjects } from './platform.mjs';
import { resolveBare } from './resolve.mjs';
import { isInVitest, runnerImporter, warnOfVitest } from './test-runners.mjs';

/** @import { Host } from '../../core/seam/types.js' */

// An import of a built-in evaluates all its lazy exports, which every start would pay for.
const { existsSync } = process.getBuiltinModule('node:fs');
const { URL, pathToFileURL } = process.getBuiltinModule('node:url');

/**
 * The `pathname` of a URL is often passed for a path. On Windows it has a slash before the drive. Elsewhere it differs
 * only by its escapes, and a folder that really has `%20` in its name comes first.
 * @param {string} path
 */
const isUrlPath = (path) =>
  (process.platform === 'win32' && /^\/[a-z]:\//i.test(path)) ||
  (/^\/.*%[\da-f]{2}/i.test(path) && !existsSync(path) && existsSync(new URL(`file://${path}`)));

/** @type {Host} */
export const nodeHost = {
  pathToUrl: (path) =>
    isUrlPath(path) ? `file://${path}` : pathToFileURL(path, isWindowsPath(path) ? { windows: true } : undefined).href,

  // Node looks for a missing file anew each time, so a retry needs no new address.
  importModule(url, importer = runnerImporter()) {
    if (!importer && isInVitest()) warnOfVitest(url);
    return importInTurn(url, importer);
  },

  // A folder of that name comes first, whatever is installed.
  namesPackage: (specifier, folderUrl) =>
    folderUrl.startsWith('file:') && (specifier[0] === '#' || !existsSync(new URL(folderUrl))),

  resolveBare,
  discoverInOrder,
  objectionTo: objectionToSpelling,
  isAbsent,
  hintFor: hintAtUnderscore,
  listModules,
  suggestModule,
  isBuiltin,
  isCommonJs,
  isProxy: process.getBuiltinModule('node:util').types.isProxy,
  platformObjects,
  runInScope,
  createContext: () => new (process.getBuiltinModule('node:async_hooks').AsyncLocalStorage)(),

  onIdle(listener) {
    process.once('beforeExit', listener);
    return () => void process.off('beforeExit', listener);
  },
};
