// Lays out a folder in columns, when it holds too many items for layers.
import { byName } from './names.mjs';
import { arrowsBy } from './ordering.mjs';

/** @import { Arrangement, Box, Item, Level, Size } from './types.js' */

const GAP = { row: 10, column: 14, layer: 64 };

/**
 * Layers from left to right, each cut into as many columns as makes the whole fit best.
 * @param {Item[][]} layers
 * @param {(item: Item) => Size} sizeOf
 * @param {(size: Size) => number} merit
 * @returns {Arrangement}
 */
export function inColumns(layers, sizeOf, merit) {
  const sorted = layers.map((layer) => layer.toSorted((a, b) => byName(a.id, b.id)));
  /** @param {number} most */
  const withRows = (most) => {
    /** @type {Map<Item, Box>} */
    const boxes = new Map();
    let [x, width, height] = [0, 0, 0];
    for (const layer of sorted) {
      const rows = Math.ceil(layer.length / Math.ceil(layer.length / most));
      for (let first = 0; first < layer.length; first += rows) {
        const column = layer.slice(first, first + rows);
        const widest = Math.max(...column.map((item) => sizeOf(item).width));
        let y = 0;
        for (const item of column) {
          boxes.set(item, { x, y, width: widest, height: sizeOf(item).height });
          height = Math.max(height, y + sizeOf(item).height);
          y += sizeOf(item).height + GAP.row;
        }
        [width, x] = [x + widest, x + widest + GAP.column];
      }
      x += GAP.layer - GAP.column;
    }
    return { boxes, routes: new Map(), width, height };
  };
  let best = withRows(1);
  const longest = layers.reduce((most, { length }) => Math.max(most, length), 0);
  for (let rows = 2; rows < 1.2 * longest; rows = Math.ceil(rows * 1.15)) {
    const other = withRows(rows);
    if (merit(other) > merit(best)) best = other;
  }
  return best;
}

/**
 * Puts each item in the layer of the longest chain that leads to it. Thin layers are joined, so that a long chain is no long strip.
 * @param {Level} level
 */
export function layersOf({ items, arrows }) {
  const entering = arrowsBy(
    items,
    arrows.filter(({ backward }) => !backward),
    'to',
  );
  /** @type {Map<Item, number>} */
  const ranks = new Map();
  /** @type {Item[][]} */
  const layers = [];
  for (const item of items) {
    const rank = entering(item).reduce((most, { from }) => Math.max(most, Number(ranks.get(from)) + 1), 0);
    ranks.set(item, rank);
    (layers[rank] ??= []).push(item);
  }
  /** @type {Item[][]} */
  const joined = [[]];
  for (const layer of layers) {
    if (joined[joined.length - 1].length >= Math.sqrt(items.length)) joined.push([]);
    for (const item of layer) joined[joined.length - 1].push(item);
  }
  return joined;
}
