// The entry of the page. It holds what the reader has chosen, and draws the scene again when that changes.
import { cardLayout } from './cards.mjs';
import { drawCodes } from './code-scene.mjs';
import { part } from './dom.mjs';
import { flowLayout } from './flow.mjs';
import { FolderScene } from './folder-scene.mjs';
import { modelOf } from './model.mjs';
import { hasError } from './names.mjs';
import { showArrow, showCode, showCycle } from './panel.mjs';
import { showHeader, showLegend, showView } from './toolbars.mjs';
import { Viewport } from './viewport.mjs';

/** @import { Arrow, Level, PictureNode, Scene } from './types.js' */

/** Up to here, layers of single codes fit a window. */
const FLOW_BY_DEFAULT = 60;
/** Beyond these, laying out layers would freeze the page. */
const FLOW_LIMIT = { nodes: 600, wires: 800 };

const { title, ...picture } = JSON.parse(String(part('data').textContent));
const model = modelOf(picture, title);
const failing = model.nodes.filter(hasError);
const search = /** @type {HTMLInputElement} */ (part('search'));
const viewport = new Viewport(activate);

/** @typedef {{ selected?: PictureNode, arrow?: Arrow, cycle?: (typeof model.cycles)[0] }} Choice What the panel shows. */
/** @type {Choice & { isolated?: boolean, view?: string, folder: string, everyArrow?: boolean }} */
const state = { folder: '' };
/** @type {Scene} */
let shown;

/** The address holds the open folder, so that the browser's Back closes it and a link opens it. */
const folderInAddress = () => new URLSearchParams(location.hash.slice(1)).get('folder') ?? '';

function layOut() {
  const { selected, isolated, everyArrow = false } = state;
  const sides = selected && isolated ? [model.follow(selected, 'to'), model.follow(selected, 'from')] : [];
  const kept = new Set(sides.length ? sides.flatMap(({ reached }) => [...reached]) : model.byId.keys());
  const nodes = model.nodes.filter(({ id }) => kept.has(id));
  const wires = model.wires.filter(({ from, to }) => kept.has(from) && kept.has(to));
  const canFlow = nodes.length <= FLOW_LIMIT.nodes && wires.length <= FLOW_LIMIT.wires;
  const usual = nodes.length <= FLOW_BY_DEFAULT && canFlow ? 'flow' : isolated ? 'cards' : 'folders';
  const view = !state.view || (state.view === 'flow' && !canFlow) ? usual : state.view;
  const level = /** @type {Level} */ (model.levels.get(state.folder) ?? model.levels.get(''));
  const { room } = viewport;
  if (view === 'folders') shown = new FolderScene(level, { ...model, room, everyArrow });
  else {
    const layout = view === 'flow' ? flowLayout(nodes, wires) : cardLayout(nodes, room.width / room.height);
    shown = drawCodes(nodes, wires, layout, model.entries);
  }
  showView(view, canFlow, shown instanceof FolderScene ? { level, ...shown.tally, everyArrow } : undefined);
  light();
  viewport.fit();
}

/** Shows the choice and the search on what is drawn. */
function light() {
  const { selected, arrow, cycle } = state;
  const [needs, needed] = selected ? [model.follow(selected, 'to'), model.follow(selected, 'from')] : [];
  const found = model.matching(search.value);
  shown.light({ selected, needs, needed, arrow, cycle: cycle?.members, found: found && new Set(found) });
  part('found').textContent = found ? `${found.length} found` : '';
  part('panel').hidden = !(selected || arrow || cycle);
  if (selected && needs && needed) showCode(selected, needs, needed, Boolean(state.isolated));
  else if (arrow) showArrow(arrow, model.byId);
  else if (cycle) showCycle(cycle.members, cycle.level.arrows, model.byId);
}

/** @param {Partial<typeof state>} changes */
function change(changes) {
  Object.assign(state, changes);
  if (state.folder !== folderInAddress()) location.hash = String(new URLSearchParams({ folder: state.folder }));
  layOut();
}

