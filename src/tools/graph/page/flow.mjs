// Lays out the Flow view, in which each code has what it needs on its right.
import * as dagre from '@dagrejs/dagre';
import { widthOf } from './dom.mjs';
import { segmentsOf, shortened } from './names.mjs';
import { curveThrough } from './routes.mjs';

/** @import { Box, Labelled, Layout, PictureNode, Point, Wire } from './types.js' */

const NAME_FONT = '600 13px';

/**
 * @param {Box} box
 * @param {boolean} right
 * @param {number} [shift]
 */
const sideOf = ({ x, y, width, height }, right, shift = 0) => ({ x: right ? x + width : x, y: y + height / 2 + shift });

/**
 * An arc between two boxes that ignores what lies between them.
 * @param {Box} from
 * @param {Box} to
 */
export function arcBetween(from, to) {
  const [ahead, behind] = [to.x > from.x + from.width, to.x + to.width < from.x];
  const shift = from === to ? 7 : 0;
  const [start, end] = [sideOf(from, !behind, -shift), sideOf(to, !ahead, shift)];
  const pull = Math.max(36, Math.abs(end.x - start.x) / 2);
  return `M${start.x} ${start.y}C${start.x + (behind ? -pull : pull)} ${start.y} ${end.x + (ahead ? -pull : pull)} ${end.y} ${end.x} ${end.y}`;
}

/**
 * Layers, with each dependency to the right of what needs it.
 * @param {PictureNode[]} nodes
 * @param {Wire[]} wires
 * @returns {Layout}
 */
export function flowLayout(nodes, wires) {
  const graph = new dagre.graphlib.Graph();
  graph.setGraph({ rankdir: 'LR', nodesep: 18, edgesep: 14, ranksep: 64 });
  // Nodes are named by number, as the library keeps its nodes in plain objects.
  const keys = new Map(nodes.map(({ id }, index) => [id, `n${index}`]));
  /** @param {string} id */
  const keyOf = (id) => String(keys.get(id));
  for (const node of nodes) {
    const segments = segmentsOf(node.code);
    const [name, path] = [shortened(String(segments.pop())), shortened(segments.join(''))];
    graph.setNode(keyOf(node.id), {
      name,
      path,
      width: Math.max(widthOf(name, NAME_FONT), widthOf(path, '11px'), 56) + 28,
      height: 44,
    });
  }
  for (const { from, to } of wires) if (from !== to) graph.setEdge(keyOf(from), keyOf(to), {});
  dagre.layout(graph);

  /** @type {Map<number, number>} Half the width of each layer, by its middle. */
  const reach = new Map();
  /** @type {Map<string, Labelled>} */
  const boxes = new Map(
    nodes.map(({ id }) => {
      const box = graph.node(keyOf(id));
      reach.set(box.x, Math.max(reach.get(box.x) ?? 0, box.width / 2));
      return [id, { ...box, x: box.x - box.width / 2, y: box.y - box.height / 2 }];
    }),
  );
  /** @param {Wire} wire */
  const route = (wire) => {
    const [from, to] = /** @type {Box[]} */ ([boxes.get(wire.from), boxes.get(wire.to)]);
    if (from === to) return arcBetween(from, to);
    const forward = to.x > from.x;
    const [start, end] = [sideOf(from, forward, forward ? 0 : 10), sideOf(to, !forward, forward ? 0 : 10)];
    /** @type {(middle: number, y: number) => Point[]} A line crosses a layer level, and turns only in the gaps. */
    const across = (middle, y) =>
      reach.has(middle)
        ? [-1, 1].map((side) => ({ x: middle + side * (forward ? 1 : -1) * Number(reach.get(middle)), y }))
        : [];
    /** @type {Point[]} */
    const bends = graph.edge(keyOf(wire.from), keyOf(wire.to)).points.slice(1, -1);
    const [[, leave], [enter]] = [
      across(graph.node(keyOf(wire.from)).x, start.y),
      across(graph.node(keyOf(wire.to)).x, end.y),
    ];
    return curveThrough([
      start,
      leave,
      ...bends.flatMap(({ x, y }) => across(x, y)),
      ...(Math.abs(enter.x - end.x) > 1 ? [enter] : []),
      end,
    ]);
  };
  return { boxes, groups: [], route };
}
