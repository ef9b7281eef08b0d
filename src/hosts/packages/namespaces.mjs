// Reads and checks the namespaces that packages declare, and gives each prefix one folder.
import { LinkError, isRecord, isString, allInOrder } from '../../core/seam/shared.mjs';
import { faultIn, isLatelink } from './package-json.mjs';

/** @import { NamespaceEntry } from '../../../types/namespace-registry.js' */
/** @import { Disk } from './disk.mjs' */
/** @import { Package } from './packages.mjs' */

const KEYS = ['latelink.namespaces', 'teqfw.fw.di.namespaces', 'teqfw.namespaces'];

/**
 * What stands under each key that may declare namespaces, unchecked.
 * @param {any} packageJson
 */
export const declarationsIn = (packageJson) =>
  KEYS.map((key) => ({ key, list: key.split('.').reduce((holder, name) => holder?.[name], packageJson) }));

/**
 * What the packages declare, longest prefix first.
 * @param {Disk} disk
 * @param {Package[]} packages
 * @returns {Promise<readonly NamespaceEntry[]>}
 */
export async function findNamespaces(disk, packages) {
  const declared = (await allInOrder(packages.map((owner) => declaredBy(disk, owner)))).flat();
  /** @type {Map<string, typeof declared[0]>} */
  const byPrefix = new Map();
  for (const claim of declared) {
    const rival = byPrefix.get(claim.entry.prefix);
    if (!rival || replaces(claim.owner, rival.owner, claim.entry.prefix)) byPrefix.set(claim.entry.prefix, claim);
  }
  const entries = [...byPrefix.values()].map(({ entry }) => entry);
  return Object.freeze(entries.sort((a, b) => b.prefix.length - a.prefix.length || (a.prefix < b.prefix ? -1 : 1)));
}

/**
 * Whether `later` takes a prefix over from `earlier`. It throws where there is no telling which of them is meant.
 * @param {Package} later
 * @param {Package} earlier
 * @param {string} prefix
 */
function replaces(later, earlier, prefix) {
  // latelink only stands in for `TeqFw_Di_`. It may be installed under two names, or beside the original.
  if (isLatelink(earlier.packageJson)) return true;
  if (isLatelink(later.packageJson)) return false;
  // Installers keep several copies of one release, such as one for each set of peers. The application's own serves.
  if (later !== earlier && areOneRelease(later, earlier)) return later.depth < earlier.depth;
  throw duplicate(prefix, earlier, later);
}

/**
 * @param {Package} a
 * @param {Package} b
 */
const areOneRelease = (a, b) =>
  a.installedAs === b.installedAs &&
  a.name === b.name &&
  isString(a.packageJson.version) &&
  a.packageJson.version === b.packageJson.version;

/**
 * @param {string} prefix
 * @param {Package} first
 * @param {Package} second
 */
function duplicate(prefix, first, second) {
  const owners = [...new Set([first, second])].map(({ name, file }) => `'${name}' (${file})`).join(' and by ');
  const twoCopies = first !== second && first.name === second.name;
  return faultIn(
    second.file,
    `Duplicate namespace prefix '${prefix}', declared ${first === second ? 'twice ' : ''}by ${owners}`,
    {
      hint: twoCopies ? 'Install one copy: dedupe, or set "overrides"' : 'A prefix has one folder',
    },
  );
}

/**
 * @param {Disk} disk
 * @param {Package} owner
 */
async function declaredBy(disk, owner) {
  for (const { key, list } of declarationsIn(owner.packageJson)) {
    if (list === undefined) continue;
    /** @type {(place: string, problem: string, cause?: unknown) => LinkError} */
    const fault = (place, problem, cause) =>
      faultIn(owner.file, `In '${owner.name}' (${owner.file}), ${place} ${problem}`, { cause });
    if (!Array.isArray(list)) throw fault(key, 'must be an array of {prefix, path, ext}');
    return allInOrder(
      list.map(async (item, index) => {
        try {
          return {
            owner,
            entry: await readEntry(disk, owner, item, (field, problem) => fault(`${key}[${index}]${field}`, problem)),
          };
        } catch (cause) {
          throw cause instanceof LinkError ? cause : fault(`${key}[${index}]`, 'cannot be checked', cause);
        }
      }),
    );
  }
  return [];
}

/**
 * @param {Disk} disk
 * @param {Package} owner
 * @param {unknown} item
 * @param {(field: string, problem: string) => LinkError} fault
 * @returns {Promise<NamespaceEntry>}
 */
async function readEntry(disk, { rootAbs, rootReal }, item, fault) {
  if (!isRecord(item)) throw fault('', 'must be {prefix, path, ext}');
  const { prefix, path, ext = '.mjs' } = item;
  /** @type {(field: string, expected: string) => LinkError} */
  const invalid = (field, expected) => fault(`.${field}`, `must be ${expected}, not ${JSON.stringify(item[field])}`);
  if (!isString(prefix) || !/^[a-z]\w*_$/i.test(prefix))
    throw invalid('prefix', "a name that ends in an underscore, such as 'App_'");
  if (!isString(ext) || !/^\.?\w[\w.-]*$/.test(ext)) throw invalid('ext', "a file extension, such as '.mjs'");
  if (!isString(path) || !path || disk.path.isAbsolute(path))
    throw invalid('path', "a relative path inside the package, such as './src'");

  /** @type {(root: string, folder: string) => void} */
  const demandInside = (root, folder) => {
    const way = disk.path.relative(root, folder);
    if (/^\.\.(?:[\\/]|$)/.test(way) || disk.path.isAbsolute(way))
      throw fault('.path', `resolves outside package root: '${path}' is ${folder}`);
  };
  // A package written on Windows must read the same everywhere.
  const dirAbs = disk.path.resolve(rootAbs, path.replaceAll('\\', '/'));
  demandInside(rootAbs, dirAbs);
  if (!(await disk.stat(dirAbs))?.isDirectory())
    throw fault('.path', `does not point to an existing directory: '${path}' is ${dirAbs}`);
  demandInside(rootReal, await disk.fs.realpath(dirAbs));
  return Object.freeze({ prefix, dirAbs, ext: ext.replace(/^\.?/, '.') });
}
