// Finds the folder in which a dependency is installed, under `node_modules` or Plug'n'Play.

/** @import { Disk } from './disk.mjs' */

/**
 * @typedef {object} Outcome
 * @property {{ rootAbs: string, rootReal: string }} [found]
 * @property {boolean} [plainFolder] It is there with no package.json, as `link:` allows, and so declares nothing.
 * @property {string} [denied] The first place that this process may not look at.
 */

const DENIED = ['ERR_ACCESS_DENIED', 'EACCES', 'EPERM'];

/**
 * Node resolves from where a package really is, which pnpm relies on. A linked package may lean on the application's copy instead.
 * @param {Disk} disk
 * @param {string} name
 * @param {{ rootAbs: string, rootReal: string }} dependant
 * @returns {Promise<Outcome>}
 */
export async function locate(disk, name, { rootAbs, rootReal }) {
  const pnp = process.versions.pnp && Reflect.get(process.getBuiltinModule('node:module'), 'findPnpApi')?.(rootAbs);
  if (pnp) return askYarn(disk, pnp, name, rootAbs);
  const fromReal = await searchUpwards(disk, name, rootReal);
  if (rootAbs === rootReal) return fromReal;
  const fromLink = await searchUpwards(disk, name, rootAbs);
  if (fromReal.found) return fromReal.found.rootReal === fromLink.found?.rootReal ? fromLink : fromReal;
  return fromReal.plainFolder ? fromReal : fromLink;
}

/**
 * Looks in each `node_modules` from `folder` upwards. Like Node, it passes over what it may not read.
 * @param {Disk} disk
 * @param {string} name
 * @param {string} folder
 */
async function searchUpwards(disk, name, folder) {
  /** @type {Outcome} */
  const outcome = {};
  for (let below; folder !== below; below = folder, folder = disk.path.dirname(folder)) {
    const rootAbs = disk.path.join(folder, 'node_modules', name);
    try {
      const { found, plainFolder } = await lookAt(disk, rootAbs);
      if (found) return { found };
      outcome.plainFolder ||= plainFolder;
      // A link is meant. Any other folder may be what an installer left behind when it moved the package up.
      if (plainFolder && (await disk.fs.realpath(rootAbs)) !== rootAbs) break;
    } catch (error) {
      if (!DENIED.includes(/** @type {any} */ (error)?.code)) throw error;
      outcome.denied ??= rootAbs;
    }
  }
  return outcome;
}

/**
 * Plug'n'Play has no `node_modules`. It keeps a table of where packages are, and teaches `fs` to read its archives.
 * @param {Disk} disk
 * @param {{ resolveToUnqualified(name: string, issuer: string, options: object): string }} pnp
 * @param {string} name
 * @param {string} folder
 * @returns {Promise<Outcome>}
 */
async function askYarn(disk, pnp, name, folder) {
  let place;
  try {
    place = pnp.resolveToUnqualified(name, disk.path.join(folder, 'package.json'), { considerBuiltins: false });
  } catch (error) {
    if (/** @type {any} */ (error)?.code !== 'MODULE_NOT_FOUND') throw error;
    return {};
  }
  return lookAt(disk, disk.path.resolve(place));
}

/**
 * @param {Disk} disk
 * @param {string} rootAbs
 * @returns {Promise<Outcome>}
 */
async function lookAt(disk, rootAbs) {
  const rootReal = await disk.packageAt(rootAbs);
  return rootReal ? { found: { rootAbs, rootReal } } : { plainFolder: (await disk.stat(rootAbs))?.isDirectory() };
}
