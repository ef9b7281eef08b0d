import { moduleCodeOf } from '../../codes/format.mjs';
import { LinkError, overLimit } from '../../container/errors.mjs';
import { didYouMean, nearest } from '../../container/suggestions.mjs';
import { isUrl, locateIn, noRoot, rootFor } from '../../modules/roots.mjs';

/** @import { DepId } from '../../../types.js' */
/** @import { Emitter } from '../events.mjs' */
/** @import { Config, ModuleRecord } from '../internal.js' */

const MAX_MODULES = 100_000;

/** Finds and imports modules, with one record for each. */
export class Loader {
  /** @type {Map<string, ModuleRecord>} */
  #records = new Map();
  #config;
  #events;

  /**
   * @param {Config} config
   * @param {Emitter} events
   */
  constructor(config, events) {
    this.#config = config;
    this.#events = events;
  }

  /**
   * @param {DepId} id
   * @param {string} [parentUrl] The module that names it, from which a package is resolved.
   */
  recordFor(id, parentUrl) {
    const { moduleName, platform } = id;
    const moduleCode = moduleCodeOf(id);
    const root = platform === 'teq' ? rootFor(this.#config.roots, moduleName) : undefined;
    /** @type {ModuleRecord} */
    const record = {
      moduleCode,
      root,
      url: platform === 'node' ? moduleCode : platform === 'npm' ? moduleName : root && locateIn(root, moduleName),
    };
    if (record.url && !isUrl(record.url)) {
      try {
        record.url = this.#config.host.resolveBare(record.url, root ? undefined : parentUrl);
      } catch (error) {
        record.unresolved = error;
      }
    }
    // Two packages may each have their own version of a third.
    const key = platform === 'npm' ? `${moduleCode} ${record.url}` : moduleCode;
    const known = this.#records.get(key);
    if (known) return known;
    if (this.#records.size >= MAX_MODULES) throw overLimit(MAX_MODULES, 'modules');
    this.#records.set(key, record);
    return record;
  }

  /**
   * Never rejects: a failure is left on the record, for the plan to report in its turn.
   * @param {ModuleRecord} record
   * @param {string} code
   */
  load(record, code) {
    const since = this.#events.now();
    return (record.loading ??= this.#import(record).then(
      (namespace) => {
        record.loading = undefined;
        // import() calls an export named `then`, and gives whatever that answers in place of the module.
        // An importer or a bundler may give a plain object.
        const { importer, manifests } = this.#config;
        const isModule =
          importer || manifests.length ? Object(namespace) === namespace : namespace?.[Symbol.toStringTag] === 'Module';
        if (!isModule || Object.hasOwn(namespace, 'then')) {
          record.absent = false;
          record.fault = new LinkError(
            'E_THENABLE',
            `Module '${record.moduleCode}' at ${record.url} exports 'then', or is no module`,
            { url: record.url },
          );
        } else {
          record.namespace = namespace;
          this.#events.timed('load', code, since, { url: record.url ?? record.moduleCode });
        }
      },
      (cause) => this.#explain(record, cause),
    ));
  }

  /**
   * @param {ModuleRecord} record
   * @returns {Promise<any>}
   */
  #import({ moduleCode, url, unresolved }) {
    const { host, importer, manifests } = this.#config;
    const listed = manifests.find(({ modules }) => Object.hasOwn(modules, moduleCode))?.modules[moduleCode];
    const located = () =>
      url && (importer || !unresolved)
        ? host.importModule(url, importer)
        : Promise.reject(unresolved ?? noRoot(this.#config, moduleCode));
    // The file may have moved since the manifest was written.
    return listed
      ? host.importModule(moduleCode, listed).catch((error) => (url ? located() : Promise.reject(error)))
      : located();
  }

  /**
   * @param {ModuleRecord} record
   * @param {any} cause
   */
  async #explain(record, cause) {
    const { host, providers } = this.#config;
    const { moduleCode, root, url, unresolved } = record;
    // An importer gets a chance at what the host could not resolve. If it has nothing either, the host's reason stands.
    if (url && unresolved && (await host.isAbsent(url, cause))) cause = unresolved;
    const rootless = !url && cause instanceof LinkError;
    const absent = url ? await host.isAbsent(url, cause) : rootless;
    const hint =
      absent && root
        ? didYouMean(host.suggestModule?.(root, moduleCode) ?? nearest(moduleCode, providers.keys()))
        : undefined;
    const summary = `Cannot ${absent ? 'find' : 'load'} module '${moduleCode}'${url ? ` at ${url}` : ''}`;
    record.fault = rootless ? cause : new LinkError(absent ? 'E_NOT_FOUND' : 'E_LOAD', summary, { url, hint, cause });
    record.absent = absent;
    record.loading = undefined;
  }
}
