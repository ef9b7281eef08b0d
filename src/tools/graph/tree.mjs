// Draws a graph as a tree of text, for `graph` and `why`.
import { prefixOf } from '../../core/seam/shared.mjs';
import { printable } from '../report/terminal.mjs';

/** @import { EdgeKind } from '../../core/seam/types.js' */
/** @import { Kind, Picture, PictureNode } from './types.js' */
/** @import { Paint } from '../report/terminal.mjs' */

/** @typedef {{ node: PictureNode, before?: string, after?: string }} Branch */

// Deeper than this, the lines would be mostly indentation and their total length quadratic.
const MAX_INDENT = 120;

/** @type {Record<Kind, keyof Paint | undefined>} */
const COLOURS = {
  singleton: 'blue',
  scoped: 'green',
  transient: 'yellow',
  unowned: 'yellow',
  'as-is': undefined,
  collection: 'magenta',
  absent: 'dim',
  broken: 'red',
};

/**
 * Draws each node's branches once, so that shared dependencies and cycles cost a line each.
 * @param {Branch[]} roots
 * @param {(node: PictureNode) => Branch[]} branchesOf
 * @param {Paint} paint
 */
export function drawTree(roots, branchesOf, paint) {
  const lines = [];
  const opened = new Set();
  const stack = roots.map((branch) => ({ branch, stem: '', indent: '' })).reverse();
  for (let top; (top = stack.pop());) {
    const {
      branch: { node, before = '', after = '' },
      stem,
      indent,
    } = top;
    const branches = branchesOf(node);
    const repeated = opened.has(node);
    opened.add(node);
    const colour = COLOURS[node.kind];
    const notes = [
      ['scoped', 'absent'].includes(node.kind) && node.kind,
      node.origin === 'config' && node.kind !== 'collection' && 'provided',
      repeated && branches.length && 'see above',
    ].filter(Boolean);
    lines.push(
      [
        paint.dim(stem + printable(before)) + (colour ? paint[colour] : String)(printable(node.code)),
        notes.length && paint.dim(`(${notes.join(', ')})`),
        paint.dim(printable(after)),
        ...(repeated && node.kind !== 'broken' ? [] : node.problems).map(({ severity, code }) =>
          severity === 'error' ? paint.red(`✖ ${code}`) : paint.yellow(`! ${code}`),
        ),
      ]
        .filter(Boolean)
        .join(' '),
    );
    if (repeated) continue;
    const margin = indent.length > MAX_INDENT ? `…${indent.slice(-MAX_INDENT)}` : indent;
    for (const [index, branch] of branches.toReversed().entries()) {
      stack.push({ branch, stem: margin + (index ? '├─ ' : '└─ '), indent: margin + (index ? '│  ' : '   ') });
    }
  }
  return `${lines.join('\n')}\n`;
}

/** @param {{ kind?: EdgeKind, lazy?: boolean, optional: boolean }} link An edge, or a link of the picture. */
export const prefixesOf = ({ kind, lazy, optional }) =>
  prefixOf(kind ?? (lazy ? 'lazy' : 'eager')) + (optional ? 'optional:' : '');

/**
 * @param {Picture} picture
 * @param {Paint} paint
 */
export function asTree({ entries, nodes }, paint) {
  const byId = Object.fromEntries(nodes.map((node) => [node.id, node]));
  /** @param {PictureNode} holder */
  const branchesOf = ({ deps, kind }) =>
    deps.map((dep) => ({
      node: byId[dep.to],
      before: (kind === 'collection' || dep.name === dep.to ? '' : `${dep.name}: `) + prefixesOf(dep),
    }));
  return drawTree(
    entries.map((id) => ({ node: byId[id] })),
    branchesOf,
    paint,
  );
}
