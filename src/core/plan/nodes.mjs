// Makes the frozen nodes and edges of the graph, and answers simple questions about them.
import { parse } from '../codes/parse.mjs';

/** @import { LinkError } from '../base/errors.mjs' */
/** @import { BrokenNode, Edge, Node, Target } from './types.js' */

const NONE = /** @type {readonly never[]} */ (Object.freeze([]));

/**
 * A node for a target. It is a singleton with no edges and no wrappers, unless `details` says otherwise.
 * @template {Node['kind']} Kind
 * @param {Kind} kind
 * @param {Target} target
 * @param {Partial<Node & { kind: Kind }>} [details]
 */
export function createNode(kind, { id, code, key, record, forCaller }, details) {
  const node = { kind, id, code, key, record, forCaller, lifetime: 'singleton', edges: NONE, wrappers: NONE };
  return /** @type {Node & { kind: Kind }} */ (Object.freeze(Object.assign(node, details)));
}

/**
 * @param {Target} target
 * @param {LinkError} fault
 * @returns {BrokenNode}
 */
export const brokenNode = (target, fault) => createNode('broken', target, { fault });

/**
 * A target for a text that names no single module: a collection, or a code that does not parse.
 * @param {string} text
 * @returns {Target}
 */
export const textTarget = (text) =>
  Object.freeze({ id: Object.freeze({ ...parse('x'), moduleName: text, origin: text }), code: text, key: text });

/**
 * The same edge, to another target.
 * @param {Edge} edge
 * @param {Target} target
 * @returns {Edge}
 */
export const redirect = (edge, target) => Object.freeze({ ...edge, target });

/**
 * Whether nothing is loaded for an edge before its call.
 * @param {Edge} edge
 */
export const isLazy = ({ kind }) => kind === 'lazy' || kind === 'resolver';

/**
 * The chain that ends in `edge`, starting at the request that first reached its holder.
 * @param {Edge | undefined} edge
 */
export function pathTo(edge) {
  const path = [];
  for (; edge; edge = edge.from) path.push(edge);
  return path.reverse();
}