/** @param {Choice} choice */
function choose({ selected, arrow, cycle }) {
  const { isolated } = state;
  const folder = selected && shown instanceof FolderScene ? String(model.homes.get(selected.id)?.id) : state.folder;
  Object.assign(state, { selected, arrow, cycle, isolated: isolated && Boolean(selected) });
  if (isolated || folder !== state.folder) change({ folder });
  else light();
}

/** @type {(folder: string, cycle?: Choice['cycle']) => void} */
const openFolder = (folder, cycle) =>
  change({ folder, cycle, view: 'folders', selected: undefined, arrow: undefined, isolated: false, everyArrow: false });

/** @param {PictureNode | undefined} node */
function visit(node) {
  if (!node) return;
  choose({ selected: node });
  const box = shown.boxes.get(node.id);
  if (box) viewport.reveal(box);
}

/**
 * @param {Element} target What was clicked, or had the focus.
 * @param {boolean} [reveal]
 */
function activate(target, reveal) {
  const folder = target.closest('[data-folder]')?.getAttribute('data-folder');
  const selected = model.byId.get(target.closest('[data-id]')?.getAttribute('data-id') ?? '');
  if (typeof folder === 'string') openFolder(folder);
  else if (selected && reveal) visit(selected);
  else choose({ selected, arrow: shown instanceof FolderScene ? shown.arrowAt(target) : undefined });
}

/** @type {<Value>(values: Value[], present: Value | undefined) => Value} */
const nextOf = (values, present) => values[(values.findIndex((value) => value === present) + 1) % values.length];

/** @type {Record<string, () => void>} By the id of the button. */
const actions = {
  'zoom-in': () => viewport.zoom(1.4),
  'zoom-out': () => viewport.zoom(1 / 1.4),
  fit: () => viewport.fit(),
  faults: () => visit(nextOf(failing, state.selected)),
  cycles: () => {
    const cycle = nextOf(model.cycles, state.cycle);
    openFolder(cycle.level.folder.id, cycle);
  },
  close: () => choose({}),
  flow: () => change({ view: 'flow' }),
  cards: () => change({ view: 'cards' }),
  folders: () =>
    change({ view: 'folders', isolated: false, folder: model.homes.get(state.selected?.id ?? '')?.id ?? state.folder }),
  isolate: () => change({ isolated: !state.isolated, view: undefined }),
  'every-arrow': () => change({ everyArrow: !state.everyArrow }),
};

addEventListener('click', ({ target }) => {
  const button = /** @type {Element} */ (target).closest('button');
  if (button?.id) actions[button.id]();
  else if (button) activate(button, true);
});
for (const name of ['pointerover', 'focusin'])
  addEventListener(name, ({ target }) => shown instanceof FolderScene && shown.point(/** @type {Element} */ (target)));
addEventListener('hashchange', () => folderInAddress() !== state.folder && openFolder(folderInAddress()));
search.addEventListener('input', light);
addEventListener('keydown', (event) => {
  const { key, target } = event;
  if (key === 'Escape') {
    const above = shown instanceof FolderScene && model.levels.get(state.folder)?.folder.parent;
    if (above && !search.value && part('panel').hidden) return openFolder(above.id);
    search.value = '';
    choose({});
  } else if (target === search) {
    if (key === 'Enter') visit(nextOf(model.matching(search.value) ?? [], state.selected));
  } else if (key === '/') {
    event.preventDefault();
    search.focus();
  } else if ((key === 'Enter' || key === ' ') && target instanceof SVGElement) activate(target, true);
});

showHeader(title, {
  codes: model.nodes.length,
  links: model.wires.length,
  faults: failing.length,
  cycles: model.cycles.length,
});
showLegend(model.nodes, model.wires, model.cycles.length > 0);
if (folderInAddress()) openFolder(folderInAddress());
else layOut();
