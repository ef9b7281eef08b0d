// The `Replace` chunk of 1.x: a preprocess hook that sends one module name to another.
import { demand, isString } from '../../core/seam/shared.mjs';

/** @import Public from '../../../types/replace.js' */
/** @import { DepId } from '../../../types/v1.js' */

/** @implements {Public} */
export default class Replace {
  /** @type {Map<string, string>} */
  #replacements = new Map();

  /**
   * @param {string} from
   * @param {string} to
   */
  add(from, to) {
    demand(isString(from) && isString(to), `Replace.add() takes two module names, not '${from}' and '${to}'`);
    this.#replacements.set(from, to);
  }

  /**
   * @template {Pick<DepId, 'moduleName'>} Id
   * @param {Id} depId
   */
  modify(depId) {
    let { moduleName } = depId;
    // A loop of replacements ends where it first repeats, as in 1.x.
    const passed = new Set();
    while (!passed.has(moduleName)) {
      passed.add(moduleName);
      moduleName = this.#replacements.get(moduleName) || moduleName;
    }
    return moduleName === depId.moduleName ? depId : { ...depId, moduleName };
  }
}
