// Lays out the items of a folder in layers, and leads the arrows between them.
import * as dagre from '@dagrejs/dagre';
import { routeThrough } from './routes.mjs';

/** @import { Arrangement, Arrow, Box, Item, Point, Size } from './types.js' */

/**
 * Items in layers, each below or to the right of what needs it, with the arrows led round the boxes.
 * @param {Map<Item, Size>} sizes
 * @param {Arrow[]} arrows
 * @param {boolean} upright
 * @returns {Arrangement}
 */
export function inLayers(sizes, arrows, upright) {
  const [along, across] = /** @type {('x' | 'y')[]} */ (upright ? ['y', 'x'] : ['x', 'y']);
  const [depth, breadth] = /** @type {(keyof Size)[]} */ (upright ? ['height', 'width'] : ['width', 'height']);
  const graph = new dagre.graphlib.Graph({ multigraph: true });
  graph.setGraph({
    rankdir: upright ? 'TB' : 'LR',
    nodesep: upright ? 30 : 14,
    edgesep: 22,
    ranksep: upright ? 66 : 92,
  });
  // Nodes are named by number, as the library keeps its nodes in plain objects.
  const keys = new Map([...sizes.keys()].map((item, index) => [item, `n${index}`]));
  for (const [item, size] of sizes) graph.setNode(String(keys.get(item)), { ...size });
  const edges = arrows.map((arrow, index) => {
    const ends = arrow.backward ? [arrow.to, arrow.from] : [arrow.from, arrow.to];
    const [v, w] = ends.map((item) => String(keys.get(item)));
    const weight = Math.ceil(Math.sqrt(arrow.wires.length)) + (arrow.closesCycle ? 12 : 0);
    graph.setEdge(v, w, { weight, width: 2, height: 2, labelpos: 'c' }, `e${index}`);
    return { arrow, ends, v, w, name: `e${index}` };
  });
  dagre.layout(graph);

  /** @type {Map<number, number>} Half the depth of each layer, by its middle. */
  const reach = new Map();
  /** @type {Map<Item, Box>} */
  const boxes = new Map();
  for (const [item, size] of sizes) {
    const middle = graph.node(String(keys.get(item)));
    reach.set(middle[along], Math.max(reach.get(middle[along]) ?? 0, size[depth] / 2));
    boxes.set(item, { ...size, x: middle.x - size.width / 2, y: middle.y - size.height / 2 });
  }
  /** @type {(at: number, aside: number) => Point} */
  const point = (at, aside) => (upright ? { x: aside, y: at } : { x: at, y: aside });
  /** @type {Point[][]} */
  const bends = edges.map((edge) => graph.edge(edge).points.slice(1, -1));

  /**
   * Where an arrow touches a box, and where it leaves that box's layer. Those of one side are spread along it, uncrossed.
   * @param {number} index
   * @param {0 | 1} end
   */
  const port = (index, end) => {
    const item = edges[index].ends[end];
    const box = /** @type {Box} */ (boxes.get(item));
    const nearest = (/** @type {number} */ other) => Number(bends[other].at(-end)?.[across]);
    const sharing = [...edges.keys()].filter((other) => edges[other].ends[end] === item);
    const place = sharing.sort((a, b) => nearest(a) - nearest(b)).indexOf(index);
    const aside = box[across] + (box[breadth] * (place + 1)) / (sharing.length + 1);
    const middle = graph.node(String(keys.get(item)))[along];
    const halves = end ? [-Number(reach.get(middle)), -box[depth] / 2] : [box[depth] / 2, Number(reach.get(middle))];
    return halves.map((half) => point(middle + half, aside));
  };
  const routes = new Map(
    edges.map((edge, index) => {
      // A line crosses a layer straight, and turns only in the gaps.
      const crossings = bends[index].flatMap((bend) => {
        const half = reach.get(bend[along]);
        return half ? [-half, half].map((offset) => point(bend[along] + offset, bend[across])) : [];
      });
      const points = [...port(index, 0), ...crossings, ...port(index, 1)];
      return [edge.arrow, routeThrough(edge.arrow, edge.arrow.backward ? points.reverse() : points, upright)];
    }),
  );
  // Two arrows between the same boxes would lie on each other if they turned at the same place.
  for (const [{ from, to, backward }, back] of routes) {
    const twin = backward && arrows.find((other) => other.from === to && other.to === from);
    const forth = twin && routes.get(twin);
    if (!forth) continue;
    const [start, end] = [forth.points[0][across], forth.tip[across]];
    forth.lean = back.lean = (start - back.tip[across]) * (end - start) > 0 ? 0.25 : 0.75;
  }
  // The library's own bounds leave out the arrows that pass round the outside.
  const corners = [
    ...[...boxes.values()].flatMap((box) => [box, { x: box.x + box.width, y: box.y + box.height }]),
    ...[...routes.values()].flatMap(({ points }) => points),
  ];
  const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  const marks = [...routes.values()].flatMap(({ points, tip, label }) => [...points, tip, label]);
  for (const moved of [...boxes.values(), ...marks]) Object.assign(moved, { x: moved.x - left, y: moved.y - top });
  return { boxes, routes, width: Math.max(...xs) - left, height: Math.max(...ys) - top };
}
