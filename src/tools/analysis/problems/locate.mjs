import { readDeps } from '../../../core/seam/linker.mjs';
import { places, signatures } from '../source/facts.mjs';
import { readText } from '../source/files.mjs';

/** @import { Edge } from '../../../core/seam/types.js' */
/** @import { Node } from '../../../core/seam/types.js' */
/** @import { Analysis, Place } from '../project/types.js' */

/**
 * @param {Analysis} analysis
 * @param {Node} node
 */
export const stubOf = ({ stubs }, { record }) => stubs.get(record?.url ?? '');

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
 * The part of `__deps__` that serves a built node. It is empty when a dialect reads its dependencies.
 * @param {Node} node
 */
export function declaredFor(node) {
  const { record, id } = node;
  return record && node.kind === 'factory' ? readDeps(record, id.exportName ?? 'default', node.factory) : undefined;
}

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
  if (holder.record) {
    const taken = signatures.get(builtFrom(holder))?.taken.find(({ name }) => name === edge.name);
    return places.get(Object(declaredFor(holder)))?.get(edge.name)?.value ?? taken?.at ?? exportPlace(analysis, holder);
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
