// Imports modules in a browser, and makes up for two habits of the engines.
//
// - Safari answers a second import() of a module at once, even while the module still awaits something, and even if it
//   threw. So all who ask for one module share one call, and in Safari what a module threw is kept.
// - Firefox and some releases of Chromium remember a failed fetch for the life of the page. So a retry may take a new
//   address for the same file.
import { addressOf, checksIntegrity } from './addresses.mjs';
import { isFetchFailure } from './diagnose.mjs';
import { importScript, isJson } from './native.mjs';

/** @import { Host } from '../../core/seam/types.js' */

/** @type {Map<string | Function, Promise<object>>} Calls under way, by address or by a manifest's function. */
const calls = new Map();
/** @type {Map<string, unknown>} The last failure of each import. */
const errors = new Map();
/** @type {Map<string, Promise<object>>} Modules that have arrived, or are on their way, under a new address. */
const refetched = new Map();
let refetches = 0;

/**
 * Whether a second import() would hide this failure. Only the errors of Safari's engine have a `line`.
 * @param {unknown} error
 */
export const wouldForget = (error) => 'line' in new Error() && !isFetchFailure(error);

/**
 * @param {string | Function} key
 * @param {() => Promise<object> | object} load
 */
function importOnce(key, load) {
  let call = calls.get(key);
  if (!call) {
    calls.set(key, (call = (async () => load())()));
    call.then(
      () => calls.delete(key),
      (error) => wouldForget(error) || calls.delete(key),
    );
  }
  return call;
}

/** @param {string} url */
const importUrl = (url) => (isJson(url) ? importData(url) : importOnce(url, () => importScript(url)));

/**
 * JSON as `import()` gives it. Where json.mjs does not load, because the browser is older or the bundle was copied
 * without it, the data is fetched instead.
 * @param {string} url
 * @returns {Promise<object>}
 */
const importData = (url) =>
  import('./json.mjs').then(
    ({ default: importJson }) => importJson(url),
    async (error) => {
      if (checksIntegrity()) throw error;
      const address = addressOf(url);
      const response = address && (await fetch(address));
      // As import() would fail, so that the diagnosis is the same.
      if (!response || !response.ok || !/json/i.test(`${response.headers.get('content-type')}`)) {
        throw new TypeError(`No JSON at the specifier '${url}'`);
      }
      return { default: await response.json(), [Symbol.toStringTag]: 'Module' };
    },
  );

/**
 * A fragment makes a browser ask for the same file again.
 * @param {string} url
 * @param {unknown} error
 */
async function refetch(url, error) {
  const address = addressOf(url);
  if (!address || checksIntegrity()) throw error;
  // Where a browser forgets failures, a static import would later make a second instance. So the new address is
  // taken only if the old one still fails once the server is back.
  if (!(await fetch(address).catch(() => undefined))?.ok) throw error;
  return importUrl(url).catch((again) => {
    if (!isFetchFailure(again)) throw again;
    return importUrl(`${address}#${++refetches}`);
  });
}

/** @type {Host['importModule']} */
export async function importModule(url, importer, failures) {
  if (importer) return failures === undefined ? importOnce(importer, () => importer(url)) : importer(url);
  try {
    return await (refetched.get(url) ?? importUrl(url));
  } catch (error) {
    // A module whose own import() failed while it ran throws the very same error each time. It must not run again.
    const mayRefetch = failures && isFetchFailure(error) && error !== errors.get(url);
    errors.set(url, error);
    if (!mayRefetch) throw error;
    if (!refetched.has(url)) {
      const loading = refetch(url, error);
      refetched.set(url, loading);
      loading.catch((again) => isFetchFailure(again) && refetched.delete(url));
    }
    return /** @type {Promise<object>} */ (refetched.get(url));
  }
}
