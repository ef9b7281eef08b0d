// Knows which of the application's files imports which, and which version of each an import gives.
import { createRequire } from 'node:module';
import { types } from 'node:util';
import { installHooks } from './hooks.mjs';
import { isInstalled, stemOf } from './paths.mjs';
import { stampOf } from './stamp.mjs';

/** @import { Dependency, Import } from './types.js' */

const { cache } = createRequire(import.meta.url);

export class Imports {
  /** @type {Map<string, Map<string, number>>} Each file's importers, with the last version of each that imported it. */
  #importers = new Map();
  /** @type {Map<string, Set<string>>} The other paths by which a container knows each file. */
  #aliases = new Map();
  /** @type {Map<string, Import>} The imports that did not name an existing file in full, by the stem that they named. */
  #byStem = new Map();
  /** @type {Map<string, number>} The versions that make up the running code. */
  #versions = new Map();
  /** @type {Set<string>} The files that any container of this process has asked for. */
  linked = new Set();
  #lastVersion = 0;
  #hooks;
  #report;

  /** @param {(dependency: Dependency) => void} report Hears of what must be watched, before it is read. */
  constructor(report) {
    this.#report = report;
    this.#hooks = installHooks((sighting) => ('file' in sighting ? this.#add(sighting) : report(sighting)));
  }

  /** @param {Import} found */
  #add(found) {
    const { file, importer, version, alias, stamp, stem } = found;
    const importers = this.#importers.get(file) ?? new Map();
    this.#importers.set(file, importers);
    if (importer) importers.set(importer, Math.max(version, importers.get(importer) ?? 0));
    else this.linked.add(file);
    if (alias) this.#aliases.set(file, (this.#aliases.get(file) ?? new Set()).add(alias));
    if (stamp) this.#report({ path: file, stamp });
    if (stem && !this.#byStem.has(stem)) this.#report({ stem });
    if (stem) this.#byStem.set(stem, found);
  }

  /** @param {string} path A file or the list of a folder, which is about to be read where the hooks do not see it. */
  watch(path) {
    if (!isInstalled(path)) this.#report({ path, stamp: stampOf(path) });
  }

  /** Takes in the imports that are still on their way from the thread of the hooks. */
  flush() {
    this.#hooks.flush();
  }

  /** The files that have been imported or looked for, in the order of their first import. */
  files() {
    this.flush();
    return [...this.#importers.keys()];
  }

  /**
   * The import that may lead to a new file from now on, as `./word` and `./word.js` may lead to `word.ts`.
   * @param {string} file
   */
  importThatMayReach(file) {
    return this.#byStem.get(stemOf(file));
  }

  /** @param {string} file */
  has(file) {
    return this.#importers.has(file);
  }

  /**
   * Some files with all that import them, packages included.
   * @param {Iterable<string>} changed
   */
  withImporters(changed) {
    this.flush();
    const files = new Set(changed);
    for (const file of files) {
      for (const [importer, version] of this.#importers.get(file) ?? []) {
        if (version >= (this.#versions.get(importer) ?? 0)) files.add(importer);
      }
    }
    return files;
  }

  /** @param {Set<string>} files */
  withAliases(files) {
    return new Set([...files].flatMap((file) => [file, ...(this.#aliases.get(file) ?? [])]));
  }

  /**
   * Whether Node can run a file a second time. It cannot unload an addon, or give a required ES module a new URL.
   * @param {string} file
   */
  canRenew(file) {
    return !file.endsWith('.node') && !types.isModuleNamespaceObject(cache[file]?.exports);
  }

  /**
   * Makes the next import of each file run it anew.
   * @param {Set<string>} files
   * @returns {() => void} Takes that back.
   */
  renew(files) {
    const former = this.#versions;
    const required = [...files].map((file) => /** @type {const} */ ([file, cache[file]]));
    const version = ++this.#lastVersion;
    this.#versions = new Map(former);
    for (const file of files) {
      this.#versions.set(file, version);
      delete cache[file];
    }
    this.#hooks.setVersions(this.#versions);
    return () => {
      this.#hooks.setVersions((this.#versions = former));
      for (const [file, module] of required) {
        if (module) cache[file] = module;
        else delete cache[file];
      }
    };
  }
}
