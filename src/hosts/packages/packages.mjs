// Lists an application and the packages that are installed for it. Installers leave packages out for many reasons
// (pruning, overrides, another platform), so one that is listed but not installed is mostly passed over.
import { LinkError, allInOrder } from '../../core/seam/shared.mjs';
import { locate } from './locate.mjs';
import { dependenciesOf, faultIn, isLatelink, readPackageJson } from './package-json.mjs';

/** @import { Disk } from './disk.mjs' */
/** @import { Field } from './package-json.mjs' */

/**
 * @typedef {object} Place Where a package was found.
 * @property {string} installedAs The name under which its dependant lists it, which an alias may change.
 * @property {string} rootAbs
 * @property {string} rootReal
 * @property {number} depth How many packages away from the application it is.
 */

/** @typedef {Place & { name: string, file: string, packageJson: Record<string, any>, needs: Place[] }} Package */

/**
 * @typedef {object} Search
 * @property {(place: Place) => readonly Field[]} fieldsOf The fields of a package to follow besides `dependencies`.
 * @property {boolean} needsInstall Whether the application's own plain dependencies must be there, as every complete
 *   installation has them.
 */

/** @type {Search} The registries of `@teqfw/di` also list the application's development packages. */
const AS_THE_REGISTRIES = { fieldsOf: ({ depth }) => (depth ? [] : ['devDependencies']), needsInstall: false };

/** @type {Search} */
export const AT_RUN_TIME = { fieldsOf: () => ['optionalDependencies', 'peerDependencies'], needsInstall: true };

/**
 * The application and all that it depends on: dependencies first, siblings by name. A cycle is cut where it closes.
 * @param {Disk} disk
 * @param {string} appRoot An absolute path.
 * @param {Search} [search]
 * @returns {Promise<Package[]>}
 */
export async function findPackages(disk, appRoot, search = AS_THE_REGISTRIES) {
  try {
    const rootReal = await disk.packageAt(appRoot);
    if (!rootReal)
      throw new LinkError('E_CONFIG', `There is no package.json in ${appRoot}`, {
        hint: "Give the application's own folder",
      });
    const installedAs = disk.path.relative(disk.path.dirname(appRoot), appRoot);
    const packages = await readAll(disk, { installedAs, rootAbs: appRoot, rootReal, depth: 0 }, search);
    return dependenciesFirst(packages, rootReal);
  } catch (cause) {
    throw cause instanceof LinkError
      ? cause
      : new LinkError('E_CONFIG', `Cannot list the packages of ${appRoot}`, { cause });
  }
}

/**
 * Reads level by level, so that the path by which a package is known never depends on which read ends first.
 * @param {Disk} disk
 * @param {Place} app
 * @param {Search} search
 */
async function readAll(disk, app, search) {
  /** @type {Map<string, Package>} By real path. */
  const packages = new Map();
  const seen = new Set([app.rootReal]);
  for (let level = [app]; level.length;) {
    const read = await allInOrder(level.map((place) => readOne(disk, place, search)));
    for (const found of read) packages.set(found.rootReal, found);
    level = read.flatMap(({ needs }) => needs).filter(({ rootReal }) => !seen.has(rootReal) && seen.add(rootReal));
  }
  return packages;
}

/**
 * @param {Disk} disk
 * @param {Place} place
 * @param {Search} search
 * @returns {Promise<Package>}
 */
async function readOne(disk, place, search) {
  const file = disk.path.join(place.rootAbs, 'package.json');
  const packageJson = await readPackageJson(disk, file);
  // Installed as @teqfw/di, latelink looks like it: it has that name, and no dependencies.
  if (isLatelink(packageJson) && place.installedAs === '@teqfw/di') {
    return { ...place, name: place.installedAs, file, packageJson, needs: [] };
  }
  const listed = dependenciesOf(packageJson, file, search.fieldsOf(place));
  const outcomes = await allInOrder(listed.map(({ name }) => locate(disk, name, place)));
  const needs = listed.flatMap(({ name, required }, index) => {
    const { found, plainFolder, denied } = outcomes[index];
    if (found) return { ...found, installedAs: name, depth: place.depth + 1 };
    // Where this process may not look, a package may well be installed, so there it must not pass for absent.
    const isMissed = required && !plainFolder && (denied || (search.needsInstall && !place.depth));
    if (!isMissed) return [];
    const hint = `Install the dependencies again${denied ? `, or allow this process to read ${denied}` : ''}`;
    throw faultIn(file, `Installed dependency is not found: ${name}, listed in ${file}`, { hint });
  });
  const name = typeof packageJson.name === 'string' ? packageJson.name : place.installedAs;
  return { ...place, name, file, packageJson, needs };
}

/**
 * @param {Map<string, Package>} packages Emptied on the way.
 * @param {string} appReal
 */
function dependenciesFirst(packages, appReal) {
  /** @type {Package[]} */
  const ordered = [];
  /** @param {string} rootReal */
  const visit = (rootReal) => {
    const found = packages.get(rootReal);
    if (!found) return;
    packages.delete(rootReal);
    for (const need of found.needs) visit(need.rootReal);
    ordered.push(found);
  };
  visit(appReal);
  return ordered;
}
