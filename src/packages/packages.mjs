import { LinkError } from '../seam/shared.mjs';
import { allInOrder } from './disk.mjs';
import { dependenciesOf, faultIn, isLatelink, readPackageJson } from './package-json.mjs';

/** @import { Disk } from './disk.mjs' */

/** @typedef {{ name: string, rootAbs: string, rootReal: string }} Place */
/** @typedef {Place & { file: string, packageJson: Record<string, any>, needs: Place[] }} Package */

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
  if (isLatelink(packageJson) && place.name === '@teqfw/di') return { ...place, file, packageJson, needs: [] };
  const needs = await allInOrder(
    dependenciesOf(packageJson, file, withExtras).map(async ({ name, required }) => {
      const found = await locate(disk, name, place);
      if (found || !required) return found ? [{ name, ...found }] : [];
      throw faultIn(file, `Installed dependency is not found: ${name}, listed in ${file}`, {
        hint: 'Install the dependencies again',
      });
    }),
  );
  return {
    ...place,
    name: typeof packageJson.name === 'string' ? packageJson.name : place.name,
    file,
    packageJson,
    needs: needs.flat(),
  };
}

/**
 * Node resolves from where a package really is, which pnpm relies on. A linked package may lean on the application's copy instead.
 * @param {Disk} disk
 * @param {string} name
 * @param {Place} from
 */
async function locate(disk, name, { rootAbs, rootReal }) {
  const fromReal = await disk.findPackage(name, rootReal);
  if (rootAbs === rootReal) return fromReal;
  const fromLink = await disk.findPackage(name, rootAbs);
  return !fromReal || fromReal.rootReal === fromLink?.rootReal ? fromLink : fromReal;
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
