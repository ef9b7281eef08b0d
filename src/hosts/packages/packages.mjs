// Lists an application and the packages that are installed for it. A package that is listed but not installed is passed
// over: installers leave packages out for many reasons (pruning, overrides, another platform), and only they know which.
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

/** @typedef {(place: Place) => readonly Field[]} Fields Says which fields of a package to follow besides `dependencies`. */

/** @type {Fields} The registries of `@teqfw/di` also list the application's development packages. */
const AS_THE_REGISTRIES = ({ depth }) => (depth ? [] : ['devDependencies']);

/** @type {Fields} */
export const AT_RUN_TIME = () => ['optionalDependencies', 'peerDependencies'];

/**
 * The application and all that it depends on: dependencies first, siblings by name. A cycle is cut where it closes.
 * @param {Disk} disk
 * @param {string} appRoot An absolute path.
 * @param {Fields} [fields]
 * @returns {Promise<Package[]>}
 */
export async function findPackages(disk, appRoot, fields = AS_THE_REGISTRIES) {
  try {
    const rootReal = await disk.packageAt(appRoot);
    if (!rootReal)
      throw new LinkError('E_CONFIG', `There is no package.json in ${appRoot}`, {
        hint: "Give the application's own folder",
      });
    const installedAs = disk.path.relative(disk.path.dirname(appRoot), appRoot);
    const packages = await readAll(disk, { installedAs, rootAbs: appRoot, rootReal, depth: 0 }, fields);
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
 * @param {Fields} fields
 */
async function readAll(disk, app, fields) {
  /** @type {Map<string, Package>} By real path. */
  const packages = new Map();
  const seen = new Set([app.rootReal]);
  for (let level = [app]; level.length;) {
    const read = await allInOrder(level.map((place) => readOne(disk, place, fields)));
    for (const found of read) packages.set(found.rootReal, found);
    level = read.flatMap(({ needs }) => needs).filter(({ rootReal }) => !seen.has(rootReal) && seen.add(rootReal));
  }
  return packages;
}

/**
 * @param {Disk} disk
 * @param {Place} place
 * @param {Fields} fields
 * @returns {Promise<Package>}
 */
async function readOne(disk, place, fields) {
  const file = disk.path.join(place.rootAbs, 'package.json');
  const packageJson = await readPackageJson(disk, file);
  // Installed as @teqfw/di, latelink looks like it: it has that name, and no dependencies.
  if (isLatelink(packageJson) && place.installedAs === '@teqfw/di') {
    return { ...place, name: place.installedAs, file, packageJson, needs: [] };
  }
  const listed = dependenciesOf(packageJson, file, fields(place));
  const outcomes = await allInOrder(listed.map(({ name }) => locate(disk, name, place)));
  const needs = listed.flatMap(({ name, required }, index) => {
    const { found, plainFolder, denied } = outcomes[index];
    if (found) return { ...found, installedAs: name, depth: place.depth + 1 };
    if (!required || !denied || plainFolder) return [];
    // It may well be installed where this process cannot look, so it must not pass for absent.
    throw faultIn(file, `Installed dependency is not found: ${name}, listed in ${file}`, {
      hint: `Install the dependencies again, or allow this process to read ${denied}`,
    });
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
