// The mocks of a 1.x container. They are served untouched: neither frozen nor postprocessed.
import { demand } from '../../core/seam/shared.mjs';

/** @import { DepId } from '../../../types/v1.js' */

/**
 * The key of a code's mock, or a falsy value if 1.x cannot mock it. One mock serves an export both as it is and as a
 * singleton. A whole package is known by its code.
 * @param {DepId} id
 */
const slotOf = ({ life, moduleName, exportName, isNodeModule, origin }) =>
  life === 'S' ? `${moduleName}#${exportName}` : isNodeModule && origin;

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
   * Refuses later mocks of a singleton, since they would not reach those who hold the real one.
   * @param {DepId} id
   */
  noteBuilt(id) {
    if (id.life === 'S') this.#built.add(slotOf(id));
  }
}
