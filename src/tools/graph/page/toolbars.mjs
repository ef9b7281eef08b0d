// Fills the header, the legend and the switch between the views.
import { html, part } from './dom.mjs';
import { lineageOf } from './hierarchy.mjs';
import { colourOf, plural, traitsOf } from './names.mjs';
import { KINDS, swatch } from './panel.mjs';

/** @import { Kind, Level, PictureNode, Wire } from './types.js' */

/**
 * @param {string} title
 * @param {Record<'codes' | 'links' | 'faults' | 'cycles', number>} counts
 */
export function showHeader(title, { codes, links, faults, cycles }) {
  document.title = `${title} · latelink graph`;
  part('title').textContent = title;
  part('counts').textContent = `${plural(codes, 'code')} · ${plural(links, 'link')}`;
  Object.assign(part('faults'), { textContent: plural(faults, 'fault'), hidden: !faults });
  Object.assign(part('cycles'), { textContent: `↻ ${plural(cycles, 'folder cycle')}`, hidden: !cycles });
}

/**
 * Lists only what this graph holds.
 * @param {PictureNode[]} nodes
 * @param {Wire[]} wires
 * @param {boolean} hasCycles
 */
export function showLegend(nodes, wires, hasCycles) {
  const present = new Set(nodes.map(colourOf));
  part('legend').append(
    ...Object.entries(KINDS)
      .filter(([kind]) => present.has(/** @type {Kind} */ (kind)))
      .map(([kind, [label]]) => html('li', {}, swatch(kind), label)),
    html('li', {}, swatch('as-is entry'), 'entry'),
    ...[...new Set(wires.flatMap(traitsOf))].sort().map((trait) => html('li', {}, swatch(`line ${trait}`), trait)),
    ...(hasCycles ? [html('li', { class: 'among-folders' }, swatch('line cycle'), 'closes a cycle')] : []),
    html('li', {}, swatch('line needs'), 'needs'),
    html('li', {}, swatch('line needed'), 'needed by'),
  );
}

/**
 * @param {string} view The id of its button.
 * @param {boolean} canFlow
 * @param {{ level: Level, drawn: number, all: number, everyArrow: boolean }} [folders]
 */
export function showView(view, canFlow, folders) {
  for (const id of ['folders', 'flow', 'cards']) part(id).setAttribute('aria-pressed', String(id === view));
  part('flow').toggleAttribute('disabled', !canFlow);
  document.body.dataset.view = view;
  part('hint').textContent = folders
    ? 'Click a folder to open it, or a number to list its links'
    : 'Click a code to light up its links';
  if (!folders) return;
  const { level, drawn, all, everyArrow } = folders;
  part('trail').replaceChildren(
    ...lineageOf(level.folder).map(({ id, name }) => html('button', { type: 'button', 'data-folder': id }, name)),
  );
  part('omitted').hidden = drawn === all && !everyArrow;
  part('tally').textContent = everyArrow
    ? `All ${plural(all, 'arrow')}`
    : `${drawn} of ${plural(all, 'arrow')}; point at a box for all of its own`;
  part('every-arrow').textContent = everyArrow ? 'Show the main ones' : 'Show all';
}
