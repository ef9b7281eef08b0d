import { messageOf } from '../base/errors.mjs';
import { ignore } from '../base/values.mjs';

/** @import { Config } from '../base/types.js' */

export const MANIFEST_VERSION = 1;

export const LIST_IT = "The manifest lacks it. Run 'latelink manifest --out FILE', and build again";

/**
 * @param {Config} config
 * @param {string} moduleCode
 */
export const listedImport = ({ manifests }, moduleCode) =>
  manifests.find(({ modules }) => Object.hasOwn(modules, moduleCode))?.modules[moduleCode];

/**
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
 * @param {any} error
 * @param {string} url
 */
export const namesFile = (error, url) => error.url === url || messageOf(error).includes(url);

/**
 * Requests at once what the manifests expect some codes to need. Nothing is linked from this, so a stale manifest only
 * wastes requests.
 * @param {Config} config
 * @param {string[]} codes
 * @param {(code: string, moduleCode: string | undefined) => boolean} wanted Not so what is replaced, or seen before.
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
