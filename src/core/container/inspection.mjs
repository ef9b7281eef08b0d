// What `inspect()` shows of the graph.
import { prefixOf } from '../codes/prefixes.mjs';

/** @import { Inspection } from '../../../types.js' */
/** @import { Runtime } from '../runtime/runtime.mjs' */

/**
 * The nodes that are known so far, and the modules that failed to load, as plain data.
 * @param {Runtime} runtime
 * @returns {Inspection['nodes']}
 */
export function inspectNodes({ linker: { graph }, recipes, root }) {
  const nodes = [...graph.targets.values()].flatMap((target) => {
    const { code, key, id, record, forCaller } = target;
    const node = graph.described(target);
    if (forCaller || !(node ?? record?.fault)) return [];
    const built = Boolean((node && recipes.get(node)?.built) || root.instances.get(key)?.done);
    const deps = (node?.edges ?? []).map(
      (edge) => prefixOf(edge.kind) + ((edge.kind === 'eager' && graph.absenceAt(edge)) || edge.target).code,
    );
    return { code, url: record?.url ?? null, life: id.life, built, deps };
  });
  return nodes.sort((a, b) => (a.code < b.code ? -1 : 1));
}
