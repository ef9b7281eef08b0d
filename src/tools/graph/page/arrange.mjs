// Chooses the layout of an open folder: layers where their names stay legible, and columns otherwise.
import { inColumns, layersOf } from './columns.mjs';
import { isFolder } from './hierarchy.mjs';
import { spreadLabels } from './labels.mjs';
import { inLayers } from './layers.mjs';
import { heaviestArrows, mainArrows } from './level.mjs';
import { routeBetween } from './routes.mjs';

/** @import { Arrangement, Arrow, Box, Item, Level, Size } from './types.js' */

/** Beyond these, leading arrows round the boxes would freeze the page. */
const LAYER_LIMIT = { items: 90, arrows: 260 };
/** Names cannot be read below this scale. */
const LEGIBLE = 0.5;
/** More arrows than this over columns would be a fog. */
const MOST_OVER_COLUMNS = 300;

/** @type {(size: Size, room: Size) => number} */
const scaleIn = ({ width, height }, room) => Math.min(room.width / width, room.height / height);

/**
 * @param {Arrangement} left
 * @param {Arrangement} right It has no arrows.
 * @returns {Arrangement}
 */
function sideBySide(left, right) {
  if (!right.boxes.size) return left;
  const x = left.width + 40;
  const boxes = new Map(left.boxes);
  for (const [item, box] of right.boxes) boxes.set(item, { ...box, x: box.x + x });
  return { boxes, routes: left.routes, width: x + right.width, height: Math.max(left.height, right.height) };
}

/** @typedef {{ sizeOf: (item: Item) => Size, room: Size }} Space */

/**
 * Layers depend on the order in which the boxes are given, so a small picture is worth several tries.
 * @param {Map<Item, Size>} sizes
 * @param {Arrow[]} arrows
 * @param {boolean} upright
 */
function straightest(sizes, arrows, upright) {
  const axis = upright ? 'x' : 'y';
  const count = Math.min(12, Math.ceil(250 / arrows.length));
  const tries = Array.from({ length: count }, (_, turn) => {
    /** @type {<Value>(values: Value[]) => Value[]} */
    const turned = (values) => {
      const cut = Math.floor((values.length * turn) / count);
      return [...values.slice(cut), ...values.slice(0, cut)];
    };
    const layered = inLayers(
      new Map(turned([...sizes])),
      turn % 2 ? turned(arrows).reverse() : turned(arrows),
      upright,
    );
    let sideways = 0;
    for (const [{ wires, closesCycle }, { points }] of layered.routes)
      for (const [index, point] of points.slice(1).entries())
        sideways += Math.abs(point[axis] - points[index][axis]) * (closesCycle ? 20 : Math.log2(1 + wires.length));
    return { layered, sideways };
  });
  return tries.reduce((best, other) => (other.sideways < best.sideways ? other : best)).layered;
}

/**
 * The items that the arrows join as layers, and the others beside them. Nothing, if the names would be too small.
 * @param {Item[]} items
 * @param {Arrow[]} arrows
 * @param {Space} space
 */
function layered(items, arrows, { sizeOf, room }) {
  const joined = new Set(arrows.flatMap(({ from, to }) => [from, to]));
  if (!arrows.length || arrows.length > LAYER_LIMIT.arrows || joined.size > LAYER_LIMIT.items) return undefined;
  const sizes = new Map(items.filter((item) => joined.has(item)).map((item) => [item, sizeOf(item)]));
  const apart = items.filter((item) => !joined.has(item));
  /** @type {(layers: Arrangement, upright: boolean) => Arrangement & { upright: boolean }} */
  const completed = (layers, upright) => {
    /** @param {Size} size */
    const merit = ({ width, height }) =>
      scaleIn({ width: layers.width + width, height: Math.max(layers.height, height) }, room);
    return { ...sideBySide(layers, inColumns(apart.length ? [apart] : [], sizeOf, merit)), upright };
  };
  const [down, across] = [true, false].map((upright) =>
    Math.min(1, scaleIn(completed(inLayers(sizes, arrows, upright), upright), room)),
  );
  if (Math.max(down, across) < LEGIBLE) return undefined;
  // An architecture is usually read from the top down.
  const upright = down >= Math.max(LEGIBLE, 0.9 * across);
  return completed(straightest(sizes, arrows, upright), upright);
}

/**
 * Places what an open folder holds, with as many arrows as leave it legible.
 * @param {Level} level
 * @param {Space} space
 * @param {boolean} everyArrow
 * @returns {Arrangement & { upright: boolean, overlapping?: boolean }} `overlapping`: arrows pass behind boxes.
 */
export function arrange(level, space, everyArrow) {
  const { items, arrows } = level;
  const weighted = items.some(isFolder);
  const heaviest = weighted ? [1.6, 1.1].map((share) => heaviestArrows(level, share * items.length)) : [];
  const choices = everyArrow ? [arrows] : [items.length > LAYER_LIMIT.items ? arrows : mainArrows(level), ...heaviest];
  for (const chosen of choices) {
    const arrangement = layered(items, chosen, space);
    if (!arrangement) continue;
    spreadLabels([...arrangement.routes.values()]);
    return arrangement;
  }
  const columns = inColumns(layersOf(level), space.sizeOf, (size) => scaleIn(size, space.room));
  /** @param {Item} item */
  const boxOf = (item) => /** @type {Box} */ (columns.boxes.get(item));
  const few = choices.findLast(({ length }) => everyArrow || length <= MOST_OVER_COLUMNS);
  for (const arrow of few ?? heaviestArrows(level, weighted ? MOST_OVER_COLUMNS : 0))
    columns.routes.set(arrow, routeBetween(arrow, boxOf(arrow.from), boxOf(arrow.to), false));
  return { ...columns, upright: false, overlapping: true };
}
