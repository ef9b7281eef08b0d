// The graph of one 1.x `get`. The configuration stays open in 1.x, so no plan outlives its request. Only modules and
// singletons do.
import { Graph, createNode } from '../../core/seam/linker.mjs';
import { LinkError, isString } from '../../core/seam/shared.mjs';
import { outsidePlatformOf } from './grammar.mjs';

/** @import { DepId } from '../../../types.js' */
/** @import { DepId as LegacyId } from '../../../types/v1.js' */
/** @import { Edge, Node, Target } from '../../core/seam/types.js' */
/** @import { LegacyLinker } from './linker.mjs' */

/** @typedef {DepId & { legacy: LegacyId }} CarriedId The linker's id, carrying the 1.x id that chunks see. */
/** @typedef {CarriedId & { place: string }} RoutedId An id with the path, URL or package that the resolver gave. */

export class LegacyGraph extends Graph {
  #linker;
  #callers;

  /**
   * @param {LegacyLinker} linker
   * @param {readonly string[]} callers The `stack` given to `get`.
   */
  constructor(linker, callers) {
    super(linker.config, linker.loader);
    this.#linker = linker;
    this.#callers = callers;
  }

  /**
   * @param {DepId} id
   * @param {string} [parentUrl]
   * @returns {Target}
   */
  targetFor(id, parentUrl) {
    const { legacy, moduleName, origin } = /** @type {CarriedId} */ (id);
    const mock = this.#linker.mocks.find(legacy);
    if (mock) return createNode('value', { id, code: origin, key: origin }, { value: mock, lifetime: 'transient' });

    const place = this.#resolve(moduleName);
    /** @type {RoutedId} */
    const routed = { ...id, legacy, place, platform: place === moduleName ? outsidePlatformOf(legacy) : 'teq' };
    const target = super.targetFor(routed, parentUrl);
    // A singleton that is built ends the walk: what it needed is not read again under a newer configuration.
    const built = this.#linker.builtSingleton(target.key);
    if (built) return createNode('value', target, { value: built.value });
    if (this.#callers.includes(origin)) throw new LinkError('E_CYCLE', `Cyclic dependency detected at '${origin}'`);
    return target;
  }

  /** @param {string} moduleName */
  #resolve(moduleName) {
    try {
      const place = /** @type {unknown} */ (this.#linker.parts.resolver.resolve(moduleName));
      if (place instanceof URL) return place.href;
      if (isString(place) && place) return place;
      throw 'it must return a path, a URL or a package name';
    } catch (cause) {
      throw new LinkError('E_HOOK', `The resolver failed on '${moduleName}'`, { cause });
    }
  }

  /**
   * A whole module has no lifetime in 1.x, so chunks see it at every request.
   * @param {Edge} edge
   * @returns {Node}
   */
  describe(edge) {
    const node = super.describe(edge);
    const isSingleton = /** @type {CarriedId} */ (node.id).legacy.life === 'S';
    return isSingleton ? node : Object.freeze({ ...node, lifetime: 'transient' });
  }
}
