// Fills the side panel with the details of a code, an arrow or a cycle.
import { html, part } from './dom.mjs';
import { heaviestFirst } from './level.mjs';
import { colourOf, plural, traitsOf } from './names.mjs';

/** @import { Arrow, Item, Kind, PictureNode, Side, Wire } from './types.js' */

/** @type {Record<Kind, [label: string, meaning: string]>} */
export const KINDS = {
  singleton: ['singleton $', 'Built once per container'],
  scoped: ['scoped $', 'One per scope'],
  transient: ['transient $$', 'Built anew for each injection'],
  unowned: ['caller-owned $$$', 'Built anew, and never disposed by the container'],
  'as-is': ['as it is', 'Injected as it is'],
  collection: ['collection', 'An array of all that is contributed, or that a pattern matches'],
  absent: ['absent', 'Optional and absent, so undefined'],
  broken: ['fault', 'Cannot be linked'],
};

const ORIGINS = { module: '', config: 'From the configuration', node: 'Built into Node', npm: 'From a package' };

/** @param {string} classes */
export const swatch = (classes) => html('span', { class: `swatch ${classes}` });

/** @param {Wire} wire */
const noteOn = (wire) => [...(wire.contributed ? [] : [wire.name]), ...traitsOf(wire)].join(', ');

/**
 * A line that leads to a code.
 * @param {PictureNode} node
 * @param {Node} note
 */
const rowOf = (node, note) =>
  html('li', {}, html('button', { type: 'button', 'data-id': node.id }, swatch(colourOf(node)), node.code, note));

/** @param {Node[]} rows */
function listOf(rows) {
  const list = html('ul');
  for (const row of rows) list.append(row);
  return list;
}

/**
 * @param {string} heading
 * @param {Node[]} contents
 */
function fillPanel(heading, ...contents) {
  part('panel').replaceChildren(
    html('button', { type: 'button', id: 'close', class: 'close', 'aria-label': 'Close' }, '×'),
    html('h2', {}, heading),
    ...contents,
  );
}

/**
 * @param {string} heading
 * @param {string} role
 * @param {Side} side
 */
function section(heading, role, { direct, reached }) {
  const count = direct.length
    ? `${new Set(direct.map(({ node }) => node)).size} directly, ${reached.size - 1} in all`
    : 'nothing';
  return [
    html('h3', { class: role }, heading, html('small', {}, count)),
    listOf(direct.map(({ node, wire }) => rowOf(node, html('small', {}, noteOn(wire))))),
  ];
}

/**
 * @param {PictureNode} node
 * @param {Side} needs
 * @param {Side} needed
 * @param {boolean} isolated
 */
export function showCode(node, needs, needed, isolated) {
  fillPanel(
    node.code,
    html('p', {}, swatch(node.kind), KINDS[node.kind][1]),
    html('p', {}, node.file ?? ORIGINS[node.origin]),
    ...node.problems.map(({ severity, code, message }) =>
      html('p', { class: `problem ${severity}` }, html('b', {}, code), ` ${message}`),
    ),
    html('button', { type: 'button', id: 'isolate', 'aria-pressed': String(isolated) }, 'Hide the unrelated'),
    ...section('Needs', 'needs', needs),
    ...section('Needed by', 'needed', needed),
  );
}

/** @param {Arrow} arrow */
const headingOf = ({ from, to }) => `${from.name} → ${to.name}`;

/**
 * @param {Arrow} arrow
 * @param {Map<string, PictureNode>} nodes
 */
const linksOf = ({ wires }, nodes) =>
  listOf(
    wires.map((wire) => {
      const target = [nodes.get(wire.to)?.code, ...traitsOf(wire)].join(', ');
      return rowOf(
        /** @type {PictureNode} */ (nodes.get(wire.from)),
        html('small', { class: 'target' }, `→ ${target}`),
      );
    }),
  );

/**
 * @param {Arrow} arrow
 * @param {Map<string, PictureNode>} nodes
 */
export function showArrow(arrow, nodes) {
  const summary = plural(arrow.wires.length, 'link') + (arrow.closesCycle ? ', closing a cycle between folders' : '');
  fillPanel(headingOf(arrow), html('p', {}, summary), linksOf(arrow, nodes));
}

/**
 * @param {Item[]} members
 * @param {Arrow[]} arrows All those of their level.
 * @param {Map<string, PictureNode>} nodes
 */
export function showCycle(members, arrows, nodes) {
  const closing = arrows.filter(({ closesCycle, from }) => closesCycle && members.includes(from)).sort(heaviestFirst);
  const count = closing.reduce((sum, { wires }) => sum + wires.length, 0);
  fillPanel(
    'A cycle between folders',
    html('p', {}, `${new Intl.ListFormat('en').format(members.map(({ name }) => name))} need one another.`),
    html('p', {}, `Without ${count === 1 ? 'this link' : `these ${count} links`} they would form layers.`),
    ...closing.flatMap((arrow) => [html('h3', { class: 'cycle' }, headingOf(arrow)), linksOf(arrow, nodes)]),
  );
}
