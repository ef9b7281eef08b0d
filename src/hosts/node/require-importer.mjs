// An importer that loads modules with require(), which reads each file at once instead of through the thread pool.
//
// 1. Requests are collected until the next turn of the event loop.
// 2. If no import() may be under way at that moment, each file is required.
// 3. Whatever require() cannot load, or must not load just then, is left to import().
import { isUrl } from '../../core/seam/shared.mjs';
import { importResolved, nativeImporters } from './import-queue.mjs';
import { asNamespace } from './require-hooks.mjs';

const { setImmediate } = process.getBuiltinModule('node:timers');
const { fileURLToPath } = process.getBuiltinModule('node:url');

/** What require() refuses before it runs anything, and import() can do. Any other failure is the module's own. */
const NEEDS_IMPORT = /^ERR_REQUIRE_|^MODULE_NOT_FOUND$|^ERR_INTERNAL_ASSERTION$/;

/** What an unfinished import() waits for: a file, or the thread that runs the hooks. */
const MAY_BE_IMPORT = /^FSReqPromise$|CloseReq$|^MessagePort$/;

/** @type {{ url: string, resolve(namespace: object): void, reject(error: unknown): void }[]} */
const batch = [];
/** @type {NodeJS.Require | undefined} */
let requireFile;

/** @type {import('../../../types.js').Importer} */
export function requireImporter(url) {
  // The host has already failed to resolve it; import() from here might find one of latelink's own dependencies.
  if (!isUrl(url)) throw Object.assign(new Error(`Cannot find package '${url}'`), { code: 'ERR_MODULE_NOT_FOUND' });
  // Only these extensions are sure to be ES modules or cheap to tell; a query would be lost on the way to a path.
  if (!/^file:[^?#]*\.m?js$/.test(url)) return importResolved(url);
  return new Promise((resolve, reject) => {
    if (batch.push({ url, resolve, reject }) === 1) setImmediate(loadBatch);
  });
}
nativeImporters.add(requireImporter);

/**
 * A require() that meets a file which some import() has half loaded leaves the module broken for good, so catching its
 * error is too late. At the start of a turn of the event loop every such import() shows as a pending request, and none
 * can begin to load before this function returns.
 */
function loadBatch() {
  const isSafe = !process.getActiveResourcesInfo().some((resource) => MAY_BE_IMPORT.test(resource));
  for (const { url, resolve, reject } of batch.splice(0)) {
    try {
      resolve((isSafe && tryRequire(url)) || importResolved(url));
    } catch (error) {
      reject(error);
    }
  }
}

/** @param {string} url */
function tryRequire(url) {
  try {
    requireFile ??= process.getBuiltinModule('node:module').createRequire(process.execPath);
    return asNamespace(requireFile(fileURLToPath(url)));
  } catch (error) {
    if (!NEEDS_IMPORT.test(/** @type {any} */ (error)?.code)) throw error;
  }
}
