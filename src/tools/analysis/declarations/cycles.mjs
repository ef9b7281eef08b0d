// Finds the modules whose inferred types could depend on themselves.
import { moduleCodeOf } from '../../../core/seam/shared.mjs';

/** @import { Node } from '../../../core/seam/types.js' */
/** @import { Analysis } from '../project/types.js' */

/** @param {Node} node */
const moduleOf = ({ id }) => moduleCodeOf(id);

/**
 * @param {string[]} starts
 * @param {string[][]} pairs Each a step from its first module to its second.
 */
function reachedFrom(starts, pairs) {
  /** @type {Map<string, string[]>} */
  const steps = new Map();
  for (const [from, to] of pairs) if (!steps.get(from)?.push(to)) steps.set(from, [to]);
  const reached = new Set(starts);
  for (const module of reached) for (const next of steps.get(module) ?? []) reached.add(next);
  return reached;
}

/**
 * The modules that may lie on a cycle. Each cycle has a deferred link, so they lie both behind one and before one.
 * @param {Analysis} analysis
 * @param {Map<string, string[]>} aliases What is linked on this machine is only one of each alias's targets.
 */
export function modulesOnCycles({ links }, aliases) {
  const held = links.flatMap(({ holder, node, edge }) =>
    holder ? [{ pair: [moduleOf(holder), moduleOf(node)], edge }] : [],
  );
  const deferred = held.filter(({ edge }) => edge.kind !== 'eager').map(({ pair }) => pair);
  const rivals = [...aliases.values()].flatMap((targets) =>
    targets.flatMap((one) => targets.map((other) => [one, other])),
  );
  const pairs = [...held.map(({ pair }) => pair), ...rivals];
  const behind = reachedFrom(
    deferred.map(([, to]) => to),
    pairs,
  );
  const before = reachedFrom(
    deferred.map(([from]) => from),
    pairs.map(([from, to]) => [to, from]),
  );
  return [...behind].filter((module) => before.has(module));
}
