// Works out the arrows and the cycles of one folder. A wire is one link between two codes, and an arrow stands for
// all the wires between two items.
import { folderOf, isFolder, isPlatform, lineageOf } from './hierarchy.mjs';
import { arrowsBy, componentsOf, sifted } from './ordering.mjs';

/** @import { Arrow, Item, Level, Wire } from './types.js' */

/** The most neighbours that are shown on each side of an open folder. */
const MOST_NEIGHBOURS = 15;

/** @param {Item[]} items */
export const ownersIn = (items) => new Map(items.flatMap((item) => item.members.map(({ id }) => [id, item])));

/** @type {(a: Arrow, b: Arrow) => number} */
export const heaviestFirst = (a, b) => b.wires.length - a.wires.length;

/** @param {Arrow} arrow */
export const isFaulty = ({ wires }) => wires.some(({ faulty }) => faulty);

/**
 * One arrow for each pair of items. A wire within one item, or with an end that has none, is left out.
 * @param {Wire[]} wires
 * @param {(id: string) => Item | undefined} sourceOf
 * @param {(id: string) => Item | undefined} targetOf
 */
export function bundled(wires, sourceOf, targetOf = sourceOf) {
  /** @type {Map<Item, Map<Item, Arrow>>} */
  const pairs = new Map();
  for (const wire of wires) {
    const [from, to] = [sourceOf(wire.from), targetOf(wire.to)];
    if (!from || !to || from === to) continue;
    const leaving = pairs.get(from) ?? new Map();
    if (!leaving.get(to)?.wires.push(wire)) pairs.set(from, leaving.set(to, { from, to, wires: [wire] }));
  }
  return [...pairs.values()].flatMap((leaving) => [...leaving.values()]);
}

/**
 * Whether an arrow ties one folder's source to another's. A collection does not know who contributes to it.
 * @param {Arrow} arrow
 */
const binds = ({ from, to, wires }) => !from.gathered && !to.gathered && wires.some((wire) => !wire.contributed);

/**
 * @param {Item} folder
 * @param {(id: string) => Wire[]} wiresFrom
 * @returns {Level}
 */
export function levelOf(folder, wiresFrom) {
  const shown = folder.items.filter((item) => !isPlatform(item));
  const owners = ownersIn(shown);
  const arrows = bundled([...owners.keys()].flatMap(wiresFrom), (id) => owners.get(id));
  const leaving = arrowsBy(shown, arrows, 'from');
  /** @type {(from: Item, to: Item) => number} Any arrow that binds outweighs all those that do not. */
  const weight = (from, to) => {
    const arrow = leaving(from).find((one) => one.to === to);
    return arrow ? arrow.wires.length * (binds(arrow) ? 1e6 : 1) : 0;
  };
  const items = componentsOf(shown, arrows).flatMap((component) => sifted(component, weight));
  // Single codes that need each other do so through a deferred link, or are a fault and marked as one.
  const cycles = componentsOf(items, arrows.filter(binds)).filter((set) => set.length > 1 && set.some(isFolder));
  const places = new Map(items.map((item, index) => [item, index]));
  const cycleOf = new Map(cycles.flatMap((cycle) => cycle.map((item) => [item, cycle])));
  for (const arrow of arrows) {
    const { from, to } = arrow;
    arrow.backward = Number(places.get(from)) > Number(places.get(to));
    arrow.closesCycle = arrow.backward && binds(arrow) && cycleOf.has(from) && cycleOf.get(from) === cycleOf.get(to);
  }
  return { folder, items, arrows, cycles };
}

/**
 * The arrows that tell the structure: each that no longer path implies, those that close a cycle, and then the heaviest.
 * @param {Level} level
 */
export function mainArrows({ items, arrows }) {
  const leaving = arrowsBy(
    items,
    arrows.filter(({ backward }) => !backward),
    'from',
  );
  /** @type {Map<Item, Set<Item>>} */
  const below = new Map();
  const main = new Set(
    arrows
      .filter(({ closesCycle }) => closesCycle)
      .sort(heaviestFirst)
      .slice(0, items.length),
  );
  for (const item of items.toReversed()) {
    const further = new Set(leaving(item).flatMap(({ to }) => [...(below.get(to) ?? [])]));
    for (const arrow of leaving(item)) if (!further.has(arrow.to)) main.add(arrow);
    below.set(item, new Set([...further, ...leaving(item).map(({ to }) => to)]));
  }
  for (const arrow of arrows.toSorted(heaviestFirst)) if (main.size < Math.max(24, 1.7 * items.length)) main.add(arrow);
  return arrows.filter((arrow) => main.has(arrow) || isFaulty(arrow));
}

/**
 * For a tangle, which has no structure to tell: the heaviest arrows, a few that close a cycle, and the faulty ones.
 * @param {Level} level
 * @param {number} count
 */
export function heaviestArrows({ arrows }, count) {
  const sorted = arrows.toSorted(heaviestFirst);
  const kept = new Set([...sorted.slice(0, count), ...sorted.filter(({ closesCycle }) => closesCycle).slice(0, 3)]);
  // A box with no arrow would seem to stand alone.
  const joined = new Set([...kept].flatMap(({ from, to }) => [from, to]));
  for (const arrow of count ? sorted : []) {
    if (!joined.has(arrow.from) || !joined.has(arrow.to)) kept.add(arrow);
    joined.add(arrow.from).add(arrow.to);
  }
  return arrows.filter((arrow) => kept.has(arrow) || isFaulty(arrow));
}

/**
 * What lies outside an open folder, as arrows that end at it (`users`) or start from it (`used`).
 * @param {Level} level
 * @param {Wire[]} wires
 */
export function neighboursOf({ folder, items }, wires) {
  const inside = ownersIn(items);
  const open = lineageOf(folder);
  const around = open.flatMap((one) => (one === folder ? one.items.filter(isPlatform) : one.items));
  const outside = ownersIn(around.filter((item) => !open.includes(item)));
  /** @param {string} id */
  const within = (id) => (inside.has(id) ? folder : undefined);
  const users = bundled(wires, (id) => outside.get(id), within);
  const used = bundled(wires, within, (id) => outside.get(id));
  for (const entering of users) {
    const leaving = used.find(({ to }) => to === entering.from);
    if (leaving && binds(leaving) && binds(entering)) [entering, leaving].sort(heaviestFirst)[1].closesCycle = true;
  }
  return { users: fewEnough(users, 'from'), used: fewEnough(used, 'to') };
}

/**
 * @param {Arrow[]} arrows
 * @param {'from' | 'to'} end The one that is outside.
 * @returns {Arrow[]}
 */
function fewEnough(arrows, end) {
  const sorted = arrows.toSorted((a, b) => Number(!a.closesCycle) - Number(!b.closesCycle) || heaviestFirst(a, b));
  const rest = sorted.length > MOST_NEIGHBOURS ? sorted.splice(MOST_NEIGHBOURS - 1) : [];
  sorted.sort(heaviestFirst);
  if (!rest.length) return sorted;
  const others = {
    ...folderOf(
      '',
      `${rest.length} more`,
      rest.map((arrow) => arrow[end]),
    ),
    gathered: true,
  };
  return [...sorted, { ...rest[0], [end]: others, wires: rest.flatMap(({ wires }) => wires) }];
}
