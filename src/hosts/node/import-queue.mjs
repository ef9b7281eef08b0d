import { importNatively } from '../browser/host.mjs';
import { withRemedy } from './diagnose.mjs';
import { importsByUrl } from './resolve.mjs';

/** @import { Importer } from '../../../types.js' */

// Taken now, and not from the globals, which a test may fake.
const { clearInterval, setInterval } = process.getBuiltinModule('node:timers');

// Open files are a limit of the process, so every container shares this queue.
const MAX_OPEN = 64;
const STALL_MS = 200;

/** @typedef {{ url: string, importer?: Importer, resolve(namespace: object): void, reject(error: unknown): void }} Job */

/** @type {Job[]} Taken from the end: the order of loading decides nothing. */
const waiting = [];
/** @type {Set<Job>} */
const running = new Set();
/** @type {Set<Importer>} Those that give Node's own instance of a module. */
export const nativeImporters = new Set();
let progressed = false;
/** @type {NodeJS.Timeout | undefined} */
let watchdog;

/**
 * @param {string} url
 * @param {Importer} [importer]
 * @returns {Promise<object>}
 */
export const importInTurn = (url, importer) =>
  new Promise((resolve, reject) => {
    const job = { url, importer, resolve, reject };
    if (/^https?:/.test(url)) resolve(importWith(job));
    else if (running.size < MAX_OPEN) begin(job);
    else waiting.push(job);
  });

/** @param {Job} job */
const importWith = ({ url, importer }) =>
  importer ? new Promise((resolve) => resolve(importer(url))) : importResolved(url);

/** @param {string} url */
export const importResolved = (url) => (!url.endsWith('.json') && importsByUrl.get(url)?.()) || importNatively(url);

/** @param {Job} job */
function begin(job) {
  running.add(job);
  watchdog ??= setInterval(checkProgress, STALL_MS);
  const release = () => {
    progressed = true;
    running.delete(job);
    refill();
  };
  importWith(job).then(
    (namespace) => {
      release();
      job.resolve(namespace);
    },
    (error) => {
      release();
      job.reject(withRemedy(error));
    },
  );
}

function refill() {
  for (let job; running.size < MAX_OPEN && (job = waiting.pop());) begin(job);
  if (running.size) return;
  clearInterval(watchdog);
  watchdog = undefined;
}

/** Imports that stand still hold no file. They await something, perhaps a module still in this queue, or export `then`. */
function checkProgress() {
  if (!progressed) {
    for (const job of running) if (!job.importer || nativeImporters.has(job.importer)) exposeThenExport(job);
    running.clear();
    refill();
  }
  progressed = false;
}

/**
 * import() waits for ever on a module whose `then` never answers. A static import does not call it.
 * @param {Job} job
 */
async function exposeThenExport({ url, resolve }) {
  const probe = `import * as namespace from ${JSON.stringify(url)}; export const thenable = 'then' in namespace;`;
  // A module that fails here fails its own import too, which reports it.
  const answer = await importNatively(`data:text/javascript,${encodeURIComponent(probe)}`).catch(() => ({}));
  if (Reflect.get(answer, 'thenable')) resolve({ then: true });
}
