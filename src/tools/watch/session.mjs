// The application's side of a reload. It works out which files must run again, and whether they can in this process.
// Replacing their objects is left to core/reload.
import { realpathSync } from 'node:fs';
import { join, sep } from 'node:path';
// By the package's name, since the installed package serves the application from a bundle, and not from src/.
import { requireImporter } from 'latelink/node';
import { Reloader } from '../../core/seam/reload.mjs';
import { isUrl, rootFor } from '../../core/seam/shared.mjs';
import { faultOf, holdingRejections } from './faults.mjs';
import { isInstalled, pathOf } from './paths.mjs';

/** @import { Container } from '../../../types.js' */
/** @import { Project } from '../analysis/project/types.js' */
/** @import { Config, ModuleRecord } from '../../core/seam/types.js' */
/** @import { Imports } from './imports.mjs' */
/** @import { Result, RootFolder } from './types.js' */

/**
 * The folder of a root, if it is on this disk. The root may name a workspace package.
 * @param {Config['roots'][number]} root
 * @param {Config['host']} host
 */
function folderOf({ base, ext, from }, host) {
  try {
    return isUrl(base) ? pathOf(base) : realpathSync(new URL('./', host.resolveBare(`${base}Module${ext}`, from)));
  } catch {
    return undefined;
  }
}

export class Session {
  /** @type {Set<string>} The files that have changed since the running code was loaded. A failed reload keeps them. */
  #changed = new Set();
  /** @type {Set<string>} The codes that have been warned of, since each warning is given once. */
  #warned = new Set();
  /** @type {WeakMap<ModuleRecord, string>} */
  #paths = new WeakMap();
  /** @type {Set<string>} The files that this container has linked. Any other linked file is another container's. */
  #linkedHere = new Set();
  /** The files that the configuration has loaded. It cannot run again in this process. */
  #configuration;
  #reloader;
  #imports;
  #show;

  /**
   * @param {Container} container
   * @param {string} code
   * @param {Imports} imports It holds the files of the configuration, and no others yet.
   * @param {Project} project
   */
  constructor(container, code, imports, { show }) {
    this.#imports = imports;
    this.#show = show;
    this.#configuration = new Set(imports.files());
    this.#reloader = new Reloader(container, code);
    this.#dropShortcuts(this.#reloader.config);
    this.#watchListings(this.#reloader.config);
  }

  /**
   * Sets aside manifests and `requireImporter`, which only speed up a start, and would go on giving the old modules.
   * @param {Config} config
   */
  #dropShortcuts(config) {
    const { importer, manifests, roots } = config;
    /** @param {string} code */
    const needsManifest = (code) => !code.includes(':') && !rootFor(roots, code)?.base;
    config.manifests = manifests.filter(({ modules }) => Object.keys(modules).some(needsManifest));
    if (!importer || importer === requireImporter) return void (config.importer = undefined);
    // There is no telling what another importer keeps, so its files count as the configuration's.
    config.importer = (url) => {
      const file = pathOf(url);
      if (file) {
        this.#configuration.add(file);
        this.#imports.watch(file);
      }
      return importer(url);
    };
  }

  /**
   * Asks for a watch on each folder that is listed for a pattern.
   * @param {Config} config
   */
  #watchListings(config) {
    const { host } = config;
    config.host = {
      ...host,
      listModules: (root, enters) => {
        const top = folderOf(root, host);
        /** @param {readonly string[]} folders */
        const watch = (folders) => top && this.#imports.watch(join(top, ...folders, sep));
        watch([]);
        return host.listModules?.(root, (folders) => enters(folders) && (watch(folders), true));
      },
    };
  }

  /** @returns {RootFolder[]} The roots that are folders of the application's own. */
  get roots() {
    const { roots, host } = this.#reloader.config;
    return roots.flatMap((root) => {
      const folder = folderOf(root, host);
      return folder && !isInstalled(folder) ? [{ folder, ext: root.ext }] : [];
    });
  }

  warmUp() {
    this.#reloader.warmUp();
    this.#readRecords();
  }

  get codes() {
    return this.#reloader.codes;
  }

  /**
   * Why a change to these files takes a new process, if it does.
   * @param {Set<string>} files The changed files and all that import them.
   */
  #obstacleTo(files) {
    this.#readRecords();
    for (const file of files) {
      if (this.#configuration.has(file)) return `the configuration uses ${this.#show(file)}`;
      if (!this.#imports.has(file)) return `${this.#show(file)} imports a file that changed`;
      if (!this.#imports.canRenew(file)) return `${this.#show(file)} was loaded by require()`;
      const isLinkedHere = [...this.#imports.withAliases(new Set([file]))].some((path) => this.#linkedHere.has(path));
      if (this.#imports.linked.has(file) && !isLinkedHere) return `${this.#show(file)} was linked outside the graph`;
    }
    return undefined;
  }

  #readRecords() {
    for (const record of this.#reloader.records) this.#pathOf(record);
  }

  /** @param {ModuleRecord} record */
  #pathOf(record) {
    let path = this.#paths.get(record);
    if (path === undefined) {
      this.#paths.set(record, (path = pathOf(record.url) ?? ''));
      this.#linkedHere.add(path);
    }
    return path;
  }

  /**
   * @param {string[]} changed Paths. One that was never imported changes nothing, but the patterns are listed again.
   * @returns {Promise<Result>}
   */
  async reload(changed) {
    const known = this.#imports.files().length;
    for (const file of changed) {
      const reaching = this.#imports.importThatMayReach(file);
      if (reaching?.isMissing) this.#changed.add(reaching.file);
      if (this.#imports.has(file) || this.#configuration.has(file)) this.#changed.add(file);
      // Node and the loaders remember where an import has led.
      else if (reaching && !reaching.isMissing)
        return { obstacle: `${this.#show(file)} may take the place of ${this.#show(reaching.file)}` };
    }
    const files = this.#imports.withImporters(this.#changed);
    const unreloadable = this.#obstacleTo(files);
    if (unreloadable) return { obstacle: unreloadable };

    const paths = this.#imports.withAliases(files);
    const { fault, obstacle, touched, released, unstoppable, errors } = await holdingRejections(() =>
      this.#reloader.reload((record) => paths.has(this.#pathOf(record)), this.#imports.renew(files)),
    );
    if (!fault) this.#changed.clear();
    // Node remembers a module's failure, so what this try loaded for the first time must run again in the next.
    else for (const file of this.#imports.files().slice(known)) this.#changed.add(file);
    const warnings = errors.map((error) => faultOf(error, []).text);
    for (const code of unstoppable) {
      if (this.#warned.has(code)) continue;
      this.#warned.add(code);
      warnings.push(`'${code}' has a start, but no stop or dispose, so whatever the old one began goes on`);
    }
    return {
      fault: fault ? faultOf(fault, this.codes) : undefined,
      obstacle,
      touched,
      released: [...released],
      warnings,
    };
  }
}
