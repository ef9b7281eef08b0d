// Says what the Node that runs the check cannot vouch for.
import { isTypeScript } from '../source/parse.mjs';
import { exportPlace, stubOf } from './locate.mjs';
import { startedByNode } from './without-tool.mjs';

/** @import { Analysis, Problem } from '../project/types.js' */

/**
 * A Node that strips no types loads no TypeScript, so on it a clean result promises nothing. That is said once.
 * @param {Analysis} analysis
 * @returns {Problem[]}
 */
export function unstrippedTypes(analysis) {
  if (Reflect.get(process.features, 'typescript')) return [];
  const { reader } = analysis.host;
  if (reader.loader.needsNewerNode) return [];
  const alone = startedByNode(analysis);
  for (const node of analysis.nodes.keys()) {
    const bypassed = reader.loader.mayBeBypassed || alone.has(node);
    /** @param {string | undefined} path */
    const isRefused = (path) =>
      path && isTypeScript(path) && ((bypassed && !path.endsWith('x')) || !reader.loader.transforms(path));
    const source = stubOf(analysis, node)?.source;
    const imported = source?.imports.find(({ path }) => isRefused(path));
    if (!isRefused(source?.path) && !imported) continue;
    return [
      {
        code: 'W_UNREADABLE',
        message: `Cannot tell whether the TypeScript loads: Node ${process.versions.node} does not strip types`,
        hint: 'Run the application and this check on Node 22.18 or later, or depend on a loader such as tsx and start it with that',
        at: isRefused(source?.path) ? exportPlace(analysis, node) : imported?.at,
      },
    ];
  }
  return [];
}
