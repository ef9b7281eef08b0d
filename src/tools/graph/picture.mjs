// Turns an analysis into the plain data that every format of the graph is drawn from.
import { stubOf } from '../analysis/problems/locate.mjs';
import { isError, severityOf } from '../analysis/problems/problems.mjs';

/** @import { Edge, Node } from '../../core/seam/types.js' */
/** @import { Analysis, Problem } from '../analysis/project/types.js' */
/** @import { Kind, Picture, PictureLink, PictureNode } from './types.js' */

/**
 * @param {Node} node
 * @returns {Kind}
 */
function kindOf({ kind, lifetime }) {
  if (kind === 'broken' || kind === 'collection' || kind === 'absent') return kind;
  return kind === 'factory' || kind === 'scopeValue' ? lifetime : 'as-is';
}

/**
 * @param {Edge} edge
 * @param {string} to
 * @param {boolean} faulty
 * @returns {PictureLink}
 */
function linkOf({ name, kind, optional }, to, faulty) {
  const link = { name, to, lazy: kind === 'lazy' || kind === 'resolver', optional, faulty };
  return kind === 'eager' || kind === 'lazy' ? link : { ...link, kind };
}

/**
 * The links to draw: those of the analysis, and one from each server to each of its controllers.
 * @param {Analysis} analysis
 * @returns {{ holder?: Node, name: string, edge: Edge, node: Node }[]} An entry has no holder.
 */
export function arrowsOf({ links, controllers, nodeOf }) {
  const declared = links
    .filter(({ edge }) => !controllers.has(edge))
    .map(({ holder, edge, node }) => ({ holder, name: edge.name, edge, node }));
  if (!controllers.size) return declared;
  const passed = [...controllers].flatMap(([edge, servers]) =>
    servers.map((holder) => ({ holder, name: 'controllers', edge, node: nodeOf(edge) })),
  );
  // A server that only its own controller leads to would be below no entry, so that controller stays one.
  const reached = new Set(declared.flatMap(({ holder, node }) => (holder ? [] : node)));
  for (const node of reached) {
    for (const edge of node.edges) reached.add(nodeOf(edge));
    for (const arrow of passed) if (arrow.holder === node) reached.add(arrow.node);
  }
  const stranded = passed.filter(({ node }) => !reached.has(node)).map((arrow) => ({ ...arrow, holder: undefined }));
  return [...declared, ...passed, ...stranded];
}

/**
 * The graph as plain data, with no absolute path in it.
 * @param {Analysis} analysis
 * @param {Problem[]} problems
 * @returns {{ picture: Picture, drawn: Map<Node, PictureNode> }}
 */
export function pictureOf(analysis, problems) {
  /** @type {Map<Node, PictureNode>} */
  const drawn = new Map();
  /** @type {Map<string, PictureNode[]>} */
  const namesakes = new Map();
  for (const node of analysis.nodes.keys()) {
    const kind = kindOf(node);
    const code = kind === 'absent' ? node.code.slice('optional:'.length) : node.code;
    const path = stubOf(analysis, node)?.source?.path;
    const file = path ? analysis.project.show(path) : null;
    const { platform } = node.id;
    const configured = kind !== 'broken' && kind !== 'absent' && !node.pattern && (!node.record || node.record.standIn);
    // The linker makes a node for each mention of what is absent or malformed, and one for each version of a package.
    const others = namesakes.get(code) ?? [];
    // A pattern has a second collection for a holder that it matches, since that holder is no member of its own.
    let entry = others.find((other) => other.kind === kind && other.file === file && kind !== 'collection');
    if (!entry) {
      const origin = configured ? 'config' : platform === 'teq' ? 'module' : platform;
      entry = {
        id: others.length ? `${code}#${others.length + 1}` : code,
        code,
        kind,
        origin,
        file,
        deps: [],
        problems: [],
      };
      namesakes.set(code, [...others, entry]);
    }
    drawn.set(node, entry);
  }

  const faulty = new Set(problems.filter(isError).flatMap(({ edges = [] }) => edges));
  /** @type {Set<string>} */
  const entries = new Set();
  for (const { holder, name, edge, node } of arrowsOf(analysis)) {
    const to = String(drawn.get(node)?.id);
    if (!holder) entries.add(to);
    else drawn.get(holder)?.deps.push(linkOf({ ...edge, name }, to, faulty.has(edge)));
  }
  for (const problem of problems) {
    const { node, code, message } = problem;
    const noted = node && drawn.get(node)?.problems;
    if (noted && !noted.some((other) => other.message === message))
      noted.push({ severity: severityOf(problem), code, message });
  }
  return { picture: { version: 1, entries: [...entries], nodes: [...new Set(drawn.values())] }, drawn };
}
