import { format, moduleCodeOf } from '../../codes/format.mjs';
import { preprocess } from '../code/hooks.mjs';
import { describeFactory } from './describe.mjs';
import { SCOPED, SINGLETON } from './node.mjs';

/** @import { DepId } from '../../../types.js' */
/** @import { Config, Mock, ModuleRecord } from '../internal.js' */
/** @import { Node } from './node.mjs' */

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
        const id = preprocess(this.#config, mock.id);
        return [format(id), { ...mock, id }];
      }),
    ));
  }

  /**
   * The mock or provider of exactly this code.
   * @param {string} code
   * @returns {any}
   */
  get(code) {
    return this.mocks.get(code) ?? this.#config.providers.get(code);
  }

  /**
   * A provider also serves its code under any wrappers, and gives way to a mock of its whole module.
   * @param {DepId} id
   * @param {string} code
   * @returns {any}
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
    return source && 'value' in source
      ? { moduleCode, namespace: Object(this.#valueOf(source)), standIn: true }
      : undefined;
  }

  /**
   * @param {Node} node
   * @returns {{ deps: Record<string, string>, dialect?: undefined }}
   */
  describe(node) {
    const source = this.sourceOf(node.id, node.code);
    const provided = format(node.id, []);
    if (source.factory) describeFactory(node, source.factory, source, true);
    else if (source.fromScope) node.supplies(SCOPED, (_, instance) => instance.scope.valueFor(provided, instance));
    else node.supplies(SINGLETON, () => this.#valueOf(source));
    return { deps: source.deps ?? {} };
  }

  /** @param {Partial<Mock>} source Only a mock has an `id`. */
  #valueOf({ id, value, spy }) {
    try {
      if (id && !spy && !ArrayBuffer.isView(value) && !this.#config.host.isBuiltin?.(id, value)) Object.freeze(value);
    } catch {
      // A mock that refuses to be frozen serves as it is.
    }
    return value;
  }
}
