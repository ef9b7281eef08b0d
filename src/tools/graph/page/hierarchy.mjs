// Sorts the codes into a tree of folders, by the parts of their names.
import { byName, segmentsOf } from './names.mjs';

/** @import { Item, PictureNode } from './types.js' */

/** More single codes than this would hide the folders beside them. */
const MOST_LOOSE = 12;
/** The first view opens folders until it shows the first number of boxes, but never more than the second. */
const FIRST_VIEW = { fewest: 4, most: 36 };

/** @param {Item} item */
export const isFolder = ({ items }) => items.length > 0;

/** @param {Item} item */
export const isPlatform = ({ id }) => id === 'node:' || id === 'npm:';

/**
 * @param {string} path
 * @param {string} name
 * @param {Item[]} items
 * @returns {Item}
 */
export const folderOf = (path, name, items) => ({
  id: path + name,
  name: name.replace(/_$/, ''),
  path,
  members: items.flatMap(({ members }) => members),
  items,
});

/**
 * A folder that holds one thing is not worth a click, so that thing takes its place.
 * @param {{ node: PictureNode, segments: string[] }[]} codes All those under one folder.
 * @param {number} depth Of that folder.
 * @returns {Item[]}
 */
function itemsOf(codes, depth) {
  /** @type {Map<string, typeof codes>} */
  const folders = new Map();
  /** @type {Item[]} */
  const loose = [];
  for (const code of codes) {
    const { node, segments } = code;
    const path = segments.slice(0, depth).join('');
    if (segments.length === depth + 1)
      loose.push({ id: node.id, name: segments[depth], path, members: [node], items: [] });
    else if (!folders.get(segments[depth])?.push(code)) folders.set(segments[depth], [code]);
  }
  const nested = [...folders].map(([name, inside]) => {
    const folder = folderOf(inside[0].segments.slice(0, depth).join(''), name, itemsOf(inside, depth + 1));
    return folder.items.length === 1 && !isPlatform(folder) ? folder.items[0] : folder;
  });
  if (loose.length <= MOST_LOOSE || !nested.some(isFolder)) return [...nested, ...loose];
  return [...nested, { ...folderOf(loose[0].path, '*', loose), name: 'other codes', gathered: true }];
}

/**
 * A project is mostly one namespace, and a single box would show nothing of it.
 * @param {Item[]} items
 * @returns {Item[]}
 */
function firstView(items) {
  const folders = items.filter((item) => isFolder(item) && !isPlatform(item));
  const [largest, ...others] = folders.sort((a, b) => b.members.length - a.members.length);
  if (!largest) return items;
  const opened = items.flatMap((item) => (item === largest ? item.items : item));
  const dominates =
    2 * largest.members.length > items.reduce((sum, item) => sum + (isPlatform(item) ? 0 : item.members.length), 0);
  const nests = largest.items.some(isFolder);
  const helps = nests && opened.length <= FIRST_VIEW.most && (dominates || folders.length < FIRST_VIEW.fewest);
  if (!helps && !(dominates && !others.length)) return items;
  return nests ? firstView(opened) : opened;
}

/**
 * The codes as a tree of folders. A collection lies where a module of its name would.
 * @param {PictureNode[]} nodes
 * @param {string} title
 */
export function hierarchyOf(nodes, title) {
  const codes = nodes
    .toSorted((a, b) => byName(a.code, b.code))
    .map((node) => {
      const segments = segmentsOf(node.code.replace(/^all:/, ''));
      return { node, segments: node.kind === 'collection' ? segments.with(-1, `all:${segments.at(-1)}`) : segments };
    });
  const root = { ...folderOf('', '', firstView(itemsOf(codes, 0))), name: title };
  const folders = [root];
  /** @type {Map<string, Item>} By the id of a code, the folder that shows it. */
  const homes = new Map();
  for (const folder of folders) {
    for (const item of folder.items) {
      item.parent = folder;
      if (isFolder(item)) folders.push(item);
      else homes.set(item.id, folder);
    }
  }
  return { root, folders, homes };
}

/**
 * From the whole project down to the item.
 * @param {Item} item
 * @returns {Item[]}
 */
export const lineageOf = (item) => (item.parent ? [...lineageOf(item.parent), item] : [item]);
