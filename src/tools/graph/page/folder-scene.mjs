// Draws the Folders view: one open folder, the arrows between its items, and its neighbours.
import { arrange } from './arrange.mjs';
import { part, svg } from './dom.mjs';
import { isFolder, isPlatform, lineageOf } from './hierarchy.mjs';
import { bundled, neighboursOf, ownersIn } from './level.mjs';
import { routeBetween } from './routes.mjs';
import { drawArrow, drawFolder, drawNeighbour, drawNode, labelOf, sizeOfItem } from './shapes.mjs';
import { surroundingsOf } from './surroundings.mjs';

/** @import { Arrow, Box, Emphasis, Item, Level, Size, Wire } from './types.js' */

/**
 * The start that most of a folder's items have in common.
 * @param {Item} folder
 */
function baseOf({ id, parent, items }) {
  if (parent) return id.replace('*', '');
  const paths = items.filter((item) => !isPlatform(item)).map(({ path }) => path);
  // In sorted order, the middle name has any start that most of the names share.
  let base = paths.sort()[paths.length >> 1] ?? '';
  while (base && paths.filter((path) => path.startsWith(base)).length <= paths.length / 2)
    base = base.replace(/[^_]*_?$/, '');
  return base;
}

export class FolderScene {
  /** @type {Map<string, Box>} */
  boxes = new Map();
  /** @type {Map<Element, Arrow>} Both the line and the count of each arrow. */
  #arrows = new Map();
  /** @type {Map<Element, { item: Item, box: Box }>} */
  #shapes = new Map();
  /** Every arrow that a box can show when it is pointed at, from one shape to another. */
  #possible;
  /** Holds the arrows that are drawn only while their box is pointed at. */
  #overlay = svg('g', { class: 'overlay' });
  #routed;
  /** @type {Emphasis} */
  #emphasis = {};
  /** @type {Item | undefined} */
  #pointed;

  /**
   * @param {Level} level
   * @param {{ wires: Wire[], entries: Set<string>, tangled: Set<Item>, room: Size, everyArrow: boolean }} context
   *   `tangled` holds the folders with a cycle somewhere inside.
   */
  constructor(level, { wires, entries, tangled, room, everyArrow }) {
    const { folder, items, cycles } = level;
    const [base, outerBase] = [baseOf(folder), baseOf(lineageOf(folder)[0])];
    const surroundings = surroundingsOf(neighboursOf(level, wires), outerBase);
    const sizes = new Map(items.map((item) => [item, sizeOfItem(item, labelOf(item, base))]));
    const { boxes, routes, upright, overlapping, ...size } = arrange(
      level,
      {
        sizeOf: (item) => /** @type {Size} */ (sizes.get(item)),
        room: {
          width: Math.max(200, room.width - surroundings.margin.width),
          height: Math.max(200, room.height - surroundings.margin.height),
        },
      },
      everyArrow,
    );
    const { frame, placed, captions } = surroundings.around(size);
    const inCycle = new Set(cycles.flat());
    for (const [item, box] of boxes) {
      const label = labelOf(item, base);
      const shape = isFolder(item)
        ? drawFolder(item, box, { label, inCycle: inCycle.has(item), cyclesInside: tangled.has(item) })
        : drawNode(item.members[0], { ...box, name: label }, entries.has(item.id));
      this.#shapes.set(shape, { item, box });
      if (!isFolder(item)) this.boxes.set(item.id, box);
    }
    for (const { arrow, end, box } of placed)
      this.#shapes.set(drawNeighbour(arrow[end], box), { item: arrow[end], box });

    const owners = ownersIn(items);
    /** @param {Item} item */
    const boxOf = (item) => /** @type {Box} */ (boxes.get(item));
    this.#possible = [
      ...level.arrows.map((arrow) => ({
        arrow,
        route: () => routeBetween(arrow, boxOf(arrow.from), boxOf(arrow.to), upright),
      })),
      ...placed.flatMap(({ arrow: whole, end, box }) =>
        bundled(whole.wires, (id) => owners.get(id) ?? whole[end]).map((arrow) => ({
          arrow,
          route: () => routeBetween(arrow, boxes.get(arrow.from) ?? box, boxes.get(arrow.to) ?? box, false),
        })),
      ),
    ];
    this.#routed = routes;
    /** How many of the arrows between its items are drawn. */
    this.tally = { drawn: routes.size, all: level.arrows.length };

