// Finds the controllers that an adapter would refuse at boot, because they have no routes or no `$`.
import { stubOf } from './locate.mjs';

/** @import { Node } from '../../../core/seam/types.js' */
/** @import { Analysis, Problem } from '../project/types.js' */

/** @type {(analysis: Analysis, node: Node) => boolean} Whether it is given an adapter, such as `Latelink_Fastify$`. */
const isServer = ({ nodeOf }, { edges }) =>
  edges.some((edge) => edge.kind === 'eager' && nodeOf(edge)?.kind === 'bound');

/**
 * The controllers that a node stands for. As at run time, a pattern leaves out the server.
 * @param {Analysis} analysis
 * @param {Node} node
 * @returns {Node[]}
 */
function membersOf(analysis, node) {
  if (node.kind !== 'collection') return [node];
  const members = node.edges.map(analysis.nodeOf).filter((member) => !node.pattern || !isServer(analysis, member));
  return members.flatMap((member) => membersOf(analysis, member));
}

/**
 * @param {Analysis} analysis
 * @returns {Generator<Problem>}
 */
export function* routelessControllers(analysis) {
  for (const [edge, servers] of analysis.controllers) {
    // Elsewhere an option named `controllers` may be anybody's.
    if (!servers.some((server) => isServer(analysis, server))) continue;
    const members = membersOf(analysis, analysis.nodeOf(edge));
    if (members.some(({ kind, id }) => kind === 'export' && !id.exportName)) {
      const [message, hint] = [`'${edge.code}' gives whole modules, not controllers`, `Write '${edge.code}$'`];
      yield { code: 'E_NO_MARKER', message, hint, at: analysis.callSites.get(edge) };
      continue;
    }
    for (const node of members) {
      const { source, exports } = (node.kind === 'factory' && stubOf(analysis, node)) || {};
      if (!source || !exports || source.commonJs || analysis.host.reader.namesOf(source).open) continue;
      const name = node.id.exportName ?? 'default';
      // methods.mjs reports a `__routes__` that is there, but malformed.
      if (exports.has('__routes__')) continue;
      yield {
        code: 'E_DESCRIPTOR',
        message: `The controller '${node.code}' exports no routes`,
        hint: `Write: export const __routes__ = { ${name}: [{ method, path, handler }] }`,
        at: exports.get(name)?.at,
        node,
      };
    }
  }
}
