// Draws the Flow and Cards views, which have one box for each code.
import { part, svg } from './dom.mjs';
import { traitsOf } from './names.mjs';
import { drawNode } from './shapes.mjs';

/** @import { Emphasis, Labelled, Layout, PictureNode, Scene, Wire } from './types.js' */

// Not every browser lets a marker take the colour of its line.
for (const role of ['needs', 'needed', 'faulty'])
  part('tip').after(Object.assign(part('tip').cloneNode(true), { id: `tip-${role}` }));

/**
 * Replaces the scene with one that has a box for each code, and a line for each link.
 * @param {PictureNode[]} nodes
 * @param {Wire[]} wires
 * @param {Layout} layout
 * @param {Set<string>} entries
 * @returns {Scene}
 */
export function drawCodes(nodes, wires, { boxes, groups, route }, entries) {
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
      const classes = ['edge', ...traitsOf(wire), ...(wire.faulty ? ['faulty'] : [])];
      return [wire, svg('path', { class: classes.join(' '), d: route(wire) })];
    }),
  );
  const shapes = new Map(
    nodes.map((node) => [node, drawNode(node, /** @type {Labelled} */ (boxes.get(node.id)), entries.has(node.id))]),
  );
  const scene = part('scene');
  scene.replaceChildren();
  // Cards leave no room between boxes, so there the lines lie on top.
  const layers = groups.length ? [cards, shapes.values(), lines.values()] : [lines.values(), shapes.values()];
  for (const layer of layers) for (const element of layer) scene.append(element);
  scene.classList.toggle('crowded', groups.length > 0);

  /** @param {Emphasis} emphasis */
  const light = ({ selected, needs, needed, found }) => {
    for (const [node, { classList }] of shapes) {
      const related = needs?.reached.has(node.id) || needed?.reached.has(node.id);
      const matched = classList.toggle('match', Boolean(found?.has(node)));
      classList.toggle('selected', node === selected);
      classList.toggle('dim', Boolean(selected || found) && !related && !matched);
    }
    for (const [{ from, to }, { classList }] of lines) {
      const lit = [
        classList.toggle('needs', Boolean(needs?.reached.has(from))),
        classList.toggle('needed', Boolean(needed?.reached.has(to))),
      ];
      classList.toggle('direct', from === selected?.id || to === selected?.id);
      classList.toggle('dim', Boolean(selected || found) && !lit.includes(true));
    }
  };
  return { boxes, light };
}
