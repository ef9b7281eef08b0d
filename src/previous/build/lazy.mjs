import { LinkError } from '../../container/errors.mjs';
import { SINGLETON } from '../plan/node.mjs';
import { deliver } from './instance.mjs';

/** @import { Edge, LazyLink, Site, Trail } from '../internal.js' */
/** @import { Node } from '../plan/node.mjs' */
/** @import { ScopeState } from '../scope-state.mjs' */
/** @import { Instance } from './instance.mjs' */

/**
 * Refuses a call that would wait for its own holder, directly or through other holders' calls.
 * @param {ScopeState} scope
 * @param {Trail} call
 * @param {Node} holder
 */
function refuseCycle(scope, call, holder) {
  const trails = new Map([[call.edge.node, call]]);
  for (const [node, trail] of trails) {
    if (node === holder) {
      throw new LinkError(
        'E_CYCLE',
        `Cyclic dependency detected: '${holder.code}' calls its lazy link while it is being built`,
      ).reachedBy(trail);
    }
    const awaited = [...(scope.earlyCalls ?? [])]
      .filter(([caller]) => caller.node === node && !caller.done)
      .map(([, edge]) => edge);
    for (const edge of [...(node.edges ?? []), ...awaited]) {
      if (!trails.has(edge.node)) trails.set(edge.node, { edge, parent: trail });
    }
  }
}

/**
 * The function that `lazy:` injects.
 * @param {Edge} edge
 * @param {Instance} instance The build of the link itself.
 */
export function createLazy(edge, instance) {
  const { scope, keeper } = instance;
  let holder = instance;
  while (!holder.node.factory && holder.parent && 'node' in holder.parent)
    holder = /** @type {Instance} */ (holder.parent);
  const { trail } = holder.node;
  const owned = instance.owned === scope.owned ? scope.owned : undefined;
  /** @type {LazyLink | undefined} */
  const link = owned && keeper && { holder: keeper, deferred: edge, targets: new Set() };
  if (link) scope.lazyLinks.push(link);

  return async () => {
    // A disposer may still use what it depends on, lazily too.
    const built =
      scope.state === 'disposed' || scope.root.state === 'disposed'
        ? (edge.node.lifetime === SINGLETON ? scope.root : scope).instances.get(edge.node.key)
        : undefined;
    if (built?.done && !built.released) return deliver(built);
    scope.guard();

    const call = { edge, parent: trail };
    /** @type {Instance[]} */
    const needs = [];
    /** @type {Site} */
    const site = { ...trail, scope, owned, keeper: { needs } };
    /** @type {[Instance, Edge] | undefined} */
    const early = holder.done ? undefined : [holder, edge];
    if (early) (scope.earlyCalls ??= new Set()).add(early);
    try {
      await scope.linker.prepare(call);
      if (early) refuseCycle(scope, call, holder.node);
      return deliver(await scope.build(call, site, scope !== scope.root));
    } finally {
      if (early) scope.earlyCalls?.delete(early);
      for (const target of needs) link?.targets.add(target);
    }
  };
}
