import { createRequire } from 'node:module';
import { types } from 'node:util';
import { installHooks } from './hooks.mjs';
import { isInstalled } from './resolver.mjs';
import { stampOf } from './stamp.mjs';

/** @import { Import } from './types.js' */

const { cache } = createRequire(import.meta.url);

/** Which of the application's files imports which, and which version of each an import gives. */
export class Imports {
  /** @type {Map<string, Map<string, number>>} By file: its importers, each with its last version that did import it. */
  #importers = new Map();
  /** @type {Map<string, Set<string>>} By file: the other paths by which the linker knows it. */
  #aliases = new Map();
  /** @type {Map<string, number>} Those of the running code. */
  #versions = new Map();
  /** @type {Set<string>} What a linker has asked for, in any container of the process. */
  linked = new Set();
  #lastVersion = 0;
  #hooks;
  #onFile;

  /** @param {(file: string, stamp: string) => void} onFile Hears of each file before it is read. */
  constructor(onFile) {
    this.#onFile = onFile;
    this.#hooks = installHooks((found) => {
      this.#add(found);
      if (found.stamp) onFile(found.file, found.stamp);
    });
  }

  /** @param {Import} found */
  #add({ file, importer, version, alias }) {
    const importers = this.#importers.get(file) ?? new Map();
    this.#importers.set(file, importers);
    if (importer) importers.set(importer, Math.max(version, importers.get(importer) ?? 0));
    else this.linked.add(file);
    if (alias) this.#aliases.set(file, (this.#aliases.get(file) ?? new Set()).add(alias));
  }

  /** @param {string} file One that is about to be read, perhaps not by Node. */
  watch(file) {
    if (!isInstalled(file)) this.#onFile(file, stampOf(file));
  }

  /** The files met so far. */
  files() {
    this.#hooks.flush();
    return this.#importers.keys();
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
    this.#hooks.flush();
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
   * Whether Node can run a file a second time. `require` takes no URL for an ES module, and an addon cannot be unloaded.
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
    this.#hooks.setVersions(
      (this.#versions = new Map([...former, ...[...files].map((file) => /** @type {const} */ ([file, version]))])),
    );
    for (const file of files) delete cache[file];
    return () => {
      this.#hooks.setVersions((this.#versions = former));
      for (const [file, module] of required) {
        if (module) cache[file] = module;
        else delete cache[file];
      }
    };
  }
}
