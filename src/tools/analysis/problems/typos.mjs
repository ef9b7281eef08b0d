// Finds a character or a word that was left out or mistyped, after which all still links.
import { didYouMean } from '../../../core/seam/shared.mjs';
import { isTypo } from '../linking/corrections.mjs';
import { correcting, insertion, replacement } from '../linking/fixes.mjs';
import { DESCRIPTORS } from '../source/declarations.mjs';
import { signatureOf } from '../source/facts.mjs';
import { builtFrom, configPlace, edgePlace, stubOf } from './locate.mjs';

/** @import { Node } from '../../../core/seam/types.js' */
/** @import { Analysis, Problem } from '../project/types.js' */

/**
 * `optional:` and `all:` turn a typo into a missing feature.
 * @param {Analysis} analysis
 * @returns {Generator<Problem>}
 */
export function* suspectAbsences(analysis) {
  const collections = new Set(analysis.config.contributions.map(({ collection }) => `all:${collection}`));
  for (const { holder, edge, node } of analysis.links) {
    const empty = node.kind === 'collection' && !node.edges.length;
    if (empty && node.pattern) {
      const message = `No module matches '${node.code}', so it will be []`;
      const hint = "Fix the pattern: '*' stands for a part of one name, and '**' for any folders";
      yield { code: 'W_ABSENT', message, hint, at: edgePlace(analysis, holder, edge), node };
      continue;
    }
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
 * @param {Analysis} analysis
 * @param {Iterable<Node>} own
 * @returns {Generator<Problem>}
 */
export function* unexportedDescriptors(analysis, own) {
  for (const node of own) {
    const source = stubOf(analysis, node)?.source;
    for (const [name, { at, statement, lacks }] of source?.unexported ?? []) {
      const isField = lacks === 'static';
      const needsAssignment = source?.commonJs && !isField;
      yield {
        code: 'W_UNEXPORTED',
        message: `${name} is not ${isField ? 'static' : 'exported'}, so the container does not see it`,
        hint: needsAssignment
          ? `Assign it to 'exports.${name}'`
          : `Write '${isField ? lacks : 'export const'} ${name}'`,
        fix: needsAssignment ? undefined : insertion(at, statement.start, `${lacks} `),
        at,
        node,
      };
    }
  }
}

/**
 * The descriptor that a name was meant to be, such as `__link__` for `__links__` or `__link`.
 * @param {string} name
 */
function descriptorLike(name) {
  if (!/^__|^_.*_$/.test(name) || DESCRIPTORS.some((descriptor) => descriptor === name)) return undefined;
  const padded = `__${name.replace(/^_+|_+$/g, '')}__`;
  return DESCRIPTORS.find((descriptor) => descriptor === padded || isTypo(descriptor, padded));
}

/**
 * The container passes over a name that it does not know, so a scoped object would silently become a singleton.
 * @param {Analysis} analysis
 * @param {Iterable<Node>} own
 * @returns {Generator<Problem>}
 */
export function* misspeltDescriptors(analysis, own) {
  for (const node of own) {
    const exports = stubOf(analysis, node)?.exports;
    if (!exports) continue;
    for (const name of new Set([...exports.keys(), ...(signatureOf(builtFrom(node))?.staticMembers ?? [])])) {
      const meant = descriptorLike(name);
      if (!meant) continue;
      const at = (exports.get(name) ?? exports.get(node.id.exportName ?? 'default'))?.at;
      yield { code: 'W_UNUSED', message: `The container does not read '${name}'`, hint: didYouMean(meant), at, node };
    }
  }
}
