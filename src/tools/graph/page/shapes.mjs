// Draws single shapes in SVG: a code, a folder, a neighbour and an arrow.
import { svg, widthOf } from './dom.mjs';
import { isFolder } from './hierarchy.mjs';
import { isFaulty } from './level.mjs';
import { colourOf, hasError, plural, shortened, traitsOf } from './names.mjs';
import { curveThrough, headOf, thicknessOf } from './routes.mjs';

/** @import { Arrow, Box, Item, Labelled, PictureNode, Route } from './types.js' */

const PADDING = 13;

/**
 * @param {PictureNode} node
 * @param {Labelled} box
 * @param {boolean} entry
 */
export function drawNode(node, { x, y, width, height, name, path }, entry) {
  const classes = `node ${node.kind}${hasError(node) ? ' error' : ''}${entry ? ' entry' : ''}`;
  return svg(
    'g',
    { class: classes, transform: `translate(${x} ${y})`, 'data-id': node.id, tabindex: 0, role: 'button' },
    svg('title', {}, [node.code, ...node.problems.map(({ message }) => message)].join('\n')),
    svg('rect', { width, height, rx: height / 5 }),
    Boolean(path) && svg('text', { class: 'path', x: width / 2, y: 13 }, String(path)),
    svg('text', { class: 'name', x: width / 2, y: path ? 29 : height / 2 }, name),
    node.problems.length > 0 && svg('circle', { cx: width - 2, cy: 2, r: 5.5 }),
  );
}

/**
 * @param {Item} item
 * @param {string} base The start of a name that goes without saying.
 */
export const labelOf = ({ path, name }, base) =>
  shortened((path.startsWith(base) ? path.slice(base.length) : path) + name);

/**
 * @param {Item} item
 * @param {string} label
 */
export function sizeOfItem(item, label) {
  if (!isFolder(item)) return { width: Math.max(56, widthOf(label, '600 13px')) + 24, height: 30 };
  const least = 104 + 14 * Math.log2(item.members.length);
  return { width: Math.max(least, widthOf(label, '600 16px') + 2 * PADDING + 21), height: 60 };
}

/**
 * The share of each lifetime among a folder's codes.
 * @param {Item} folder
 * @param {Box} box
 */
function drawShares({ members }, { width, height }) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const colour of members.map(colourOf).sort().reverse()) counts.set(colour, (counts.get(colour) ?? 0) + 1);
  let x = PADDING;
  return [...counts].map(([colour, count]) => {
    const share = ((width - 2 * PADDING) * count) / members.length;
    x += share;
    return svg('path', { class: `share ${colour}`, d: `M${x - share} ${height - 10}h${share}` });
  });
}

/**
 * @param {Item} folder
 * @param {Box} box
 * @param {{ label: string, inCycle: boolean, cyclesInside: boolean }} marks
 */
export function drawFolder(folder, box, { label, inCycle, cyclesInside }) {
  const { x, y, width, height } = box;
  const faults = folder.members.filter(hasError).length;
  const facts = [
    plural(folder.members.length, 'code'),
    faults && plural(faults, 'fault'),
    inCycle && 'part of a cycle',
    cyclesInside && 'a cycle inside',
  ].filter(Boolean);
  const description = `${folder.path}${folder.name}: ${facts.join(', ')}`;
  return svg(
    'g',
    {
      class: `folder${inCycle ? ' in-cycle' : ''}`,
      transform: `translate(${x} ${y})`,
      'data-folder': folder.id,
      tabindex: 0,
      role: 'button',
      'aria-label': description,
    },
    svg('title', {}, description),
    svg('rect', { class: 'face', width, height, rx: 9 }),
    svg('path', { class: 'icon', d: `M${PADDING} 13h5l2 2h7v10h-14z` }),
    svg('text', { class: 'name', x: PADDING + 21, y: 19 }, label),
    svg('text', { class: 'count', x: PADDING, y: 37 }, String(facts[0])),
    cyclesInside && svg('text', { class: 'inner-cycle', x: width - PADDING, y: 37 }, '↻ inside'),
    ...drawShares(folder, box),
    faults > 0 && svg('circle', { class: 'fault', cx: width, cy: 0, r: 6.5 }),
  );
}

/**
 * A folder or a code outside the open folder.
 * @param {Item} item
 * @param {Labelled} box
 */
export function drawNeighbour(item, { x, y, width, height, name }) {
  /** @type {Record<string, string>} */
  const target = item.parent
    ? { [isFolder(item) ? 'data-folder' : 'data-id']: item.id, tabindex: '0', role: 'button' }
    : {};
  return svg(
    'g',
    { class: 'neighbour', transform: `translate(${x} ${y})`, ...target },
    svg('title', {}, (item.parent ? [item] : item.items).map(({ path, name }) => path + name).join('\n')),
    svg('rect', { width, height, rx: 7 }),
    svg('text', { x: width / 2, y: height / 2 }, name),
  );
}

/**
 * Gives the line and its count apart, so that no line covers a count.
 * @param {Arrow} arrow
 * @param {Route} route
 */
export function drawArrow(arrow, { points, tip, heading, lean, label }) {
  const line = curveThrough(points, heading % 180 > 0, lean);
  const { from, to, wires, closesCycle } = arrow;
  const shared = traitsOf(wires[0]).filter((trait) => wires.every((wire) => traitsOf(wire).includes(trait)));
  const marks = [...shared, closesCycle && 'cycle', isFaulty(arrow) && 'faulty'].filter(Boolean);
  const head = headOf(arrow);
  const title = `${from.name} → ${to.name}: ${plural(wires.length, 'link')}${closesCycle ? ', closing a cycle' : ''}`;
  const shaft = svg(
    'g',
    { class: ['arrow', ...marks].join(' '), 'data-from': from.id, 'data-to': to.id },
    svg('title', {}, title),
    svg('path', { class: 'reach', d: line }),
    svg('path', { class: 'gap', d: line, 'stroke-width': thicknessOf(arrow) + 3 }),
    svg('path', { class: 'shaft', d: line, 'stroke-width': thicknessOf(arrow) }),
    svg('path', {
      class: 'head',
      d: `M0 0l${-head} ${-head / 2}v${head}z`,
      transform: `translate(${tip.x} ${tip.y}) rotate(${heading})`,
    }),
  );
  if (wires.length === 1 && !closesCycle) return [shaft];
  const text = `${closesCycle ? '↻ ' : ''}${wires.length}`;
  const width = widthOf(text, '600 11.5px') + 11;
  const count = svg(
    'g',
    {
      class: ['weight', ...marks].join(' '),
      transform: `translate(${label.x} ${label.y})`,
      'data-from': from.id,
      'data-to': to.id,
      tabindex: 0,
      role: 'button',
      'aria-label': title,
    },
    svg('title', {}, title),
    svg('rect', { x: -width / 2, y: -8.5, width, height: 17, rx: 8.5 }),
    svg('text', {}, text),
  );
  return [shaft, count];
}
