import { setImmediate } from 'node:timers/promises';
import { failureOf } from '../report/boot-failure.mjs';
import { requireImporter } from '../../hosts/node/require-importer.mjs';
import { Reloader } from '../../core/seam/reload.mjs';
import { rootFor } from '../../core/seam/shared.mjs';
import { pathOf } from './resolver.mjs';

/** @import { Container } from '../../../types.js' */
/** @import { Project } from '../analysis/project/types.js' */
/** @import { Outcome } from '../../core/seam/reload.mjs' */
/** @import { Config, ModuleRecord } from '../../core/seam/types.js' */
/** @import { Imports } from './imports.mjs' */
/** @import { Fault, Result } from './types.js' */

/**
 * @param {any} error
 * @param {string[]} codes
 * @returns {Fault}
 */
export function faultOf(error, codes) {
  const failure = failureOf(error);
  const text = failure ? failure.message : String(error?.stack ?? error);
  return {
    code: error?.problem?.code ?? error?.code,
    text: text.replace(/[?&]latelink=\d+/g, ''),
    hint: failure?.hint,
    codes,
  };
}

/**
 * When a CommonJS module throws under an `import`, Node 20 also reports that as an unhandled rejection, which would
 * end the process. So those of a reload are held back until it is known whether its modules loaded.
 * @param {() => Promise<Outcome>} reload
 */
async function withoutEchoes(reload) {
  /** @type {unknown[]} */
  const reasons = [];
  const hold = (/** @type {unknown} */ reason) => reasons.push(reason);
  process.on('unhandledRejection', hold);
  const outcome = await reload().finally(() => setImmediate().then(() => process.off('unhandledRejection', hold)));
  const { code, cause } = Object(outcome.fault);
  const others = process.listenerCount('unhandledRejection') ? [] : reasons.filter((reason) => reason !== cause);
  if (code === 'E_LOAD') outcome.errors.push(...others);
  else for (const reason of others) Promise.reject(reason);
  return outcome;
}

/** Takes a configured container through the changes of its files. */
export class Session {
  /** @type {Set<string>} Changed since the running code was loaded. A reload that fails leaves them for the next. */
  #changed = new Set();
  /** @type {Set<string>} */
  #warned = new Set();
  /** @type {WeakMap<ModuleRecord, string>} */
  #paths = new WeakMap();
  /** @type {Set<string>} The paths of all records so far. Any other linked file is another container's. */
  #ours = new Set();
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
    this.#adapt(this.#reloader.config);
  }

  /**
   * Sets aside what only speeds up a start, and would go on giving the old modules.
   * @param {Config} config
   */
  #adapt(config) {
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

  warmUp() {
    this.#reloader.warmUp();
    this.#readRecords();
  }

  get codes() {
    return this.#reloader.codes;
  }

  /**
   * Why a change to these files takes a new process, if it does.
   * @param {Set<string>} files With their importers.
   */
  #obstacleTo(files) {
    this.#readRecords();
    for (const file of files) {
      if (this.#configuration.has(file)) return `the configuration uses ${this.#show(file)}`;
      if (!this.#imports.has(file)) return `${this.#show(file)} imports a file that changed`;
      if (!this.#imports.canRenew(file)) return `${this.#show(file)} was loaded by require()`;
      const isOurs = [...this.#imports.withAliases(new Set([file]))].some((path) => this.#ours.has(path));
      if (this.#imports.linked.has(file) && !isOurs) return `${this.#show(file)} was linked outside the graph`;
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
      this.#ours.add(path);
    }
    return path;
  }

  /**
   * @param {string[]} changed Paths.
   * @returns {Promise<Result>}
   */
  async reload(changed) {
    for (const file of changed) this.#changed.add(file);
    const files = this.#imports.withImporters(this.#changed);
    const unreloadable = this.#obstacleTo(files);
    if (unreloadable) return { obstacle: unreloadable };

    const paths = this.#imports.withAliases(files);
    const { fault, obstacle, touched, released, unstoppable, errors } = await withoutEchoes(() =>
      this.#reloader.reload((record) => paths.has(this.#pathOf(record)), this.#imports.renew(files)),
    );
    if (!fault) this.#changed.clear();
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
