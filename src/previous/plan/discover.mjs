import { ignore } from '../../modules/values.mjs';
import { MAX_DEPTH } from './plan.mjs';

/** @import { Config } from '../internal.js' */
/** @import { Loader } from '../load/loader.mjs' */
/** @import { Graph } from './graph.mjs' */
/** @import { Node } from './node.mjs' */

/**
 * Loads all that `starts` eagerly need, each module as soon as one that names it has arrived.
 * It never rejects: faults stay on records and nodes, so that the order of arrival decides nothing.
 * @param {Graph} graph
 * @param {Loader} loader
 * @param {Node[]} starts
 * @returns {Promise<void>}
 */
export const discover = (graph, loader, starts) =>
  new Promise((resolve) => {
    /** @type {Map<Node, number>} */
    const depths = new Map(starts.map((start) => [start, 1]));
    let loading = 0;

    /** @param {Node[]} queue */
    const spread = (queue, tried = false) => {
      for (const node of queue) {
        const depth = Number(depths.get(node));
        const { record } = node;
        if (node.planned || node.fault || depth > MAX_DEPTH) continue;
        if (!node.edges && (!record || record.namespace)) graph.describe(node);
        else if (!node.edges && record && !tried) {
          loading++;
          loader.load(record, node.code).then(() => {
            loading--;
            spread([node], !record.namespace);
          });
        }
        for (const { node: next } of node.edges ?? []) {
          if (depths.has(next)) continue;
          depths.set(next, depth + 1);
          queue.push(next);
        }
      }
      if (!loading) resolve();
    };
    spread([...depths.keys()]);
  });

/**
 * Requests at once what the manifests expect `starts` to need. Nothing is linked from this, so a stale one only wastes requests.
 * @param {Config} config
 * @param {Graph} graph
 * @param {Node[]} starts
 */
export function preload({ manifests, host, aliases }, { nodes, substitutes }, starts) {
  for (const { graph: expected, modules } of manifests) {
    const codes = new Set(starts.map(({ code }) => code));
    for (const code of codes) {
      const { module = '', needs = [] } = expected[code] ?? {};
      const replaced = module
        ? substitutes.get(code) || substitutes.get(module) || aliases.has(module)
        : substitutes.mocks.has(code);
      if (replaced || nodes.get(code)?.planned) continue;
      if (modules[module]) host.importModule(module, modules[module]).catch(ignore);
      for (const next of needs) codes.add(next);
    }
  }
}
