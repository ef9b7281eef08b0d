import { Loader } from '../../previous/load/loader.mjs';
import { isUrl, rootFor } from '../../seam/shared.mjs';
import { describeLegacy } from './dialect.mjs';
import { looksNamespaced } from './grammar.mjs';
import Replace from './replace.mjs';

/** @import { DepId, Dialect } from '../../../types.js' */
/** @import { Emitter } from '../../previous/events.mjs' */
/** @import { Config, ModuleRecord, Root } from '../../previous/internal.js' */
/** @import { RoutedId } from './graph.mjs' */

/** Applications link 1.x's own Replace through a root that points into its package, under a prefix of their choice. */
const OWN_REPLACE = /^TeqFw_Di_Pre_Replace$|\/@teqfw\/di\/src\/Pre\/Replace\.js$/;

/** Takes a module's place from the 1.x resolver, whose answer may change between two requests, and reads every module as 1.x. */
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
    const isReplace = OWN_REPLACE.test(moduleName) || OWN_REPLACE.test(place.replaceAll('\\', '/'));
    if (isReplace) return { moduleCode: moduleName, root, namespace: { default: Replace } };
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
      record.url = isUrl(place)
        ? new URL(place).href
        : /^(?:\.{0,2}|[a-z]:)[\\/]/i.test(place)
          ? host.pathToUrl(place)
          : host.resolveBare(place);
      this.#records.set(place, record);
    } catch (error) {
      record.unresolved = error;
    }
    return record;
  }
}
