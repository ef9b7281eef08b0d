// Finds what is built without a fault and then does nothing: a `start` that never runs, a factory with no result.
import { isLazy } from '../../../core/seam/linker.mjs';
import { renamedKey } from '../linking/fixes.mjs';
import { places, signatureOf } from '../source/facts.mjs';
import { builtFrom, edgePlace, exportPlace, labelOf, takenFor } from './locate.mjs';

/** @import { FactoryNode, Node } from '../../../core/seam/types.js' */
/** @import { Analysis, Problem } from '../project/types.js' */

/**
 * The nodes that are there when `start()` runs, or that it builds: all that the entries reach by no lazy link.
 * @param {Analysis} analysis
 */
function reachedAtStart({ links, nodeOf }) {
  const reached = new Set(links.flatMap(({ holder, node }) => (holder ? [] : node)));
  for (const { edges } of reached) for (const edge of edges) if (!isLazy(edge)) reached.add(nodeOf(edge));
  return reached;
}

/**
 * @param {Analysis} analysis
 * @param {FactoryNode} node One that is no singleton.
 * @returns {Problem}
 */
function startOfShortLived(analysis, node) {
  const [{ holder, edge }] = analysis.nodes.get(node) ?? [];
  const { lifecycle } = node;
  // `scoped` is the module's own word, while `$$` is that of whoever asks for it.
  const declared = lifecycle.scoped ? places.get(lifecycle)?.get('start')?.key : undefined;
  return {
    code: 'W_NO_START',
    message: `'${node.code}' names a start that never runs: only singletons are started`,
    hint: `Name '${lifecycle.start}' as init instead${lifecycle.scoped ? '' : ", or depend on it with '$'"}`,
    fix: declared && !lifecycle.init ? renamedKey(lifecycle, 'start', 'init') : undefined,
    at: declared ?? edgePlace(analysis, holder, edge),
    node,
  };
}

/**
 * @param {Analysis} analysis
 * @returns {Generator<Problem>}
 */
export function* startsThatNeverRun(analysis) {
  /** @type {Set<Node> | undefined} */
  let started;
  for (const [node, [{ holder, edge }]] of analysis.nodes) {
    if (node.kind !== 'factory' || !node.lifecycle.start) continue;
    if (node.lifetime !== 'singleton') yield startOfShortLived(analysis, node);
    else if (!(started ??= reachedAtStart(analysis)).has(node)) {
      yield {
        code: 'W_NO_START',
        message: `'${node.code}' is reached only through a lazy link, so start() does not run its start`,
        hint: `Depend on it without 'lazy:' or '~', or name '${node.lifecycle.start}' as init instead`,
        at: edgePlace(analysis, holder, edge),
        node,
      };
    }
  }
}

/**
 * @param {Analysis} analysis
 * @param {Iterable<Node>} nodes The application's own.
 * @returns {Generator<Problem>}
 */
export function* missingResults(analysis, nodes) {
  for (const node of nodes) {
    if (!signatureOf(builtFrom(node))?.returnsNothing) continue;
    const links = analysis.nodes.get(node) ?? [];
    // A dependant that takes it as `_name` says that it wants only its effect.
    const forEffect = links.every(({ holder, edge }) => holder && takenFor(holder, edge)?.forEffect);
    if (forEffect) continue;
    yield {
      code: 'W_NO_RESULT',
      message: `${labelOf(node)} returns nothing`,
      hint: "Return what it builds. If it is there only for its effect, end it with 'return undefined'",
      at: exportPlace(analysis, node),
      node,
    };
  }
}
