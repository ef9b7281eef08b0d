// Reads the manifests that `useManifest` was given: how to import a module, and what to fetch ahead of need.
import { messageOf } from '../base/errors.mjs';
import { ignore } from '../base/values.mjs';

/** @import { Config } from '../base/types.js' */

export const MANIFEST_VERSION = 1;

export const LIST_IT = "The manifest lacks it. Run 'latelink manifest --out FILE', and build again";

/**
 * The function with which a manifest imports this module, if one lists it.
 * @param {Config} config
 * @param {string} moduleCode
 */
export const listedImport = ({ manifests }, moduleCode) =>
  manifests.find(({ modules }) => Object.hasOwn(modules, moduleCode))?.modules[moduleCode];

/**
 * Whether this module did not exist when a manifest was written.
 * @param {Config} config
 * @param {string} moduleCode
 */
export const recordedAbsent = ({ manifests }, moduleCode) =>
  manifests.some(({ absent }) => absent?.includes(moduleCode));

/**
 * Whether an import failed as it would for a missing file. Browsers have no code for that.
 * @param {any} error
 */
export const mayHaveMoved = (error) => error?.name === 'TypeError' || /NOT_FOUND/.test(error?.code);

/**
 * Whether an error is about the file at `url`.
 * @param {any} error
 * @param {string} url
 */
export const namesFile = (error, url) => error.url === url || messageOf(error).includes(url);

/**
 * Requests at once what the manifests expect some codes to need. Nothing is linked from this, so a stale manifest only
 * wastes requests.
 * @param {Config} config
 * @param {string[]} codes
 * @param {(code: string, moduleCode: string | undefined) => boolean} wanted False for a code that is replaced, or
 *   that was requested before.
 */
export function preload({ manifests, host }, codes, wanted) {
  const queue = [...codes];
  for (const code of queue) {
    const manifest = manifests.find(({ graph }) => Object.hasOwn(graph, code));
    if (!manifest) continue;
    const { module, needs } = manifest.graph[code];
    if (!wanted(code, module)) continue;
    if (module && manifest.modules[module]) host.importModule(module, manifest.modules[module]).catch(ignore);
    for (const next of needs) queue.push(next);
  }
}
