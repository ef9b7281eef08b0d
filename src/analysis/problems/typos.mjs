import { didYouMean } from '../../seam/shared.mjs';
import { signatures } from '../source/facts.mjs';
import { insertion, replacement } from './fixes.mjs';
import { configPlace, edgePlace, stubOf } from './locate.mjs';

/** @import { Node } from '../../seam/types.js' */
/** @import { Analysis, Problem } from '../types.js' */

// A character or a word that was left out or mistyped, after which all still links.

/**
 * Whether two names differ only in letter case, or in two neighbouring letters at most.
 * Absence is legal here, so the test is stricter than that of a hint.
 * @param {string} first
 * @param {string} second
 */
function isTypo(first, second) {
  let [a, b] = [first.toLowerCase(), second.toLowerCase()];
  while (a && a[0] === b[0]) [a, b] = [a.slice(1), b.slice(1)];
  while (a && a.at(-1) === b.at(-1)) [a, b] = [a.slice(0, -1), b.slice(0, -1)];
  return first !== second && (a.length + b.length <= 2 || (a.length === 2 && a === b[1] + b[0] && b.length === 2));
}

/**
 * `optional:` and `all:` turn a typo into a missing feature.
 * @param {Analysis} analysis
 * @returns {Generator<Problem>}
 */
export function* suspectAbsences(analysis) {
  const { config, modules, links } = analysis;
  const collections = config.contributions.map(({ collection }) => `all:${collection}`);
  const names = [
    ...modules.flatMap(({ name }) => name ?? []),
    ...[...config.providers.keys()].map((code) => code.replace(/__.*|\$.*/, '')),
  ];
  for (const { holder, edge, node } of links) {
    const { code, id, edges } = node;
    const empty = node.kind === 'collection' && !edges.length;
    if (!empty && node.kind !== 'absent') continue;
    const meant = (empty ? collections : names).find((name) => isTypo(id.moduleName, name));
    if (!meant) continue;
    const at = edgePlace(analysis, holder, edge);
    const message = empty
      ? `Nothing is contributed to '${code}', so it will be []`
      : `'${id.moduleName}' is absent, so '${edge.name}' will be undefined`;
    yield {
      code: 'W_ABSENT',
      message,
      hint: didYouMean(meant),
      fix: replacement(at, id.moduleName, meant),
      at,
      node,
    };
  }
}

/**
 * A contribution under a mistyped name is missed by a collection that has other members.
 * @param {Analysis} analysis
 * @returns {Generator<Problem>}
 */
export function* strayContributions(analysis) {
  const asked = analysis.links.flatMap(({ holder, node }) => (holder && node.kind === 'collection' ? [node] : []));
  for (const name of new Set(analysis.config.contributions.map(({ collection }) => collection))) {
    if (asked.some(({ code }) => code === `all:${name}`)) continue;
    const meant = asked.find(({ code, edges }) => edges.length && isTypo(code, `all:${name}`));
    if (!meant) continue;
    const [asWanted, at] = [meant.code.slice('all:'.length), configPlace(analysis, name)];
    yield {
      code: 'W_ABSENT',
      message: `No module asks for 'all:${name}'`,
      hint: didYouMean(asWanted),
      fix: replacement(at, name, asWanted),
      at,
    };
  }
}

/**
 * The namespace of a module that has nothing but a class or a factory is rarely what was wanted.
 * @param {Analysis} analysis
 * @param {Node[]} own The application's own nodes.
 * @returns {Generator<Problem>}
 */
export function* missingMarkers(analysis, own) {
  const holders = new Set(own);
  for (const { holder, edge, node } of analysis.links) {
    const { id, record } = node;
    if (!holder || (holder.record && !holders.has(holder)) || id.exportName || !record?.root || !record.namespace)
      continue;
    const names = Object.keys(record.namespace).filter((name) => !name.startsWith('__'));
    if (`${names}` !== 'default' || !signatures.has(record.namespace.default)) continue;
    if (/\.default\b|\{\s*default\s*:\s*[A-Z]\w*\s*\}/.test(stubOf(analysis, holder)?.source?.text ?? '')) continue;
    const at = edgePlace(analysis, holder, edge);
    yield {
      code: 'W_NO_MARKER',
      message: `'${edge.code}' gives the module's namespace, not a built object`,
      hint: `Write '${edge.code}$' to build it, or '${edge.code}__default' for the class or function itself`,
      fix: replacement(at, edge.code, `${edge.code}$`),
      at,
      node,
    };
  }
}

/**
 * @param {Analysis} analysis
 * @param {Node[]} own
 * @returns {Generator<Problem>}
 */
export function* unexportedDescriptors(analysis, own) {
  for (const node of own) {
    const source = stubOf(analysis, node)?.source;
    for (const [name, { at, statement }] of source?.unexported ?? []) {
      yield {
        code: 'W_UNEXPORTED',
        message: `${name} is not exported, so the container does not see it`,
        hint: source?.commonJs ? `Assign it to 'exports.${name}'` : `Write 'export const ${name}'`,
        fix: source?.commonJs ? undefined : insertion(at, statement.start, 'export '),
        at,
        node,
      };
    }
  }
}
