// Picks the nodes that are worth examining again after an edit which has kept the link.

/** @import { Node } from '../../../core/seam/types.js' */
/** @import { Analysis, Problem } from '../project/types.js' */

/**
 * A node that had no problem can gain one only when its module changes, or that of a dependency or a dependant. The
 * exports of one module are examined together.
 * @param {Analysis} analysis
 * @param {{ analysis: Analysis, problems: Problem[] }} [last] What was examined last, and what was found in it.
 * @returns {Node[] | undefined} Nothing if the project was linked anew, so that every node is one.
 */
export function suspectsIn({ links, nodes, nodeOf }, last) {
  if (last?.analysis.links !== links) return undefined;
  const records = new Set(last.problems.map(({ node }) => node?.record));
  for (const [node, incoming] of nodes) {
    // The nodes of an edited module are new objects.
    if (last.analysis.nodes.has(node)) continue;
    records.add(node.record);
    for (const { holder } of incoming) records.add(holder?.record);
    for (const edge of node.edges) records.add(nodeOf(edge).record);
  }
  return [...nodes.keys()].filter(({ record }) => records.has(record));
}
