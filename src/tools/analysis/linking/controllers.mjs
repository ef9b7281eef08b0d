// Finds the controllers that a server passes to an adapter. The adapter asks the container for each, as the composition
// root would, so a controller is no dependency: its edge has no holder, and no rule about lifetimes or cycles spans it.
import { Outline } from '../mentions/outline.mjs';
import { parseSource } from '../mentions/parse.mjs';
import { keyOf } from '../source/syntax.mjs';

/** @import { Graph } from '../../../core/seam/linker.mjs' */
/** @import { Node } from '../../../core/seam/types.js' */
/** @import { CallSite, SourceText } from '../project/types.js' */
/** @import { AnyNode } from '../source/nodes.js' */
/** @import { CallSites } from './call-sites.mjs' */

/**
 * Whether a node is given an adapter, such as `Latelink_Fastify$`.
 * @param {Graph} graph
 * @param {Node} node
 */
export const takesAdapter = (graph, { edges }) => edges.some((edge) => graph.nodeAt(edge)?.kind === 'bound');

/**
 * Each controller that the modules of some nodes pass, with its servers: the module's exports that take an adapter, or
 * all of them if none does, as when the module only holds the options.
 * @param {Iterable<Node>} nodes
 * @param {Graph} graph
 * @param {CallSites} sites
 * @returns {Map<CallSite, Node[]>}
 */
export function controllersOf(nodes, graph, sites) {
  /** @type {Map<CallSite, Node[]>} */
  const exported = new Map();
  for (const node of nodes) {
    for (const site of sites.controllersIn(node.record?.url))
      if (!exported.get(site)?.push(node)) exported.set(site, [node]);
  }
  return new Map(
    [...exported].map(([site, all]) => {
      const servers = all.filter((node) => takesAdapter(graph, node));
      return [site, servers.length ? servers : all];
    }),
  );
}

/**
 * Whether a module passes controllers, and computes none of their codes.
 * @param {SourceText} source One that parses.
 */
export function spellsOutControllers(source) {
  const outline = new Outline(parseSource(source));
  const lists = outline.nodes.flatMap((node) =>
    node.type === 'Property' && keyOf(node) === 'controllers' ? [outline.resolve(node.value)] : [],
  );
  /** @type {(node: AnyNode | null | undefined) => boolean} */
  const isSpeltOut = (node) =>
    node?.type === 'ArrayExpression'
      ? node.elements.every(isSpeltOut)
      : outline.textOf(node ?? undefined) !== undefined;
  return lists.length > 0 && lists.every(isSpeltOut);
}
