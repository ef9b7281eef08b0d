import { demand } from '../../core/seam/shared.mjs';

/** @import { DepId } from '../../../types/v1.js' */

/**
 * In 1.x one mock serves an export whether it is asked for as it is or as a singleton; a whole package is known by its code.
 * @param {DepId} id
 */
const slotOf = ({ life, moduleName, exportName, isNodeModule, origin }) =>
  life === 'S' ? `${moduleName}#${exportName}` : isNodeModule && origin;

/** What `register` was given. Mocks are served untouched: not frozen, not postprocessed. */
export class Mocks {
  /** @type {Map<string | false | undefined, unknown>} */
  #values = new Map();
  /** @type {Set<string | false | undefined>} */
  #built = new Set();

  /**
   * @param {DepId} id
   * @param {unknown} mock
   */
  add(id, mock) {
    const slot = slotOf(id);
    demand(slot, `Only node modules & singletons can be registered: '${id.origin}' is neither`);
    demand(!this.#values.has(slot), `'${id.origin}' is already registered`);
    demand(
      !this.#built.has(slot),
      `'${id.origin}' is already registered: the real one was linked. Call register() before get()`,
    );
    this.#values.set(slot, mock);
  }

  /** @param {DepId} id */
  find(id) {
    return this.#values.get(slotOf(id));
  }

  /**
   * From now on a mock would not reach those who hold the real singleton.
   * @param {DepId} id
   */
  noteBuilt(id) {
    if (id.life === 'S') this.#built.add(slotOf(id));
  }
}
