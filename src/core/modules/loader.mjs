// Finds and imports modules, and keeps one record for each. A module is loaded in these steps:
//
// 1. `recordFor` works out its address, from a root, a package or a built-in.
// 2. `load` imports it: through a manifest where one lists it, and otherwise from that address.
// 3. `accept` keeps its exports on the record.
// 4. If the import fails, the host tells an absent module from a broken one, and the fault is kept on the record. The
//    plan reports it later, so the order in which modules arrive never decides which error a request gets.
import { moduleCodeOf } from '../codes/format.mjs';
import { LinkError, overLimit } from '../base/errors.mjs';
import { didYouMean, nearest } from '../base/suggestions.mjs';
import { exportsOf } from './commonjs.mjs';
import { LIST_IT, listedImport, mayHaveMoved, namesFile, recordedAbsent } from './manifests.mjs';
import { isUrl, locateIn, noRoot, rootFor } from './roots.mjs';

/** @import { DepId } from '../../../types.js' */
/** @import { Emitter } from '../base/events.mjs' */
/** @import { Config } from '../base/types.js' */
/** @import { ModuleRecord } from './types.js' */

const MAX_MODULES = 100_000;

export class Loader {
  /** @type {Map<string, ModuleRecord>} */
  records = new Map();
  /** @type {Set<ModuleRecord>} Modules that do not exist, and so do not count towards the limit. */
  #absent = new Set();
  #config;
  #earlier;

  /**
   * @param {Config} config
   * @param {Emitter} events
   * @param {Loader} [earlier] A loader whose loaded modules this one takes over.
   */
  constructor(config, events, earlier) {
    this.#config = config;
    this.events = events;
    this.#earlier = earlier;
  }

