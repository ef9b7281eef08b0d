// The project's own packages, workspaces included: their `imports`, `exports` and `main`.
// Node reads each package.json only once and only from the disk, so it cannot answer for files that change.
import { basename, dirname, join, sep } from 'node:path';
import { resolveExports, resolveImports } from 'resolve-pkg-maps';
import { triedByRequire } from './endings.mjs';

/** @import { Files } from './types.js' */
/** @typedef {{ folder: string, name?: string, main?: unknown, imports?: any, exports?: any }} Package */

/** @param {string} specifier The name of the package in a specifier such as `@scope/name/file.js`. */
export const packageOf = (specifier) => specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');

/** @param {string} path A real path. */
export const isUnderNodeModules = (path) => path.includes(`${sep}node_modules${sep}`);

/** @type {(name: string, from: string, files: Files) => string | undefined} The package's folder, as a file finds it. */
function installedFolder(name, from, files) {
  if (dirname(from) === from) return undefined;
  const folder = join(dirname(from), 'node_modules', name);
  return files.isFile(join(folder, 'package.json')) ? folder : installedFolder(name, dirname(from), files);
}

/** @type {(name: string, from: string, files: Files) => boolean} Whether a file finds the package's folder. */
export const isInstalled = (name, from, files) => Boolean(installedFolder(name, from, files));

/** @type {(map: unknown) => string[]} The names of the conditions in `imports` or `exports`. */
const conditionsIn = (map) =>
  Object.entries(typeof map === 'object' && map ? map : {}).flatMap(([key, value]) => [
    ...(/^[.#\d]/.test(key) ? [] : [key]),
    ...conditionsIn(value),
  ]);

export class Packages {
  /** @type {Map<string, Package | undefined>} By any folder in them. */
  #scopes = new Map();
  #files;

  /** @param {Files} files */
  constructor(files) {
    this.#files = files;
  }

  /**
   * The package that a folder belongs to.
   * @param {string} folder
   * @returns {Package | undefined}
   */
  around(folder) {
    if (!this.#scopes.has(folder)) {
      const isOutermost = dirname(folder) === folder || basename(folder) === 'node_modules';
      this.#scopes.set(folder, this.#read(folder) ?? (isOutermost ? undefined : this.around(dirname(folder))));
    }
    return this.#scopes.get(folder);
  }

  /**
   * The path that a specifier names in one of the project's own packages. There need be no such file.
   * @param {string} specifier It starts with `#` or with the name of a package.
   * @param {string} parent
   * @param {string[]} conditions
   * @returns {string | undefined} Nothing for an installed package, and for what a package refuses.
   */
  pathOf(specifier, parent, conditions) {
    const owner = this.#ownerOf(specifier, parent);
    if (!owner) return undefined;
    const { folder, imports, exports, main } = owner;
    const isPrivate = specifier.startsWith('#');
    const subpath = specifier.slice(packageOf(specifier).length + 1);
    if (!isPrivate && !exports) {
      if (subpath) return join(folder, subpath);
      const mains = [...triedByRequire(join(folder, String(main ?? 'index'))), join(folder, 'index.js')];
      return mains.find((path) => this.#files.isFile(path));
    }
    try {
      const [target] = isPrivate
        ? resolveImports(imports, specifier, conditions)
        : resolveExports(exports, subpath, conditions);
      if (target.startsWith('./')) return join(folder, decodeURIComponent(target));
      return target.startsWith('#') ? undefined : this.pathOf(target, join(folder, 'package.json'), conditions);
    } catch {
      // Node is asked next, and says why in its own words.
      return undefined;
    }
  }

  /** @type {(specifier: string, parent: string) => string[]} The conditions on which the specifier may depend. */
  conditionsOf(specifier, parent) {
    const owner = this.#ownerOf(specifier, parent);
    return [...new Set(conditionsIn(specifier.startsWith('#') ? owner?.imports : owner?.exports))];
  }

  /** @type {(specifier: string, parent: string) => Package | undefined} */
  #ownerOf(specifier, parent) {
    if (isUnderNodeModules(parent)) return undefined;
    const [scope, name] = [this.around(dirname(parent)), packageOf(specifier)];
    if (specifier.startsWith('#') || (scope?.exports && scope.name === name)) return scope;
    const installed = installedFolder(name, parent, this.#files);
    const folder = installed && this.#files.realPath(installed);
    return folder && !isUnderNodeModules(folder) ? this.around(folder) : undefined;
  }

  /** @type {(folder: string) => Package | undefined} */
  #read(folder) {
    const path = join(folder, 'package.json');
    if (!this.#files.isFile(path)) return undefined;
    try {
      return { ...JSON.parse(this.#files.text(path)), folder };
    } catch {
      return { folder };
    }
  }
}
