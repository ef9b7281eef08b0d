// Turns an arrow into a curve, with its thickness and its head.
/** @import { Arrow, Box, Point, Route } from './types.js' */

/**
 * An arrow's thickness grows slowly with its wires, or one heavy arrow would hide the others.
 * @param {Arrow} arrow
 */
export const thicknessOf = ({ wires, closesCycle }) =>
  Math.min(9, (closesCycle ? 2.2 : 1.2) + 0.4 * Math.log2(wires.length) ** 1.45);

/** @param {Arrow} arrow */
export const headOf = (arrow) => 7 + thicknessOf(arrow);

/**
 * A line through the points that leaves and meets each of them level, or upright.
 * @param {Point[]} points
 * @param {boolean} [upright]
 * @param {number} [lean] How far along each step it turns.
 */
export const curveThrough = ([first, ...rest], upright, lean = 0.5) =>
  `M${first.x} ${first.y}${rest
    .map(({ x, y }, index) => {
      const previous = rest[index - 1] ?? first;
      const middle = upright ? previous.y + (y - previous.y) * lean : previous.x + (x - previous.x) * lean;
      return upright
        ? `C${previous.x} ${middle} ${x} ${middle} ${x} ${y}`
        : `C${middle} ${previous.y} ${middle} ${y} ${x} ${y}`;
    })
    .join('')}`;

/**
 * @param {Arrow} arrow
 * @param {Point[]} points The last is where it points.
 * @param {boolean} upright
 * @returns {Route}
 */
export function routeThrough(arrow, points, upright) {
  const [first, tip] = [points[0], points[points.length - 1]];
  const axis = upright ? 'y' : 'x';
  const sign = tip[axis] < first[axis] ? -1 : 1;
  const neck = { ...tip, [axis]: tip[axis] - sign * (headOf(arrow) - 1) };
  const before = points.slice(0, -1).filter((point) => point === first || sign * (neck[axis] - point[axis]) > 0);
  return {
    points: [...before, neck],
    tip,
    heading: (upright ? 90 : 0) + (sign < 0 ? 180 : 0),
    label: { x: (first.x + neck.x) / 2, y: (first.y + neck.y) / 2 },
  };
}

/**
 * From one box to the facing side of another, whatever lies between them.
 * @param {Arrow} arrow
 * @param {Box} from
 * @param {Box} to
 * @param {boolean} upright Preferred, where the boxes leave the choice.
 */
export function routeBetween(arrow, from, to, upright) {
  const besides = to.x > from.x + from.width || from.x > to.x + to.width;
  const stacked = Math.max(to.y - from.y - from.height, from.y - to.y - to.height) > 16;
  const vertical = !besides || (stacked && upright);
  // Two arrows between the same boxes pass each other.
  const shift = arrow.backward ? 9 : 0;
  /** @type {(box: Box, other: Box) => Point} */
  const facing = ({ x, y, width, height }, other) =>
    vertical
      ? { x: x + width / 2 + 3 * shift, y: other.y > y ? y + height : y }
      : { x: other.x > x ? x + width : x, y: y + height / 2 + shift };
  return routeThrough(arrow, [facing(from, to), facing(to, from)], vertical);
}
