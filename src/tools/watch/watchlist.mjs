// Decides what to watch for each thing that the running code depends on, and which changes take a new process.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CONFIG_FILES } from '../analysis/project/setup.mjs';
import { FileCache } from '../analysis/source/file-cache.mjs';
import { readText, statOf } from '../analysis/source/files.mjs';
import { upFrom } from './paths.mjs';
import { MISSING, isListing, linkStampOf } from './stamp.mjs';
import { Watcher } from './watcher.mjs';

/** @import { Dependency } from './types.js' */

/** @param {string} folder */
function dependenciesOf(folder) {
  try {
    const { dependencies, optionalDependencies, peerDependencies } = JSON.parse(readText(join(folder, 'package.json')));
    return Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies });
  } catch {
    // There is none, or the boot reports what is wrong with it.
    return [];
  }
}

export class Watchlist {
  /** @type {Set<string>} The files that Node, a loader or the command reads once for the life of a process. */
  #readOnce = new Set();
  /** @type {Set<string>} The folders whose package.json and tsconfig.json files are watched. */
  #folders = new Set();
  #tsconfigs = new FileCache().resolver.tsconfigs;
  #projectFiles;
  #folder;
  #watcher;

  /**
   * @param {string} folder The project's.
   * @param {string[]} envFiles
   * @param {(files: string[]) => void} onChange
   */
  constructor(folder, envFiles, onChange) {
    const names = [...CONFIG_FILES, 'package.json', 'teqfw.json'];
    this.#projectFiles = [...names.map((name) => join(folder, name)), ...envFiles];
    this.#folder = folder;
    this.#watcher = new Watcher(folder, onChange);
  }

  /** Starts afresh, for a new process. */
  reset() {
    this.#watcher.clear();
    this.#folders.clear();
    this.#tsconfigs = new FileCache().resolver.tsconfigs;
    this.#readOnce = new Set(this.#projectFiles);
    for (const file of this.#projectFiles) this.#watcher.add(file);
    // A package may declare namespaces, which are read at the start whether or not anything imports it.
    for (const name of dependenciesOf(this.#folder)) this.#addPackage(name, this.#folder);
  }

  /** @param {string} file */
  has(file) {
    return this.#watcher.has(file);
  }

  /** @param {string} file */
  needsRestart(file) {
    return this.#readOnce.has(file);
  }

  /** @param {Dependency} dependency */
  add(dependency) {
    if ('stem' in dependency) this.#watcher.addStem(dependency.stem);
    else if ('packageName' in dependency) this.#addPackage(dependency.packageName, dependency.from);
    else if ('named' in dependency) this.#addLinksIn(dependency.named);
    else if ('entry' in dependency) this.#addOffspring(dependency);
    else {
      this.#watcher.add(dependency.path, dependency.stamp);
      this.#addSettingsOf(dirname(dependency.path));
    }
  }

  /** @param {string} file One that tells Node or a loader where imports lead, or how to read a module. */
  #addSetting(file) {
    this.#readOnce.add(file);
    this.#watcher.poll(file);
  }

  /** @param {string} named Node remembers where the symbolic links in a path have led. */
  #addLinksIn(named) {
    for (const link of upFrom(named).filter((path) => linkStampOf(path) !== MISSING)) {
      this.#readOnce.add(link);
      this.#watcher.poll(link, linkStampOf);
    }
  }

  /** @param {string} folder One that holds a module. */
  #addSettingsOf(folder) {
    if (this.#folders.has(folder)) return;
    for (const above of upFrom(folder)) {
      this.#folders.add(above);
      this.#addSetting(join(above, 'package.json'));
    }
    this.#tsconfigs.serving(folder);
    for (const file of this.#tsconfigs.read) this.#addSetting(file);
  }

  /**
   * Watches the package.json of a package, or each place where it may yet be installed.
   * @param {string} name
   * @param {string} from
   */
  #addPackage(name, from) {
    for (const folder of upFrom(from)) {
      const file = join(folder, 'node_modules', name, 'package.json');
      const isThere = existsSync(file);
      if (isThere || folder === this.#folder || existsSync(join(folder, 'package.json'))) this.#addSetting(file);
      if (isThere) return;
    }
  }

  /** @param {Extract<Dependency, { entry: string }>} offspring */
  async #addOffspring({ entry, since, roots }) {
    const readOnce = this.#readOnce;
    // It brings the parser with it, which few applications need.
    const { filesRunBy } = await import('./offspring-files.mjs');
    if (readOnce !== this.#readOnce) return;
    for (const file of filesRunBy(entry, roots)) {
      readOnce.add(file);
      const isSavedSince = !isListing(file) && Math.floor(statOf(file)?.ctimeMs ?? 0) > since;
      this.#watcher.add(file, isSavedSince ? MISSING : undefined);
    }
  }
}
