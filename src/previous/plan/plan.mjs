import { LinkError, overLimit } from '../../container/errors.mjs';
import { Node, SCOPED, SINGLETON, needsScope } from './node.mjs';

/** @import { Edge, Trail } from '../internal.js' */
/** @import { Graph } from './graph.mjs' */

export const MAX_DEPTH = 2000;
const MAX_OBJECTS = 1_000_000;

/** @type {(fault: LinkError, trail: Trail) => void} */
const raise = (fault, trail) => {
  throw fault.reachedBy(trail);
};

/**
 * Reports that something outside every scope needs one, with the chain down to what is scoped.
 * @param {Trail} trail
 * @param {string} asker
 * @param {typeof raise} [report]
 */
export function refuseScoped(trail, asker, report = raise) {
  for (let edge; (edge = trail.edge.node.scopedVia);) trail = { edge, parent: trail };
  report(
    new LinkError('E_LIFETIME', `${asker} cannot reach '${trail.edge.node.code}', which is scoped`, {
      hint: 'Get it from createScope(), and mark what holds it as scoped',
    }),
    trail,
  );
}

/**
 * Checks all that `root` eagerly needs, depth-first in declaration order. It runs no constructor.
 * @param {Graph} graph
 * @param {Trail} root
 * @param {boolean} discovered Whether loading has been tried. If so, only the depth limit leaves a module untried.
 * @param {typeof raise} [report] Throws the first fault. One that returns instead hears of them all.
 */
export function plan(graph, root, discovered, report = raise) {
  /** @type {Set<Node>} */
  const open = new Set();
  /** @type {Set<Node>} They count as planned only if the whole passes, or the limit on objects could be met in instalments. */
  const checked = new Set();
  let sharedObjects = 0;

  /** @param {Trail} trail */
  const visit = (trail) => {
    const { edge } = trail;
    const { node } = edge;
    if (open.size + node.height > MAX_DEPTH) return report(tooDeep(), trail);
    if (node.planned || checked.has(node)) return;
    if (open.has(node))
      return report(
        new LinkError('E_CYCLE', `Cyclic dependency detected at '${node.code}'`, { hint: "Break it with 'lazy:'" }),
        trail,
      );
    const { record } = node;
    if (!node.edges && !node.fault && (!record || record.namespace)) graph.describe(node);
    if (!node.edges) {
      if (!edge.optional || !record?.absent)
        return report(node.fault ?? record?.fault ?? (discovered ? tooDeep() : notLoaded(root)), trail);
      edge.node = new Node(node.id, `optional:${node.code}`).supplies(SINGLETON, () => undefined);
      edge.node.planned = true;
      return;
    }
    open.add(node);
    for (const next of node.edges) {
      const step = { edge: next, parent: trail };
      visit(step);
      if (node.lifetime === SINGLETON && needsScope(next.node)) refuseScoped(step, `Singleton '${node.code}'`, report);
    }
    open.delete(node);
    checked.add(node);
    summarise(node, node.edges);
    if (node.lifetime <= SCOPED) sharedObjects += node.weight;
  };

  visit(root);
  const { node } = root.edge;
  if (sharedObjects + (node.lifetime > SCOPED ? node.weight : 0) > MAX_OBJECTS)
    report(overLimit(MAX_OBJECTS, 'objects for one get'), root);
  for (const each of checked) each.planned = true;
}

/**
 * @param {Node} node
 * @param {Edge[]} edges
 */
function summarise(node, edges) {
  node.weight = node.factory ? 1 : 0;
  for (const edge of edges) {
    const next = edge.node;
    node.height = Math.max(node.height, next.height + 1);
    if (next.lifetime > SCOPED) node.weight += next.weight;
    if (node.lifetime > SCOPED && needsScope(next)) node.scopedVia ??= edge;
  }
}

const tooDeep = () => overLimit(MAX_DEPTH, 'links in one chain');

/** @param {Trail} root */
const notLoaded = ({ edge: { code } }) =>
  new LinkError('E_NOT_LOADED', `'${code}' is not loaded`, { hint: `Await load('${code}') first, or use get()` });
