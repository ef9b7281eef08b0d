import { part, svg } from './dom.mjs';

/** @import { PictureNode } from '../../internal.js' */
/** @import { Labelled, Layout, Wire } from './layout.mjs' */

// Not every browser lets a marker take the colour of its line.
for (const role of ['needs', 'needed', 'faulty'])
  part('tip').after(Object.assign(part('tip').cloneNode(true), { id: `tip-${role}` }));

/** @param {PictureNode} node */
export const hasError = ({ problems }) => problems.some(({ severity }) => severity === 'error');

/**
 * @param {PictureNode} node
 * @param {Labelled} box
 * @param {boolean} entry
 */
function drawNode(node, { x, y, width, height, name, path }, entry) {
  const classes = `node ${node.kind}${hasError(node) ? ' error' : ''}${entry ? ' entry' : ''}`;
  return svg(
    'g',
    { class: classes, transform: `translate(${x} ${y})`, 'data-id': node.id, tabindex: 0, role: 'button' },
    svg('title', {}, [node.code, ...node.problems.map(({ message }) => message)].join('\n')),
    svg('rect', { width, height, rx: height / 5 }),
    Boolean(path) && svg('text', { class: 'path', x: width / 2, y: 13 }, String(path)),
    svg('text', { class: 'name', x: width / 2, y: path ? 29 : height / 2 }, name),
    node.problems.length > 0 && svg('circle', { cx: width - 2, cy: 2, r: 5.5 }),
  );
}

/**
 * Replaces the scene, and gives its elements by what they stand for.
 * @param {PictureNode[]} nodes
 * @param {Wire[]} wires
 * @param {Layout} layout
 * @param {Set<string>} entries
 */
export function drawScene(nodes, wires, { boxes, groups, route }, entries) {
  const cards = groups.map(({ x, y, width, height, name }) =>
    svg(
      'g',
      { class: 'group' },
      svg('rect', { x, y, width, height, rx: 9 }),
      svg('text', { x: x + 9, y: y + 20 }, name),
    ),
  );
  const lines = new Map(
    wires.map((wire) => {
      const traits = /** @type {const} */ (['lazy', 'optional', 'faulty']).filter((trait) => wire[trait]);
      return [wire, svg('path', { class: ['edge', ...traits].join(' '), d: route(wire) })];
    }),
  );
  const shapes = new Map(
    nodes.map((node) => [node, drawNode(node, /** @type {Labelled} */ (boxes.get(node.id)), entries.has(node.id))]),
  );
  const scene = part('scene');
  scene.replaceChildren();
  // Folders leave no room between boxes, so there the lines lie on top.
  const layers = groups.length ? [cards, shapes.values(), lines.values()] : [lines.values(), shapes.values()];
  for (const layer of layers) for (const element of layer) scene.append(element);
  scene.classList.toggle('crowded', groups.length > 0);
  return { lines, shapes, boxes };
}
