import { part } from './dom.mjs';
import { drawScene, hasError } from './drawing.mjs';
import { folderLayout } from './folders.mjs';
import { flowLayout } from './layout.mjs';
import { showLegend, showPanel } from './panel.mjs';
import { Viewport } from './viewport.mjs';

/** @import { Picture, PictureNode } from '../../internal.js' */
/** @import { Wire } from './layout.mjs' */

/** Up to here, layers fit a window. */
const FLOW_BY_DEFAULT = 60;
/** Beyond these, laying out layers would freeze the page. */
const FLOW_LIMIT = { nodes: 600, wires: 800 };

/** @type {Picture & { title: string }} */
const picture = JSON.parse(String(part('data').textContent));
const allNodes = new Map(picture.nodes.map((node) => [node.id, node]));
const allWires = picture.nodes.flatMap(({ id, deps }) => deps.map((dep) => ({ ...dep, from: id })));
/** Each node's wires, by the end at which they lead away from it. */
const leading = new Map(
  picture.nodes.map(({ id }) => [id, { to: /** @type {Wire[]} */ ([]), from: /** @type {Wire[]} */ ([]) }]),
);
for (const wire of allWires) {
  leading.get(wire.from)?.to.push(wire);
  leading.get(wire.to)?.from.push(wire);
}

const search = /** @type {HTMLInputElement} */ (part('search'));
const viewport = new Viewport((target) => select(nodeAt(target)));
/** @type {{ selected?: PictureNode, isolated?: boolean, layout?: string }} */
const state = {};
/** @type {ReturnType<typeof drawScene>} */
let drawing;

/** @param {EventTarget | null} target */
const nodeAt = (target) =>
  allNodes.get(/** @type {Element} */ (target).closest('[data-id]')?.getAttribute('data-id') ?? '');

/**
 * @param {PictureNode} start
 * @param {'to' | 'from'} end
 */
function follow(start, end) {
  const reached = new Set([start.id]);
  for (const id of reached) for (const wire of leading.get(id)?.[end] ?? []) reached.add(wire[end]);
  const direct = (leading.get(start.id)?.[end] ?? []).map((wire) => ({
    wire,
    node: /** @type {PictureNode} */ (allNodes.get(wire[end])),
  }));
  return { reached, direct };
}

function matches() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  return words.length
    ? picture.nodes.filter(({ code, file }) =>
        words.every((word) => `${code} ${file ?? ''}`.toLowerCase().includes(word)),
      )
    : [];
}

function layOut() {
  const { selected, isolated } = state;
  const kept = new Set(
    selected && isolated ? [...follow(selected, 'to').reached, ...follow(selected, 'from').reached] : allNodes.keys(),
  );
  const nodes = picture.nodes.filter(({ id }) => kept.has(id));
  const wires = allWires.filter(({ from, to }) => kept.has(from) && kept.has(to));
  const tooLarge = nodes.length > FLOW_LIMIT.nodes || wires.length > FLOW_LIMIT.wires;
  const flows = !tooLarge && (state.layout ? state.layout === 'flow' : nodes.length <= FLOW_BY_DEFAULT);
  const layout = flows
    ? flowLayout(nodes, wires)
    : folderLayout(nodes, viewport.size.width / viewport.size.height || 1.6);
  drawing = drawScene(nodes, wires, layout, new Set(picture.entries));
  part('flow').toggleAttribute('disabled', tooLarge);
  part('flow').setAttribute('aria-pressed', String(flows));
  part('folders').setAttribute('aria-pressed', String(!flows));
  light();
  viewport.fit();
}

/** Shows the selection and the search on what is drawn. */
function light() {
  const { selected } = state;
  const [needs, needed] = selected ? [follow(selected, 'to'), follow(selected, 'from')] : [];
  const found = new Set(matches());
  const searching = search.value.trim() !== '';
  for (const [node, { classList }] of drawing.shapes) {
    const related = needs?.reached.has(node.id) || needed?.reached.has(node.id);
    classList.toggle('selected', node === selected);
    classList.toggle('match', found.has(node));
    classList.toggle('dim', Boolean(selected || searching) && !related && !found.has(node));
  }
  for (const [{ from, to }, { classList }] of drawing.lines) {
    const lit = [
      classList.toggle('needs', Boolean(needs?.reached.has(from))),
      classList.toggle('needed', Boolean(needed?.reached.has(to))),
    ];
    classList.toggle('direct', from === selected?.id || to === selected?.id);
    classList.toggle('dim', Boolean(selected || searching) && !lit.includes(true));
  }
  part('found').textContent = searching ? `${found.size} found` : '';
  part('panel').hidden = !selected;
  if (selected && needs && needed) showPanel(selected, needs, needed, Boolean(state.isolated));
}

/** @param {PictureNode | undefined} node */
function select(node) {
  const redraw = state.isolated;
  Object.assign(state, { selected: node, isolated: redraw && Boolean(node) });
  if (redraw) layOut();
  else light();
}

/** @param {PictureNode | undefined} node */
function visit(node) {
  if (!node) return;
  select(node);
  const box = drawing.boxes.get(node.id);
  if (box) viewport.reveal(box);
}

/** @param {PictureNode[]} nodes */
const visitNextOf = (nodes) => visit(nodes[(nodes.findIndex((node) => node === state.selected) + 1) % nodes.length]);

/** @type {(count: number, noun: string) => string} */
const plural = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;

const failing = picture.nodes.filter(hasError);
/** @type {Record<string, () => void>} By the id of the button. */
const actions = {
  'zoom-in': () => viewport.zoom(1.4),
  'zoom-out': () => viewport.zoom(1 / 1.4),
  fit: () => viewport.fit(),
  faults: () => visitNextOf(failing),
  close: () => select(undefined),
  flow: () => change({ layout: 'flow' }),
  folders: () => change({ layout: 'folders' }),
  isolate: () => change({ isolated: !state.isolated, layout: undefined }),
};

/** @param {typeof state} changes */
function change(changes) {
  Object.assign(state, changes);
  layOut();
}

addEventListener('click', ({ target }) => {
  const button = /** @type {Element} */ (target).closest('button');
  if (button?.id) actions[button.id]();
  else if (button) visit(nodeAt(button));
});
search.addEventListener('input', light);
addEventListener('keydown', (event) => {
  const { key, target } = event;
  if (key === 'Escape') {
    search.value = '';
    select(undefined);
  } else if (target === search) {
    if (key === 'Enter') visitNextOf(matches());
  } else if (key === '/') {
    event.preventDefault();
    search.focus();
  } else if ((key === 'Enter' || key === ' ') && target instanceof SVGElement) visit(nodeAt(target));
});

document.title = `${picture.title} · latelink graph`;
part('title').textContent = picture.title;
part('counts').textContent = `${plural(picture.nodes.length, 'code')} · ${plural(allWires.length, 'link')}`;
part('faults').textContent = plural(failing.length, 'fault');
part('faults').hidden = !failing.length;
showLegend(picture.nodes, allWires);
layOut();
