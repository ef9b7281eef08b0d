import { harden, stepsFor } from '../../previous/build/steps.mjs';
import { LinkError, isString } from '../../seam/shared.mjs';
import { Graph } from '../../previous/plan/graph.mjs';
import { Node, TRANSIENT } from '../../previous/plan/node.mjs';
import { outsidePlatformOf } from './grammar.mjs';

/** @import { DepId } from '../../../types.js' */
/** @import { DepId as LegacyId } from '../../../types/v1.js' */
/** @import { Step } from '../../previous/internal.js' */
/** @import { LegacyLinker } from './linker.mjs' */

/** @typedef {DepId & { legacy: LegacyId }} CarriedId The linker's id, with the one that chunks see. */
/** @typedef {CarriedId & { place: string }} RoutedId */

/** @type {Step} */
function freezeBeforePostprocess({ scope, node, value, relayed }) {
  if (!relayed) harden(scope.linker, node, value);
}

/** The graph of one `get`. Configuration stays open in 1.x, so no plan outlives its request; modules and singletons do. */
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
   */
  nodeFor(id, parentUrl) {
    const { legacy, moduleName, origin } = /** @type {CarriedId} */ (id);
    const mock = this.#linker.mocks.find(legacy);
    if (mock) return new Node(id, origin).supplies(TRANSIENT, () => mock);

    const place = this.#resolve(moduleName);
    /** @type {RoutedId} */
    const routed = { ...id, legacy, place, platform: place === moduleName ? outsidePlatformOf(legacy) : 'teq' };
    const node = super.nodeFor(routed, parentUrl);
    if (this.#callers.includes(origin) && !this.#linker.config.borrowed.has(node.key)) {
      throw new LinkError('E_CYCLE', `Cyclic dependency detected at '${origin}'`);
    }
    return node;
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

  /** @param {Node} node */
  describe(node) {
    super.describe(node);
    // A whole module has no lifetime, so chunks see it at every request.
    if (/** @type {CarriedId} */ (node.id).legacy.life !== 'S') node.lifetime = TRANSIENT;
    node.steps = stepsFor(node, this.#linker.config);
    // The last step is the postprocessor. What it gives is not frozen.
    if (node.freezes) node.steps.splice(-1, 0, freezeBeforePostprocess);
    node.freezes = false;
  }
}
