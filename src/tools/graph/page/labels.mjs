// Places the count of each arrow where it can be read.
/** @import { Point, Route } from './types.js' */

/** A count this far from any other line cannot be taken for that line's. */
const CLEARANCE = 24;
const STEP = 7;

/**
 * Points along the curve that `curveThrough` draws.
 * @param {Route} route
 */
function samplesOf({ points, heading, lean = 0.5 }) {
  return points.slice(1).flatMap((end, index) => {
    const start = points[index];
    const count = Math.ceil(Math.hypot(end.x - start.x, end.y - start.y) / STEP);
    return Array.from({ length: count }, (_, step) => {
      const t = step / count;
      const [ahead, aside] = [3 * lean * t * (1 - t) + t ** 3, t * t * (3 - 2 * t)];
      const [shareX, shareY] = heading % 180 ? [aside, ahead] : [ahead, aside];
      return { x: start.x + (end.x - start.x) * shareX, y: start.y + (end.y - start.y) * shareY };
    });
  });
}

/**
 * Moves each count along its arrow to where no other arrow or count is near, and as close to the middle as that allows.
 * @param {Route[]} routes
 */
export function spreadLabels(routes) {
  /** @type {Map<string, { point: Point, route: Route, size: number }[]>} What is taken, by square. */
  const squares = new Map();
  /** @type {(point: Point, right?: number, down?: number) => string} */
  const squareOf = ({ x, y }, right = 0, down = 0) =>
    `${Math.floor(x / CLEARANCE / 2) + right} ${Math.floor(y / CLEARANCE / 2) + down}`;
  /** @type {(point: Point, route: Route, size: number) => void} */
  const take = (point, route, size) => {
    if (!squares.get(squareOf(point))?.push({ point, route, size }))
      squares.set(squareOf(point), [{ point, route, size }]);
  };
  /** @type {(point: Point, own: Route) => number} */
  const clearanceAt = (point, own) =>
    [-1, 0, 1]
      .flatMap((right) => [-1, 0, 1].flatMap((down) => squares.get(squareOf(point, right, down)) ?? []))
      .filter(({ route }) => route !== own)
      .reduce(
        (least, { point: { x, y }, size }) => Math.min(least, Math.hypot(x - point.x, y - point.y) - size),
        CLEARANCE,
      );

  const sampled = routes.map((route) => ({ route, samples: samplesOf(route) }));
  for (const { route, samples } of sampled) for (const point of samples) take(point, route, 0);
  for (const { route, samples } of sampled) {
    const axis = route.heading % 180 ? 'y' : 'x';
    const margin = axis === 'y' ? 11 : 17;
    const ends = [route.points[0], route.points[route.points.length - 1]];
    let best = -Infinity;
    for (const [index, point] of samples.entries()) {
      if (ends.some((end) => Math.abs(end[axis] - point[axis]) < margin)) continue;
      const merit = clearanceAt(point, route) - Math.abs(index / samples.length - 0.5);
      if (merit > best) [best, route.label] = [merit, point];
    }
    take(route.label, route, 22);
  }
}
