import { didYouMean } from '../../../core/seam/shared.mjs';
import { isTypo } from '../linking/corrections.mjs';
import { signatures } from '../source/facts.mjs';
import { correcting, insertion, replacement } from '../linking/fixes.mjs';
import { configPlace, edgePlace, stubOf } from './locate.mjs';

/** @import { Node } from '../../../core/seam/types.js' */
/** @import { Analysis, Problem } from '../project/types.js' */

// A character or a word that was left out or mistyped, after which all still links.

/**
 * `optional:` and `all:` turn a typo into a missing feature.
 * @param {Analysis} analysis
 * @returns {Generator<Problem>}
 */
export function* suspectAbsences(analysis) {
  const collections = new Set(analysis.config.contributions.map(({ collection }) => `all:${collection}`));
  for (const { holder, edge, node } of analysis.links) {
    const empty = node.kind === 'collection' && !node.edges.length;
    const name = empty ? [...collections].find((other) => isTypo(node.code, other)) : undefined;
    const correction = name ? { name, code: edge.code.replace(node.code, name) } : analysis.corrections.get(edge);
    if (!correction || (!empty && node.kind !== 'absent')) continue;
    const at = edgePlace(analysis, holder, edge);
    yield {
      code: 'W_ABSENT',
      message: empty
        ? `Nothing is contributed to '${node.code}', so it will be []`
        : `'${node.id.moduleName}' is absent, so ${edge.name ? `'${edge.name}'` : 'it'} will be undefined`,
      hint: didYouMean(correction.name),
      fix: correcting(at, edge, correction),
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
