import { html, part } from './dom.mjs';
import { hasError } from './drawing.mjs';

/** @import { Kind, PictureNode } from '../../internal.js' */
/** @import { Wire } from './layout.mjs' */

/** @type {Record<Kind, [label: string, meaning: string]>} */
const KINDS = {
  singleton: ['singleton $', 'Built once per container'],
  scoped: ['scoped $', 'One per scope'],
  transient: ['transient $$', 'Built anew for each injection'],
  unowned: ['caller-owned $$$', 'Built anew, and never disposed by the container'],
  'as-is': ['as it is', 'Injected as it is'],
  collection: ['collection', 'An array of all that is contributed'],
  absent: ['absent', 'Optional and absent, so undefined'],
  broken: ['fault', 'Cannot be linked'],
};

const ORIGINS = { module: '', config: 'From the configuration', node: 'Built into Node', npm: 'From a package' };

/** @param {string} classes */
const swatch = (classes) => html('span', { class: `swatch ${classes}` });

/** @param {PictureNode} node */
const colourOf = (node) => (hasError(node) ? 'broken' : node.kind);

/**
 * Lists only what this graph holds.
 * @param {PictureNode[]} nodes
 * @param {Wire[]} wires
 */
export function showLegend(nodes, wires) {
  const present = new Set(nodes.map(colourOf));
  const traits = /** @type {const} */ (['lazy', 'optional']).filter((trait) => wires.some((wire) => wire[trait]));
  part('legend').append(
    ...Object.entries(KINDS)
      .filter(([kind]) => present.has(/** @type {Kind} */ (kind)))
      .map(([kind, [label]]) => html('li', {}, swatch(kind), label)),
    html('li', {}, swatch('as-is entry'), 'entry'),
    ...traits.map((trait) => html('li', {}, swatch(`line ${trait}`), trait)),
    html('li', {}, swatch('line needs'), 'what the selection needs'),
    html('li', {}, swatch('line needed'), 'who needs it'),
  );
}

/**
 * @typedef {object} Side One direction from the selected node.
 * @property {{ node: PictureNode, wire: Wire }[]} direct
 * @property {Set<string>} reached The node itself, and all that lies that way.
 */

/**
 * @param {string} heading
 * @param {string} role
 * @param {Side} side
 */
function section(heading, role, { direct, reached }) {
  const count = direct.length
    ? `${new Set(direct.map(({ node }) => node)).size} directly, ${reached.size - 1} in all`
    : 'nothing';
  const list = html('ul');
  for (const {
    node,
    wire: { name, lazy, optional },
  } of direct) {
    const note = [!/^\d+$/.test(name) && name, lazy && 'lazy', optional && 'optional'].filter(Boolean).join(', ');
    list.append(
      html(
        'li',
        {},
        html(
          'button',
          { type: 'button', 'data-id': node.id },
          swatch(colourOf(node)),
          node.code,
          html('small', {}, note),
        ),
      ),
    );
  }
  return [html('h3', { class: role }, heading, html('small', {}, count)), list];
}

/**
 * @param {PictureNode} node
 * @param {Side} needs
 * @param {Side} needed
 * @param {boolean} isolated
 */
export function showPanel(node, needs, needed, isolated) {
  part('panel').replaceChildren(
    html('button', { type: 'button', id: 'close', class: 'close', 'aria-label': 'Close' }, '×'),
    html('h2', {}, node.code),
    html('p', {}, swatch(node.kind), KINDS[node.kind][1]),
    html('p', {}, node.file ?? ORIGINS[node.origin]),
    ...node.problems.map(({ severity, code, message }) =>
      html('p', { class: `problem ${severity}` }, html('b', {}, code), ` ${message}`),
    ),
    html('button', { type: 'button', id: 'isolate', 'aria-pressed': String(isolated) }, 'Hide the unrelated'),
    ...section('Needs', 'needs', needs),
    ...section('Needed by', 'needed', needed),
  );
}
