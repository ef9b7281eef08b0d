// Compares the literal of values that a module passes to an `inScope:` link with what that scope needs.
import { didYouMean, format, nearest } from '../../../core/seam/shared.mjs';
import { doubts, isKnownObject, literals, places } from '../source/facts.mjs';
import { takenFor } from './locate.mjs';

/** @import { Edge, Node } from '../../../core/seam/types.js' */
/** @import { Analysis, Config, Place, Problem } from '../project/types.js' */

/**
 * By code, each value without which an edge's target cannot be built, with the edges from that edge down to it.
 * @param {Analysis} analysis
 * @param {Edge} first
 */
function valuesNeededBy({ nodeOf }, first) {
  /** @type {Map<string, Edge[]>} */
  const needed = new Map();
  const seen = new Set();
  const paths = [[first]];
  for (const path of paths) {
    const edge = path[path.length - 1];
    const node = nodeOf(edge);
    if (node.kind === 'scopeValue' && !edge.optional && !needed.has(node.provided)) needed.set(node.provided, path);
    if (node.lifetime === 'singleton' || seen.has(node)) continue;
    seen.add(node);
    for (const next of node.edges) if (next.kind === 'eager') paths.push([...path, next]);
  }
  return needed;
}

/**
 * The singletons for which a node is built. A scope that it opens there has no outer scope to take values from.
 * @param {Analysis} analysis
 * @param {Node} start
 */
function singletonsOwning({ nodes }, start) {
  const owners = new Set([start]);
  for (const node of owners) {
    if (node.lifetime === 'singleton' || node.lifetime === 'scoped') continue;
    for (const { holder, edge } of nodes.get(node) ?? []) if (holder && edge.kind !== 'inScope') owners.add(holder);
  }
  return [...owners].filter(({ lifetime }) => lifetime === 'singleton');
}

/**
 * The provided code that a key stands for, as a scope reads it.
 * @param {Config} config
 * @param {string} key
 */
function codeOf({ providers, parser }, key) {
  try {
    return providers.has(key) ? key : format(parser.parse(key));
  } catch {
    return key;
  }
}

/**
 * @param {Analysis} analysis
 * @param {Node} holder
 * @param {Edge} edge
 * @param {{ at: Place, first: unknown }} call
 * @returns {Generator<Problem>}
 */
function* problemsOfCall(analysis, holder, edge, { at, first: values }) {
  if (!isKnownObject(values)) return;
  const { config } = analysis;
  const allowed = [...config.providers].flatMap(([code, { fromScope }]) => (fromScope ? code : []));
  const strays = Object.keys(values).filter((key) => !allowed.includes(codeOf(config, key)));
  for (const key of strays) {
    yield {
      code: 'E_CONFIG',
      message: `'${key}' is not provided as {fromScope: true}`,
      hint: didYouMean(nearest(key, allowed)) ?? 'Provide it so in the configuration, or leave it out',
      at: places.get(values)?.get(key)?.key ?? at,
      node: holder,
    };
  }
  // A stray key may be the missing one, misspelt.
  const owners = strays.length || doubts.has(values) ? [] : singletonsOwning(analysis, holder);
  if (!owners.length) return;
  const isGuess = owners.every((owner) => analysis.guessed.has(owner));
  const given = Object.keys(values).map((key) => codeOf(config, key));
  for (const [code, edges] of valuesNeededBy(analysis, edge)) {
    if (given.includes(code)) continue;
    yield {
      code: isGuess ? 'W_NO_VALUE' : 'E_NO_VALUE',
      message: `The scope of '${edge.code}' is given no value for '${code}'`,
      hint:
        "Pass it here, or ask for it with 'optional:'" +
        (isGuess
          ? `. No module names '${owners[0].code}', so '$' is a guess; with '$$' it gets the values of its scope`
          : ''),
      at: literals.get(values) ?? at,
      path: [...(analysis.nodes.get(holder) ?? []).slice(0, 1).map((link) => link.edge), ...edges],
      node: holder,
      edges,
    };
  }
}

/**
 * @param {Analysis} analysis
 * @returns {Generator<Problem>}
 */
export function* scopeValueProblems(analysis) {
  for (const { holder, edge } of analysis.links) {
    if (edge.kind !== 'inScope' || !holder) continue;
    for (const call of takenFor(holder, edge)?.calls ?? []) yield* problemsOfCall(analysis, holder, edge, call);
  }
}
