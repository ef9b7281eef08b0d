import { format, moduleCodeOf } from '../codes/format.mjs';
import { preprocess } from '../codes/hooks.mjs';
import { isEmitter } from '../base/values.mjs';

/** @import { DepId } from '../../../types.js' */
/** @import { Config, Host, Mock, Provider } from '../base/types.js' */
/** @import { ModuleRecord } from '../modules/types.js' */

/** @typedef {Provider & Partial<Mock>} Source Only a mock has an `id`. */

/** What is served in place of a module: mocks first, then providers. */
export class Substitutes {
  /** @type {Map<string, Mock> | undefined} */
  #mocks;
  #config;

  /** @param {Config} config */
  constructor(config) {
    this.#config = config;
  }

  /** By canonical code. Made on first use, so that a hook which fails on one fails a request. */
  get mocks() {
    return (this.#mocks ??= new Map(
      this.#config.mocks.map((mock) => {
        const id = preprocess(this.#config, mock.id, () => []);
        return [format(id), { ...mock, id }];
      }),
    ));
  }

  /**
   * The mock or provider of exactly this code.
   * @param {string} code
   * @returns {Source | undefined}
   */
  get(code) {
    return this.mocks.get(code) ?? this.#config.providers.get(code);
  }

  /**
   * A provider also serves its code under any wrappers, and gives way to a mock of its whole module.
   * @param {DepId} id
   * @param {string} code
   * @returns {Source | undefined}
   */
  sourceOf(id, code) {
    if (this.mocks.has(moduleCodeOf(id))) return this.mocks.get(code);
    return this.get(code) ?? (id.wrappers.length ? this.#config.providers.get(format(id, [])) : undefined);
  }

  /**
   * A value given for a whole module, as if it had been imported.
   * @param {string} moduleCode
   * @returns {ModuleRecord | undefined}
   */
  standInFor(moduleCode) {
    const source = this.get(moduleCode);
    if (source && 'value' in source) return { moduleCode, namespace: Object(this.valueOf(source)), standIn: true };
  }

  /** @param {Source} source */
  valueOf({ id, value, freeze = !this.#config.freezingDisabled }) {
    if (id && freeze) freezeMock(this.#config.host, id, value);
    return value;
  }
}

/**
 * @param {Host} host
 * @param {DepId} id
 * @param {any} mock
 */
function freezeMock(host, id, mock) {
  try {
    if (!ArrayBuffer.isView(mock) && !host.isBuiltin?.(id, mock) && !isEmitter(mock)) Object.freeze(mock);
  } catch {
    // A mock that refuses to be frozen serves as it is.
  }
}
