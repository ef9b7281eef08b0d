// Every import of the Node host passes through this queue, which keeps the number of open files low. Open files are a
// limit of the process, so all containers share it.
import importJson from '../browser/json.mjs';
import { importScript, isJson } from '../browser/native.mjs';
import { withRemedy } from './diagnose.mjs';
import { importThroughRequire, isCompiledByRequireHook } from './require-hooks.mjs';
import { importsByUrl } from './resolve.mjs';

/** @import { Importer } from '../../../types.js' */

// Taken now, and not from the globals, which a test may fake.
const { clearInterval, setInterval } = process.getBuiltinModule('node:timers');

/** No import begins while this many files are open. */
const MAX_OPEN = 64;
const STALL_MS = 200;

/**
 * @typedef {object} Job
 * @property {string} url
 * @property {Importer} [importer]
 * @property {number} files How many files it opens at once.
 * @property {(namespace: object) => void} resolve
 * @property {(error: unknown) => void} reject
 */

/** @type {Job[]} Taken from the end. A request that needs an order waits for each of its imports before the next. */
const waiting = [];
/** @type {Set<Job>} */
const running = new Set();
/** @type {Set<Importer>} latelink's own importers, which give Node's own instance of a file on this disk. */
export const nativeImporters = new Set();
let openFiles = 0;
let progressed = false;
/** @type {NodeJS.Timeout | undefined} */
let watchdog;

/**
 * @param {string} url
 * @param {Importer} [importer]
 * @returns {Promise<any>}
 */
export const importInTurn = (url, importer, files = 1) =>
  new Promise((resolve, reject) => {
    const job = { url, importer, files, resolve, reject };
    if (/^https?:/.test(url)) resolve(importWith(job));
    else if (openFiles < MAX_OPEN) begin(job);
    else waiting.push(job);
  });

/** @param {Job} job */
const importWith = ({ url, importer = importResolved }) => new Promise((resolve) => resolve(importer(url)));

/** @param {string} url */
export function importResolved(url) {
  if (isJson(url)) return importJson(url);
  if (isCompiledByRequireHook(url)) return importThroughRequire(url);
  return importsByUrl.get(url)?.() ?? importScript(url);
}

/**
 * The address of a module that exists only as this text.
 * @param {string} source
 */
export const moduleUrlOf = (source) => `data:text/javascript,${source.replace(/[%#?]/g, encodeURIComponent)}`;

/** @param {Job} job */
function begin(job) {
  running.add(job);
  openFiles += job.files;
  watchdog ??= setInterval(checkProgress, STALL_MS);
  importWith(job).then(
    (namespace) => {
      release(job);
      job.resolve(namespace);
    },
    (error) => {
      release(job);
      job.reject(withRemedy(error));
    },
  );
}

/** @param {Job} job */
function release(job) {
  progressed = true;
  if (running.delete(job)) openFiles -= job.files;
  refill();
}

function refill() {
  for (let job; openFiles < MAX_OPEN && (job = waiting.pop());) begin(job);
  if (running.size) return;
  clearInterval(watchdog);
  watchdog = undefined;
}

/** Imports that stand still hold no file. They await something, perhaps a module in this queue, or export `then`. */
function checkProgress() {
  if (!progressed) {
    for (const job of running) if (!job.importer || nativeImporters.has(job.importer)) endIfThenable(job);
    running.clear();
    openFiles = 0;
    refill();
  }
  progressed = false;
}

/**
 * import() waits for ever on a module whose `then` never answers. A static import does not call it.
 * @param {Job} job
 */
async function endIfThenable({ url, resolve }) {
  const probe = `import * as namespace from ${JSON.stringify(url)}; export const thenable = 'then' in namespace;`;
  // A module that fails here fails its own import too, which reports it.
  const answer = await importScript(moduleUrlOf(probe)).catch(() => ({}));
  if (answer.thenable) resolve({ then: true });
}
