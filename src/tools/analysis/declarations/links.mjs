// Writes the links of a project as types: the codes that each export is built with, and the members of each collection.
import { applyAliases } from '../../../core/seam/linker.mjs';
import { format, prefixOf, splitPrefixes } from '../../../core/seam/shared.mjs';
import { quoted } from '../base/literals.mjs';
import { stubOf } from '../problems/locate.mjs';
import { dialectOf } from '../project/stubs.mjs';
import { isOwn, parsed } from '../project/survey.mjs';
import { isDeclared } from './module-types.mjs';

/** @import { Edge, Node } from '../../../core/seam/types.js' */
/** @import { Analysis } from '../project/types.js' */

/**
 * An edge's code in the usual grammar, before aliases: the types follow those, and look in `Provided` at each step.
 * @param {Analysis} analysis
 * @param {Node} holder
 * @param {Edge} edge
 */
function mentionOf({ config, nodeOf }, holder, edge) {
  const { kind, optional, collection, unprefixed } = splitPrefixes(edge.code);
  const prefixes = prefixOf(kind) + (optional ? 'optional:' : '');
  const node = nodeOf(edge);
  if (collection) return quoted(prefixes + (node.kind === 'collection' ? node.key : `all:${unprefixed}`));
  const written = parsed(dialectOf(holder) ?? config.parser, unprefixed);
  if (!written || (node.kind === 'broken' && node.fault.code === 'E_HOOK')) return quoted(edge.code);
  const code = quoted(prefixes + format(written));
  return format(applyAliases(config, written)) === format(edge.id) ? code : `[${code}, ${quoted(format(edge.id))}]`;
}

/**
 * @param {Map<string, string[]>} unions
 * @param {string} key
 * @param {string[]} members
 */
export function widen(unions, key, members) {
  if (members.length) unions.set(key, [...new Set([...(unions.get(key) ?? []), ...members])].sort());
}

/**
 * Whether one of the project's exports may declare types of its own for its parameters. In JavaScript without
 * annotations the compiler infers them from default values, and `{log = console}` does not ask for a whole console.
 * @param {Analysis} analysis
 * @param {Node} node
 * @param {string} name Its key in `LinkedDeps`.
 */
function declaresTypes(analysis, node, name) {
  const source = stubOf(analysis, node)?.source;
  if (!source || dialectOf(node) || !isOwn(analysis.project.folder, source.path)) return false;
  const { path, text } = source;
  if (text.includes(`DepsOf<'${name}'>`) || text.includes(`DepsOf<"${name}">`)) return false;
  return /\.[cm]?tsx?$/.test(path) || /@(?:param|type)\b/.test(text) || isDeclared(path, analysis.host.files);
}

/**
 * The entries of `LinkedDeps`, `LinkedCollections` and `LinkedCalls`.
 * @param {Analysis} analysis
 */
export function linksIn(analysis) {
  /** @type {Map<string, string[]>[]} */
  const [deps, collections, calls] = [new Map(), new Map(), new Map()];
  for (const node of analysis.nodes.keys()) {
    const { id, key, record, edges } = node;
    const mentions = () => edges.map((edge) => mentionOf(analysis, node, edge));
    if (node.kind === 'collection') widen(collections, key, mentions());
    if (node.kind !== 'factory' || !record?.root) continue;
    const name = id.moduleName + (id.exportName && id.exportName !== 'default' ? `__${id.exportName}` : '');
    const members = mentions().map((code, index) => (node.positional ? code : `${quoted(edges[index].name)}: ${code}`));
    deps.set(name, [node.positional ? `[${members.join(', ')}]` : members.length ? `{ ${members.join('; ')} }` : '{}']);
    const call = `LinkedCall<${quoted(name)}>`;
    if (edges.length && declaresTypes(analysis, node, name))
      calls.set(name, [`Fits<${call}["given"], ${call}["takes"]>`]);
  }
  return { deps, collections, calls };
}
