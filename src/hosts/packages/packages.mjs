import { LinkError, allInOrder } from '../../core/seam/shared.mjs';
import { locate } from './locate.mjs';
import { dependenciesOf, faultIn, isLatelink, readPackageJson } from './package-json.mjs';

/** @import { Disk } from './disk.mjs' */

/** @typedef {{ name: string, rootAbs: string, rootReal: string }} Place */
/** @typedef {Place & { optional: boolean }} Need */
/** @typedef {Place & { file: string, packageJson: Record<string, any>, needs: Need[], missing: LinkError[] }} Package */

/**
 * The application and all that it depends on: dependencies first, siblings by name. A cycle is cut where it closes.
 * @param {Disk} disk
 * @param {string} appRoot An absolute path.
 * @param {{ withExtras?: boolean }} [options]
 * @returns {Promise<Package[]>}
 */
export async function findPackages(disk, appRoot, { withExtras = false } = {}) {
  try {
    const rootReal = await disk.packageAt(appRoot);
    if (!rootReal)
      throw new LinkError('E_CONFIG', `There is no package.json in ${appRoot}`, {
        hint: "Give the application's own folder",
      });
    const packages = await readAll(
      disk,
      { name: disk.path.relative(disk.path.dirname(appRoot), appRoot), rootAbs: appRoot, rootReal },
      withExtras,
    );
    demandRequired(packages, rootReal);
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
 * @param {boolean} withExtras
 */
async function readAll(disk, app, withExtras) {
  /** @type {Map<string, Package>} By real path. */
  const packages = new Map();
  const seen = new Set([app.rootReal]);
  for (let level = [app]; level.length;) {
    const read = await allInOrder(level.map((place) => readOne(disk, place, withExtras)));
    for (const found of read) packages.set(found.rootReal, found);
    level = read.flatMap(({ needs }) => needs).filter(({ rootReal }) => !seen.has(rootReal) && seen.add(rootReal));
  }
  return packages;
}

/**
 * @param {Disk} disk
 * @param {Place} place
 * @param {boolean} withExtras
 * @returns {Promise<Package>}
 */
async function readOne(disk, place, withExtras) {
  const file = disk.path.join(place.rootAbs, 'package.json');
  const packageJson = await readPackageJson(disk, file);
  // In place of @teqfw/di, latelink looks like it: it has that name, and no dependencies.
  if (isLatelink(packageJson) && place.name === '@teqfw/di')
    return { ...place, file, packageJson, needs: [], missing: [] };
  const listed = dependenciesOf(packageJson, file, withExtras);
  const outcomes = await allInOrder(listed.map(({ name }) => locate(disk, name, place)));
  /** @type {Need[]} */
  const needs = [];
  const missing = [];
  for (const [index, { name, optional, required }] of listed.entries()) {
    const { found, plainFolder, denied } = outcomes[index];
    if (found) needs.push({ name, optional, ...found });
    else if (required && !plainFolder) {
      const hint = `Install the dependencies again${denied ? `, or allow this process to read ${denied}` : ''}`;
      missing.push(faultIn(file, `Installed dependency is not found: ${name}, listed in ${file}`, { hint }));
    }
  }
  const name = typeof packageJson.name === 'string' ? packageJson.name : place.name;
  return { ...place, name, file, packageJson, needs, missing };
}

/**
 * What only an optional package needs is optional too: an install may leave such a package behind without it.
 * @param {Map<string, Package>} packages
 * @param {string} appReal
 */
function demandRequired(packages, appReal) {
  const required = new Set([appReal]);
  for (const rootReal of required) {
    const { needs, missing } = /** @type {Package} */ (packages.get(rootReal));
    if (missing.length) throw missing[0];
    for (const need of needs) if (!need.optional) required.add(need.rootReal);
  }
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