  /**
   * @param {DepId} id
   * @param {string} [parentUrl] The module that names it, from which a package is resolved.
   */
  recordFor(id, parentUrl) {
    const { moduleName, platform } = id;
    const moduleCode = moduleCodeOf(id);
    const root = platform === 'teq' ? rootFor(this.#config.roots, moduleName) : undefined;
    const underRoot = root?.base ? locateIn(root, moduleName) : undefined;
    const url = platform === 'node' ? moduleCode : platform === 'npm' ? moduleName : underRoot;
    /** @type {ModuleRecord} */
    const record = { moduleCode, root, url };
    try {
      if (url && !isUrl(url)) record.url = this.#config.host.resolveBare(url, root ? root.from : parentUrl);
    } catch (error) {
      record.unresolved = error;
    }
    // Two packages may each have their own version of a third.
    const key = platform === 'npm' ? `${moduleCode} ${record.url}` : moduleCode;
    const earlier = this.#earlier?.records.get(key);
    const known = earlier?.namespace ? earlier : this.records.get(key);
    if (known) return known;
    if (this.records.size - this.#absent.size >= MAX_MODULES) throw overLimit(MAX_MODULES, 'modules');
    record.objection = this.#config.host.objectionTo?.(this, record);
    this.records.set(key, record);
    return record;
  }

  /**
   * Never rejects: a failure is left on the record, for the plan to report in its turn.
   * @param {ModuleRecord} record
   * @param {string} code The first code that needs the module.
   */
  load(record, code) {
    const since = this.events.now();
    /** @param {unknown} namespace */
    const accept = (namespace) => this.accept(record, code, namespace, since);
    /** @param {unknown} error */
    const explain = (error) => this.#explain(record, error);
    const listed = !record.objection && listedImport(this.#config, record.moduleCode);
    return (record.loading ??= listed
      ? this.#importListed(record, listed, accept)
      : this.#import(record).then(accept).catch(explain));
  }

  /**
   * The URL of a module that is simply imported from there, so that a host may do that itself and call `accept`.
   * @param {ModuleRecord} record
   */
  urlToImport({ moduleCode, url, unresolved, objection }) {
    const config = this.#config;
    const isSpecial = unresolved || objection || listedImport(config, moduleCode) || recordedAbsent(config, moduleCode);
    return isSpecial ? undefined : url;
  }

  /**
   * Keeps what the import of a module gave.
   * @param {ModuleRecord} record
   * @param {string} code The first code that needs the module.
   * @param {any} namespace
   * @param {number} since When the import began.
   */
  accept(record, code, namespace, since) {
    // Two requests may each have imported it, in their own order.
    if (record.namespace) return;
    const { moduleCode, url } = record;
    const { host, importer, manifests } = this.#config;
    // An importer or a bundler may give a plain object.
    const isModule = Object(namespace) === namespace && (importer || manifests.length || isNamespace(namespace));
    // import() calls an export named `then`, and gives whatever that answers in place of the module.
    if (!isModule || Object.hasOwn(namespace, 'then')) {
      const summary = `Module '${moduleCode}' at ${url} exports 'then', or is no module`;
      return this.#settle(record, false, new LinkError('E_THENABLE', summary, { url }));
    }
    record.imported = namespace;
    record.namespace = exportsOf(namespace, record, host);
    this.#settle(record, false);
    this.events.timed('load', code, since, { url: url ?? moduleCode });
  }

  /**
   * @param {ModuleRecord} record
   * @returns {Promise<unknown>}
   */
  #import({ moduleCode, url, unresolved, objection, failures = 0 }) {
    const { host, importer, recovery } = this.#config;
    if (url && !objection && (importer || !unresolved) && !recordedAbsent(this.#config, moduleCode)) {
      return host.importModule(url, importer, recovery ? failures : 0);
    }
    return Promise.reject(
      objection ?? unresolved ?? (url ? 'it was absent when the manifest was written' : 'its root has no base URL'),
    );
  }

  /**
   * Imports through a manifest. If that fails as a missing file would, the root is tried too, since the file may have
   * moved. Beside a bundle the root has no files at all, and then the manifest's own error is the one to report.
   * @param {ModuleRecord} record
   * @param {() => Promise<object>} listed
   * @param {(namespace: unknown) => void} accept
   */
  async #importListed(record, listed, accept) {
    const { moduleCode, url } = record;
    try {
      accept(await this.#config.host.importModule(moduleCode, listed));
    } catch (first) {
      if (!url || !mayHaveMoved(first) || this.#config.host.forbidsRetry?.(first))
        return this.#refuse(record, false, first);
      await this.#import(record)
        .then(accept)
        .catch(async (error) => {
          const rootLacksIt = !namesFile(first, url) && (await this.#config.host.isAbsent(url, error));
          return rootLacksIt ? this.#refuse(record, false, first) : this.#explain(record, error);
        });
    }
  }

  /**
   * Works out whether a module that failed to load is absent or broken.
   * @param {ModuleRecord} record
   * @param {any} cause
   */
  async #explain(record, cause) {
    const { host, manifests } = this.#config;
    const { moduleCode, root, url, unresolved } = record;
    if (!url && !root) return this.#settle(record, true, noRoot(this.#config, moduleCode, manifests[0] && LIST_IT));
    if (recordedAbsent(this.#config, moduleCode)) return this.#refuse(record, true, cause);
    // With no place to look in, nothing shows that it is absent.
    if (!url) return this.#refuse(record, false, cause);
    // An importer gets a chance at what the host could not resolve. If it has nothing either, the host's reason stands.
    if (unresolved && (await host.isAbsent(url, cause))) cause = unresolved;
    this.#refuse(record, await host.isAbsent(url, cause), cause, await host.hintFor?.(record, cause));
  }

  /**
   * Words the error for a module that failed to load.
   * @param {ModuleRecord} record
   * @param {boolean} absent
   * @param {unknown} cause
   * @param {string} [diagnosis] What the host has found out.
   */
  #refuse(record, absent, cause, diagnosis) {
    const { host, providers, manifests } = this.#config;
    const { moduleCode, root, url } = record;
    const meant =
      absent && root?.base && (host.suggestModule?.(root, moduleCode) ?? nearest(moduleCode, providers.keys()));
    const unlisted = (manifests.length || !url) && !listedImport(this.#config, moduleCode);
    const remedy = meant ? didYouMean(meant) : unlisted && !url?.startsWith('node:') && LIST_IT;
    const hint = [diagnosis, remedy].filter(Boolean).join('. ') || undefined;
    const summary = `Cannot ${absent ? 'find' : 'load'} module '${moduleCode}'${url ? ` at ${url}` : ''}`;
    this.#settle(record, absent, new LinkError(absent ? 'E_NOT_FOUND' : 'E_LOAD', summary, { url, hint, cause }));
  }

  /**
   * Ends an attempt to load. Without a fault, it clears that of an earlier attempt.
   * @param {ModuleRecord} record
   * @param {boolean} absent
   * @param {LinkError} [fault]
   */
  #settle(record, absent, fault) {
    record.loading = undefined;
    if (!fault && !record.fault) return;
    Object.assign(record, { absent, fault, failures: (record.failures ?? 0) + 1 });
    this.#absent[absent ? 'add' : 'delete'](record);
  }
}

/** @param {any} value */
const isNamespace = (value) => value[Symbol.toStringTag] === 'Module';
