// Finds all that a request needs, in a fixed order. It takes the place of core/plan/discovery.mjs in Node.
//
// 1. The first level is what the request asks for.
// 2. The modules of a level are loaded in the order in which they are declared.
// 3. What those modules need, and no earlier level had, is the next level.
//
// A request never waits for the turn of a module in another request. So a module may await, at its top level, a
// request for one of its siblings. Two requests that arrive at the same nodes have the same work left, and share it.
import { MAX_DEPTH, isLazy } from '../../core/seam/linker.mjs';

/** @import { Linker } from '../../core/seam/linker.mjs' */
/** @import { Edge, Node, Target } from '../../core/seam/types.js' */

/**
 * @typedef {object} Walk One request on its way through the levels.
 * @property {number} number Later requests have higher ones.
 * @property {string[]} passed The levels that it has entered, each as the keys of its nodes.
 * @property {Promise<void>} [done]
 */

/** @type {WeakMap<Linker, Map<string, Walk>>} The unfinished walks, by each level that they have entered. */
const walksOf = new WeakMap();
let walkCount = 0;

/**
 * Loads the targets, and all that they need but for lazy edges. It never rejects: faults stay on records and nodes.
 * @param {Linker} linker
 * @param {readonly Edge[]} edges
 * @param {(targets: Target[]) => Promise<void>} loadLevel
 */
export function discoverByLevels(linker, edges, loadLevel) {
  const { graph, checker } = linker;
  const walks = walksOf.get(linker) ?? new Map();
  walksOf.set(linker, walks);
  /** @type {Walk} */
  const walk = { number: ++walkCount, passed: [] };
  /** @type {Map<Target, number>} The targets met so far, each with the length of the eager chain that led to it. */
  const depths = new Map();

  /**
   * @param {Edge[]} level
   * @param {Edge} edge
   * @param {number} holderDepth
   */
  function admit(level, edge, holderDepth) {
    const depth = edge.kind === 'eager' ? holderDepth + 1 : 1;
    if (depth > MAX_DEPTH || depths.has(edge.target) || checker.isPlanned(edge)) return;
    depths.set(edge.target, depth);
    level.push(edge);
  }

  /** @param {Edge[]} level */
  async function descend(level) {
    while (level.length) {
      await loadLevel(level.map(({ target }) => target));
      const holders = level.filter((edge) => graph.nodeAt(edge)?.edges.length);
      if (!holders.length) return;
      const key = holders.map(({ target }) => target.key).join('\n');
      const other = walks.get(key);
      // Only an earlier walk is waited for, or two that enter a cycle from both ends would wait for each other.
      if (other && other.number < walk.number) return other.done;
      walks.set(key, walk);
      walk.passed.push(key);
      level = [];
      for (const holder of holders) {
        const depth = Number(depths.get(holder.target));
        for (const edge of /** @type {Node} */ (graph.nodeAt(holder)).edges)
          if (!isLazy(edge)) admit(level, edge, depth);
      }
    }
  }

  /** @type {Edge[]} */
  const first = [];
  for (const edge of edges) admit(first, edge, 0);
  return (walk.done = descend(first).finally(() => {
    for (const key of walk.passed) if (walks.get(key) === walk) walks.delete(key);
  }));
}
