// Writes the graph for Graphviz and for Mermaid. Users' text appears only in labels, escaped for each.
import { printable } from '../report/terminal.mjs';
import { prefixesOf } from './tree.mjs';

/** @import { Kind, Picture, PictureNode } from './types.js' */

/** @type {Record<Kind, [fill: string, stroke: string]>} */
const COLOURS = {
  singleton: ['#e3edff', '#2f6fed'],
  scoped: ['#dcf6e8', '#12925a'],
  transient: ['#fff1d6', '#c77a00'],
  unowned: ['#d9f4f7', '#0b8ea0'],
  collection: ['#efe6ff', '#8250df'],
  'as-is': ['#f1f3f6', '#7b8698'],
  absent: ['#ffffff', '#a9b1bd'],
  broken: ['#ffe3e3', '#dc2626'],
};

/** @param {PictureNode} node */
const shownAs = ({ kind, problems }) => (problems.some(({ severity }) => severity === 'error') ? 'broken' : kind);

/**
 * Nodes are named by number, so that users' text appears only in labels.
 * @param {Picture} picture
 */
function numbered({ nodes }) {
  const numbers = new Map(nodes.map(({ id }, index) => [id, `n${index}`]));
  return {
    boxes: nodes.map((node) => ({ name: numbers.get(node.id), label: node.code, kind: shownAs(node) })),
    arrows: nodes.flatMap(({ id, deps, kind }) =>
      deps.map((dep) => ({
        from: numbers.get(id),
        to: numbers.get(dep.to),
        label: prefixesOf(dep) + (kind === 'collection' ? Number(dep.name) + 1 : dep.name),
        dashed: prefixesOf(dep) !== '',
        faulty: dep.faulty,
      })),
    ),
  };
}

/** Graphviz reads backslash escapes and HTML entities in any label. */
const dotText = (/** @type {string} */ text) =>
  `"${printable(text).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')}"`;

/** @param {Picture} picture */
export function asDot(picture) {
  const { boxes, arrows } = numbered(picture);
  return `digraph latelink {\n  ${[
    'rankdir=LR;',
    'node [shape=box, style="rounded,filled", fontname="Helvetica", fontsize=11];',
    'edge [color="#7b8698", fontname="Helvetica", fontsize=9];',
    ...boxes.map(
      ({ name, label, kind }) =>
        `${name} [label=${dotText(label)}, fillcolor="${COLOURS[kind][0]}", color="${COLOURS[kind][1]}"];`,
    ),
    ...arrows.map(
      ({ from, to, label, dashed, faulty }) =>
        `${from} -> ${to} [label=${dotText(label)}${dashed ? ', style=dashed' : ''}${faulty ? `, color="${COLOURS.broken[1]}"` : ''}];`,
    ),
  ].join('\n  ')}\n}\n`;
}

/** Mermaid reads HTML, Markdown (`__bold__`) and mathematics (`$$`) in a label, so all that could start one becomes an entity. */
const mermaidText = (/** @type {string} */ text) =>
  `"${
    printable(text).replace(
      /[^\p{L}\p{N} ./_-]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu,
      (character) => `#${character.codePointAt(0)};`,
    ) || ' '
  }"`;

/** @param {Picture} picture */
export function asMermaid(picture) {
  const { boxes, arrows } = numbered(picture);
  const faulty = arrows.flatMap((arrow, index) => (arrow.faulty ? [index] : []));
  /** @param {Kind} kind */
  const className = (kind) => kind.replace('-', '');
  return `flowchart LR\n  ${[
    ...boxes.map(({ name, label, kind }) => `${name}(${mermaidText(label)}):::${className(kind)}`),
    ...arrows.map(({ from, to, label, dashed }) => `${from} ${dashed ? '-.->' : '-->'}|${mermaidText(label)}| ${to}`),
    ...[...new Set(boxes.map(({ kind }) => kind))].map(
      (kind) => `classDef ${className(kind)} fill:${COLOURS[kind][0]},stroke:${COLOURS[kind][1]},color:#1b2330`,
    ),
    ...(faulty.length ? [`linkStyle ${faulty} stroke:${COLOURS.broken[1]},stroke-width:2px`] : []),
  ].join('\n  ')}\n`;
}
