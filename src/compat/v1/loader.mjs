// Loads modules for a 1.x container. It takes each module's place from the 1.x resolver, whose answer may change between
// two requests, and reads every module in the 1.x dialect.
import { Loader } from '../../core/seam/linker.mjs';
import { isUrl, rootFor } from '../../core/seam/shared.mjs';
import { describeLegacy } from './dialect.mjs';
import { looksNamespaced } from './grammar.mjs';
import { ownModule } from './own-modules.mjs';

/** @import { DepId, Dialect } from '../../../types.js' */
/** @import { Emitter } from '../../core/seam/linker.mjs' */
/** @import { Config, ModuleRecord, Root } from '../../core/seam/types.js' */
/** @import { RoutedId } from './graph.mjs' */

const PATH = /^(?:\.{0,2}|[a-z]:)[\\/]/i;

export class LegacyLoader extends Loader {
  /** @type {Map<string, ModuleRecord>} By place. */
  #records = new Map();
  #config;
  /** @type {Root} Stands for no folder, and only carries the dialect. */
  #rootless;

  /**
   * @param {Config} config
   * @param {Emitter} events
   */
  constructor(config, events) {
    super(config, events);
    this.#config = config;
    /** @type {Dialect} */
    const dialect = { parse: config.parser.parse, describe: describeLegacy };
    this.#rootless = { prefix: '', base: '', ext: '', dialect };
  }

  /**
   * @param {DepId} id
   * @param {string} [parentUrl]
   * @returns {ModuleRecord}
   */
  recordFor(id, parentUrl) {
    const { moduleName, platform, place, legacy } = /** @type {RoutedId} */ (id);
    const root = this.#rootless;
    const namespace = ownModule(moduleName, place);
    if (namespace) return { moduleCode: moduleName, root, namespace };
    if (platform === 'teq') return this.#recordAt(place, moduleName);
    const record = Object.assign(super.recordFor(id, parentUrl), { root });
    // No such package is installed, so a root is more likely what is missing. A record with no URL says so.
    return record.unresolved && !legacy.isNodeModule && looksNamespaced(moduleName)
      ? { moduleCode: moduleName }
      : record;
  }

  /**
   * @param {string} place
   * @param {string} moduleCode
   */
  #recordAt(place, moduleCode) {
    let record = this.#records.get(place);
    if (record) return record;
    const { host, roots } = this.#config;
    const root = rootFor(roots, moduleCode);
    record = { moduleCode, url: place, root: { ...this.#rootless, ...root, dialect: this.#rootless.dialect } };
    try {
      if (isUrl(place)) record.url = new URL(place).href;
      else record.url = PATH.test(place) ? host.pathToUrl(place) : host.resolveBare(place);
      this.#records.set(place, record);
    } catch (error) {
      record.unresolved = error;
    }
    return record;
  }
}
