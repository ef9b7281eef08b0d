// Leads from a node or an edge of the graph back to the source: its stub, its signature, and the place to point at.
import { places, signatureOf } from '../source/facts.mjs';
import { isOwn } from '../project/survey.mjs';
import { readText } from '../source/files.mjs';

/** @import { Edge, Node } from '../../../core/seam/types.js' */
/** @import { Analysis, Place } from '../project/types.js' */

/**
 * What is known of the source of a node's module.
 * @param {Analysis} analysis
 * @param {Node} node
 */
export const stubOf = ({ stubs }, { record }) => stubs.get(record?.url ?? '');

/**
 * Whether a node is the application's. A package's style is its author's business; only whether it links is checked.
 * @param {Analysis} analysis
 * @param {Node} node
 */
export function isOwnNode(analysis, node) {
  const path = stubOf(analysis, node)?.source?.path;
  return Boolean(node.record?.root && path && isOwn(analysis.project.folder, path));
}

/**
 * The export that a node is built from. A dialect may give the linker a factory of its own around it.
 * @param {Node} node
 */
export const builtFrom = ({ kind, record, id }) =>
  kind === 'factory' ? record?.namespace[id.exportName ?? 'default'] : undefined;

/**
 * A node's export, for a message.
 * @param {Node} node
 */
export const labelOf = ({ record, id: { exportName } }) =>
  `'${record?.moduleCode}${exportName === 'default' ? '' : `__${exportName}`}'`;

/**
 * Where a node's export is written, or else the start of its file.
 * @param {Analysis} analysis
 * @param {Node} node
 * @param {string} [name]
 * @returns {Place | undefined}
 */
export function exportPlace(analysis, node, name = node.id.exportName ?? 'default') {
  const stub = stubOf(analysis, node);
  return stub?.source && (stub.exports.get(name)?.at ?? { file: stub.source, start: 0, end: 0 });
}

/**
 * What a node's export takes, by name or by position as its `__deps__` has it. Each is named like its edge.
 * @param {Node} node
 */
export function takenBy(node) {
  const signature = signatureOf(builtFrom(node));
  return (node.kind === 'factory' && node.positional ? signature?.positional : signature?.taken) ?? [];
}

/**
 * What a node's export does with the dependency of one of its edges.
 * @param {Node} holder
 * @param {Edge} edge
 */
export const takenFor = (holder, edge) => takenBy(holder).find(({ name }) => name === edge.name);

/**
 * Where `holder` asks for something. A code from the command line has no place.
 * @param {Analysis} analysis
 * @param {Node | undefined} holder
 * @param {Edge} edge
 * @returns {Place | undefined}
 */
export function edgePlace(analysis, holder, edge) {
  const asked = analysis.callSites.get(edge);
  if (asked) return asked;
  if (!holder)
    return analysis.explicit
      ? undefined
      : (exportPlace(analysis, analysis.nodeOf(edge)) ?? configPlace(analysis, edge.code));
  if (holder.kind === 'factory' && holder.record)
    return (
      places.get(holder.deps)?.get(edge.name)?.value ?? takenFor(holder, edge)?.at ?? exportPlace(analysis, holder)
    );
  // No text names the member of a pattern, so the place is that of the member itself.
  if (holder.kind === 'collection' && holder.pattern) {
    const [asker] = analysis.nodes.get(holder) ?? [];
    return exportPlace(analysis, analysis.nodeOf(edge)) ?? edgePlace(analysis, asker.holder, asker.edge);
  }
  return configPlace(analysis, edge.code);
}

/**
 * The configuration is run, not parsed, so its text is searched for the code.
 * @param {Analysis} analysis
 * @param {string} code
 * @returns {Place | undefined}
 */
export function configPlace({ project: { configFile: path } }, code) {
  if (!path) return undefined;
  const text = readText(path);
  const start = Math.max(...["'", '"', '`'].map((quote) => text.indexOf(quote + code + quote)));
  return start < 0
    ? { file: { path, text }, start: 0, end: 0 }
    : { file: { path, text }, start, end: start + code.length + 2 };
}

/**
 * The line and column of a place, counted from 1 as editors do, and the offset at which that line starts.
 * @param {Place} place
 */
export function positionOf({ file, start }) {
  const lines = file.text.slice(0, start).split(/\r\n|\r|\n/);
  const column = lines[lines.length - 1].length + 1;
  return { line: lines.length, column, lineStart: start - column + 1 };
}
