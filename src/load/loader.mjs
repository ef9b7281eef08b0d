import { moduleCodeOf } from '../code/format.mjs';
import { LinkError, overLimit } from '../errors.mjs';
import { didYouMean } from '../nearest.mjs';
import { isUrl, locateIn, noRoot } from './roots.mjs';

/** @import { DepId } from '../../types.js' */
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
    const root = platform === 'teq' ? this.#config.roots.find(({ prefix }) => moduleName.startsWith(prefix)) : undefined;
    /** @type {ModuleRecord} */
    const record = { moduleCode, root, url: root ? locateIn(root, moduleName) : platform === 'npm' ? moduleName : platform === 'node' ? moduleCode : undefined };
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
    return (record.loading ??= this.#import(record, code).then(() => {
      record.loading = undefined;
    }));
  }

  /**
   * @param {ModuleRecord} record
   * @param {string} code
   */
  async #import(record, code) {
    const { host, importer, manifests, roots } = this.#config;
    const { moduleCode, url, root, unresolved } = record;
    const listed = manifests.find(({ modules }) => Object.hasOwn(modules, moduleCode))?.modules[moduleCode];
    const since = this.#events.now();
    /** @param {string} place */
    const importFrom = (place) => {
      if (unresolved && !importer) throw unresolved;
      return host.importModule(place, importer);
    };
    if (!url && !listed) {
      record.absent = true;
      record.fault = noRoot(roots, moduleCode);
      return;
    }
    const place = url ?? moduleCode;
    try {
      let namespace;
      try {
        namespace = await (listed ? host.importModule(place, listed) : importFrom(place));
      } catch (error) {
        // The file may have moved since the manifest was written.
        if (!listed || !url) throw error;
        namespace = await importFrom(url);
      }
      // import() calls an export named `then` and gives whatever that answers in place of the module.
      if (Object(namespace) !== namespace || Object.hasOwn(namespace, 'then')
        || (!importer && !listed && Reflect.get(namespace, Symbol.toStringTag) !== 'Module')) {
        record.fault = new LinkError('E_THENABLE', `Module '${moduleCode}' at ${place} exports 'then', or is no module`, { url });
      } else {
        record.namespace = namespace;
        this.#events.timed('load', code, since, { url: place });
      }
      record.absent = false;
    } catch (cause) {
      const absent = await host.isAbsent(place, cause);
      const hint = absent && root ? didYouMean(await host.suggestModule?.(root, moduleCode)) : undefined;
      record.absent = absent;
      record.fault = new LinkError(absent ? 'E_NOT_FOUND' : 'E_LOAD', `Cannot ${absent ? 'find' : 'load'} module '${moduleCode}' at ${place}`, { url, hint, cause });
    }
  }
}