    const drawn = [...routes, ...placed.map(({ arrow, route }) => /** @type {const} */ ([arrow, route]))]
      .sort(([a], [b]) => Number(!b.closesCycle) - Number(!a.closesCycle))
      .map(([arrow, route]) => this.#drawn(arrow, route));
    const lines = svg('g', { class: overlapping ? 'behind' : '' });
    for (const [line] of drawn) lines.append(line);
    const scene = part('scene');
    scene.classList.remove('crowded');
    scene.replaceChildren(
      svg(
        'g',
        { class: 'frame' },
        svg('rect', { ...frame, rx: 14 }),
        svg('text', { x: frame.x + 16, y: frame.y + 22 }, base || folder.name),
        ...captions,
      ),
    );
    for (const layer of [[lines], this.#shapes.keys(), drawn.flatMap(([, count]) => count ?? [])])
      for (const element of layer) scene.append(element);
    scene.append(this.#overlay);
  }

  /** @type {typeof drawArrow} */
  #drawn(arrow, route) {
    const elements = drawArrow(arrow, route);
    for (const element of elements) this.#arrows.set(element, arrow);
    return elements;
  }

  /** @param {Element} target */
  arrowAt(target) {
    return this.#arrows.get(target.closest('.arrow, .weight') ?? target);
  }

  /**
   * Shows every arrow of the box under the pointer.
   * @param {Element} target
   */
  point(target) {
    const pointed = this.#shapes.get(target.closest('.node, .folder, .neighbour') ?? target)?.item;
    if (pointed === this.#pointed) return;
    this.#pointed = pointed;
    this.light(this.#emphasis);
  }

  /** @param {Emphasis} emphasis */
  light(emphasis) {
    const { selected, found, arrow: chosen, cycle } = (this.#emphasis = emphasis);
    const shapes = [...this.#shapes];
    const focus = this.#pointed ?? shapes.find(([, { item }]) => item.id === selected?.id)?.[1].item;
    const touching = this.#possible.filter(({ arrow }) => arrow.from === focus || arrow.to === focus);
    for (const element of this.#overlay.children) this.#arrows.delete(element);
    const added = touching
      .filter(({ arrow }) => !this.#routed.has(arrow))
      .map(({ arrow, route }) => this.#drawn(arrow, route()));
    this.#overlay.replaceChildren();
    for (const element of [...added.map(([line]) => line), ...added.flatMap(([, count]) => count ?? [])])
      this.#overlay.append(element);

    const near = new Set(
      focus
        ? [focus, ...touching.flatMap(({ arrow }) => [arrow.from, arrow.to])]
        : chosen
          ? [chosen.from, chosen.to]
          : cycle,
    );
    const dims = near.size > 0 || Boolean(found);
    for (const [{ classList }, { item }] of shapes) {
      const matched = classList.toggle('match', Boolean(found && item.members.some((node) => found.has(node))));
      classList.toggle('selected', item.id === selected?.id);
      classList.toggle('dim', dims && !near.has(item) && !matched);
    }
    for (const [{ classList }, arrow] of this.#arrows) {
      const { from, to } = arrow;
      const lit = [
        classList.toggle('needs', focus ? from === focus : arrow === chosen),
        classList.toggle('needed', to === focus),
        !focus && !chosen && near.has(from) && near.has(to),
      ];
      classList.toggle('dim', dims && !lit.includes(true));
    }
  }
}
