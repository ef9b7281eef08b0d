// Lays out the Cards view, which has one card for each folder.
import { widthOf } from './dom.mjs';
import { arcBetween } from './flow.mjs';
import { byName, segmentsOf, shortened } from './names.mjs';

/** @import { Box, Layout, PictureNode } from './types.js' */

/** @typedef {{ name: string, width: number, chips: { id: string, name: string, width: number }[] }} Folder */

const CHIP = { height: 20, gap: 3 };
const CARD = { padding: 8, heading: 30, gap: 12 };

/**
 * The nodes by folder, as deep as leaves few enough folders to take in.
 * @param {PictureNode[]} nodes
 */
function byFolder(nodes) {
  const sorted = nodes
    .toSorted((a, b) => byName(a.code, b.code))
    .map((node) => ({ node, segments: segmentsOf(node.code) }));
  for (let depth = 6; ; depth--) {
    /** @type {Map<string, { id: string, name: string }[]>} */
    const folders = new Map();
    for (const {
      node: { id, code },
      segments,
    } of sorted) {
      const folder = segments.slice(0, -1).slice(0, depth).join('');
      if (!folders.has(folder)) folders.set(folder, []);
      folders.get(folder)?.push({ id, name: shortened(code.slice(folder.length)) });
    }
    if (depth === 1 || folders.size <= Math.max(8, 2 * Math.sqrt(nodes.length))) return folders;
  }
}

/**
 * A folder's chips in even columns of at most `most` rows, placed from the card's own corner.
 * @param {Folder} folder
 * @param {number} most
 */
function cardOf({ name, width, chips }, most) {
  const rows = Math.ceil(chips.length / Math.ceil(chips.length / most));
  const placed = [];
  let x = CARD.padding;
  for (let first = 0; first < chips.length; first += rows) {
    const column = chips.slice(first, first + rows);
    const widest = Math.max(...column.map((chip) => chip.width));
    placed.push(
      ...column.map((chip, row) => ({
        ...chip,
        x,
        y: CARD.heading + row * (CHIP.height + CHIP.gap),
        width: widest,
        height: CHIP.height,
      })),
    );
    x += widest + CHIP.gap;
  }
  const height = CARD.heading + rows * (CHIP.height + CHIP.gap) + CARD.padding - CHIP.gap;
  return { name, chips: placed, width: Math.max(x - CHIP.gap, width + CARD.padding) + CARD.padding, height };
}

/**
 * The cards in order, on shelves of about the same length.
 * @param {ReturnType<typeof cardOf>[]} cards
 * @param {number} count
 */
function shelve(cards, count) {
  const share = cards.reduce((sum, { width }) => sum + width + CARD.gap, 0) / count;
  /** @type {(typeof cards[0] & Box)[]} */
  const placed = [];
  let [x, y, passed, shelf, width, height] = [0, 0, 0, 1, 0, 0];
  for (const card of cards) {
    if (x && passed + card.width / 2 > share * shelf) [x, y, shelf] = [0, height + CARD.gap, shelf + 1];
    placed.push({ ...card, x, y });
    [width, height] = [Math.max(width, x + card.width), Math.max(height, y + card.height)];
    x += card.width + CARD.gap;
    passed += card.width + CARD.gap;
  }
  return { placed, width, height };
}

/**
 * A card for each folder, arranged to be as large as the window allows. It stays legible where layers would grow into one thin column.
 * @param {PictureNode[]} nodes
 * @param {number} aspect Width over height.
 * @returns {Layout}
 */
export function cardLayout(nodes, aspect) {
  const folders = [...byFolder(nodes)].map(([folder, members]) => ({
    name: folder.replace(/_$/, ''),
    width: widthOf(folder, '600 15px'),
    chips: members.map((member) => ({ ...member, width: widthOf(member.name, '13px') + 12 })),
  }));
  const arrangements = [];
  for (let rows = 3; rows < 4 * Math.sqrt(nodes.length) + 4; rows = Math.ceil(rows * 1.08)) {
    const cards = folders.map((folder) => cardOf(folder, rows));
    for (let shelves = 1; shelves <= Math.sqrt(folders.length) + 2; shelves++)
      arrangements.push(shelve(cards, shelves));
  }
  /** @param {{ width: number, height: number }} arrangement */
  const extent = ({ width, height }) => Math.max(width / aspect, height);
  const { placed } = arrangements.reduce((best, other) => (extent(other) < extent(best) ? other : best));
  const boxes = new Map(
    placed.flatMap(({ x, y, chips }) => chips.map((chip) => [chip.id, { ...chip, x: x + chip.x, y: y + chip.y }])),
  );
  /** @param {string} id */
  const boxOf = (id) => /** @type {Box} */ (boxes.get(id));
  return { boxes, groups: placed, route: ({ from, to }) => arcBetween(boxOf(from), boxOf(to)) };
}
