import { LinkError } from '../../container/errors.mjs';
import { isFunction } from '../../modules/values.mjs';

/** @import { Edge, Keeper, Site, Trail } from '../internal.js' */
/** @import { ScopeState } from '../scope-state.mjs' */

/** One build of a node. It carries its own chain, so overlapping requests share no stack. */
export class Instance {
  /** @type {any} What the factory gave. Lifecycle methods are called on this, never on a wrapper. */
  raw;
  /** @type {any} What dependants get. */
  value;
  /** @type {Promise<void> | undefined} Set while user code is awaited. It carries no value, since values may be thenable. */
  pending;
  /** @type {Instance[] | undefined} Its dependencies within the same scope. */
  needs;
  /** @type {unknown} */
  view;
  done = false;
  /** `raw` is one of its dependencies, handed on. */
  relayed = false;
  started = false;
  released = false;

  /**
   * @param {Edge} edge
   * @param {Site} site
   * @param {ScopeState} scope
   * @param {Instance[]} owned The scope's list, or one that is dropped because the caller owns the result.
   */
  constructor(edge, site, scope, owned) {
    this.edge = edge;
    this.node = edge.node;
    this.parent = site.edge && /** @type {Trail} */ (site);
    this.scope = scope;
    this.owned = owned;
    /** @type {Keeper | undefined} */
    this.keeper = this.node.factory && owned === scope.owned ? this : scope === site.scope ? site.keeper : undefined;
  }
}

/**
 * The value, in a form that a promise can be resolved with.
 * @param {Instance} instance
 */
export function deliver(instance) {
  const { value, node } = instance;
  try {
    if (!isFunction(value?.then)) return value;
  } catch {
    return (instance.view ??= new Proxy(value, { get: (target, key) => (key === 'then' ? undefined : target[key]) }));
  }
  throw new LinkError('E_THENABLE', `A promise cannot deliver '${node.code}', which has a 'then' method`, {
    chain: [node.code],
    hint: 'Use getSync()',
  });
}
