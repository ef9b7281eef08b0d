/** @import { DepId, Wrapper } from '../../../types.js' */
/** @import { Instance } from '../build/instance.mjs' */
/** @import { LinkError } from '../../container/errors.mjs' */
/** @import { Edge, Lifecycle, ModuleRecord, Step, Trail } from '../internal.js' */

// Who keeps a node's value, and disposes it.
/** The container: `$`, and every as-is value. */
export const SINGLETON = 0;
/** Each scope its own. */
export const SCOPED = 1;
/** What it was built for: `$$`. */
export const TRANSIENT = 2;
/** Nobody: `$$$`. */
export const UNOWNED = 3;

/** One identity in the graph: how to make its value, and from what. Each step fills in its own fields. */
export class Node {
  // Known once the node is described.
  /** @type {Edge[] | undefined} The eager dependencies, in declaration order. */
  edges;
  /** @type {Edge | undefined} What a `lazy:` node links when it is called. */
  deferred;
  /** @type {ModuleRecord | undefined} */
  record;
  /** @type {LinkError | undefined} */
  fault;
  /** @type {Trail | undefined} How it was first reached, for preprocess hooks. */
  trail;
  lifetime = SINGLETON;
  /** @type {any} The class or function to build with. Without one, `supply` gives the value. */
  factory;
  /** @type {((deps: any, instance: Instance) => unknown) | undefined} */
  supply;
  /** @type {Record<string, unknown> | undefined} Dependencies given to `construct`. */
  overrides;
  /** @type {Record<string, unknown> | undefined} What the object of dependencies starts from, when not empty. */
  special;
  constructible = false;
  freezes = false;
  postprocessed = false;
  /** @type {Lifecycle} */
  lifecycle = {};
  /** @type {[string, Wrapper][]} */
  wrappers = [];

  /** @type {Promise<void> | undefined} Shared by the requests that wait for it to load. */
  discovery;

  // Known once it is planned.
  planned = false;
  /** The longest chain that starts here. */
  height = 1;
  /** How many objects one build makes, shared ones aside. */
  weight = 0;
  /** @type {Edge | undefined} The dependency through which it needs a scope. */
  scopedVia;

  // Known once it is built.
  /** @type {Step[] | undefined} */
  steps;
  built = false;
  /** Its first result was a new instance of its own, so later instances need no check for another owner. */
  fresh = false;
  /** It can take the shortcut of `buildPlain`. */
  plain = false;
  /** @type {unknown} */
  singleton;

  /**
   * @param {DepId} id
   * @param {string} code The canonical spelling.
   * @param {string} [key] Tells apart the versions of one package.
   */
  constructor(id, code, key = code) {
    this.id = id;
    this.code = code;
    this.key = key;
  }

  /**
   * Describes a node that needs no module and no constructor.
   * @param {number} lifetime
   * @param {Node['supply']} supply
   * @param {Edge[]} [edges]
   */
  supplies(lifetime, supply, edges = []) {
    this.lifetime = lifetime;
    this.supply = supply;
    this.edges = edges;
    return this;
  }
}

/** @param {Node} node */
export const needsScope = (node) => node.lifetime === SCOPED || node.scopedVia !== undefined;
