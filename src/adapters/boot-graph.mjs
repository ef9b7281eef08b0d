import { ignore, moduleCodeOf, parse } from '../seam/shared.mjs';

/** @import { Container, Inspection } from '../../types.js' */

/** What an adapter must know of a container's loaded graph before it serves. */
export class BootGraph {
  /** @type {Set<string>} */
  #visited = new Set();
  /** @type {Map<string, Inspection['nodes'][0]>} */
  #nodes;
  #container;

  /** @param {Container} container */
  constructor(container) {
    this.#container = container;
    this.#nodes = new Map(container.inspect().nodes.map((node) => [node.code, node]));
  }

  /** @param {string} code */
  urlOf(code) {
    return this.#nodes.get(code)?.url ?? undefined;
  }

  /**
   * A collection's members, in order, or else the code itself.
   * @param {string} code
   * @returns {string[]}
   */
  membersOf(code) {
    return code.startsWith('all:') ? this.#depsOf(code).flatMap((member) => this.membersOf(member)) : [code];
  }

  /** @param {string} code */
  #depsOf(code) {
    return this.#nodes.get(code)?.deps ?? [];
  }

  /**
   * Whether the code gives one value for all requests.
   * @param {string} code
   */
  async isShared(code) {
    const id = parse(code);
    if (id.composition === 'F' && id.life !== 'S') return false;
    if (this.urlOf(code)) {
      return (
        id.composition === 'A' ||
        !(await this.#container.get(moduleCodeOf(id))).__link__?.[id.exportName ?? 'default']?.scoped
      );
    }
    // A provider has no `__link__` to read. The planner knows, and says so by refusing a singleton that holds what is scoped.
    return this.#planHolderOf(code, 'Http_Probe$').then(
      () => true,
      () => false,
    );
  }

  /**
   * What a loaded code stands for, after aliases and preprocess hooks.
   * @param {string} code
   */
  async identify(code) {
    return this.#nodes.has(code) ? code : ((await this.#planHolderOf(code, 'Http_Probe$$'))?.deps[0] ?? code);
  }

  /**
   * Plans something that depends on `code`, in a fork that may fail. Nothing is built.
   * @param {string} code
   * @param {string} holder
   */
  async #planHolderOf(code, holder) {
    const fork = this.#container.fork().provide(holder, { factory: ignore, deps: { code } });
    await fork.load(holder);
    return fork.inspect().nodes.find((node) => node.code === holder);
  }

  /**
   * Builds the singletons that a per-request code needs. One that failed during a request would stop the whole container.
   * @param {string} code
   */
  async buildSingletonsBelow(code) {
    for (const dep of this.#depsOf(code).flatMap((next) => this.membersOf(next))) {
      // What has a prefix here is lazy, absent, or a package, which only the module that names it can locate.
      if (this.#visited.has(dep) || /[:(]/.test(dep)) continue;
      this.#visited.add(dep);
      if (!(await this.isShared(dep))) await this.buildSingletonsBelow(dep);
      else await this.#container.get(dep).catch((error) => error.code === 'E_THENABLE' || Promise.reject(error));
    }
  }
}
