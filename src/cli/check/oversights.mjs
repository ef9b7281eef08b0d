import { realpathSync } from 'node:fs';
import { format } from '../../code/format.mjs';
import { didYouMean } from '../../nearest.mjs';
import { SCOPED } from '../../plan/node.mjs';
import { edgePlace } from './locate.mjs';

/** @import { Node } from '../../plan/node.mjs' */
/** @import { Analysis, Problem } from '../internal.js' */

// What links without a fault, and is still unlikely to be what was meant.

/**
 * @param {Analysis} analysis
 * @returns {Generator<Problem>}
 */
export function* duplicateSingletons(analysis) {
  /** @type {Map<string, Node>} */
  const first = new Map();
  for (const [node, [{ holder, edge, trail }]] of analysis.nodes) {
    if (!node.factory || node.lifetime > SCOPED || analysis.guessed.has(node)) continue;
    const bare = `${format(node.id, [])} ${node.record?.url}`;
    const other = first.get(bare);
    if (!other) first.set(bare, node);
    else {
      const message = `'${node.code}' and '${other.code}' are two instances of one singleton`;
      yield {
        code: 'W_DUPLICATE',
        message,
        hint: 'Use the same wrappers everywhere, or wrap it in a postprocess hook',
        at: edgePlace(analysis, holder, edge),
        trail,
        node,
      };
    }
  }
}

/**
 * Whether two names differ only in letter case, or in two neighbouring letters at most.
 * Absence is legal here, so the test is stricter than that of a hint.
 * @param {string} first
 * @param {string} second
 */
function isSlip(first, second) {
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
  const names = [...modules.flatMap(({ name }) => name ?? []), ...[...config.providers.keys()].map((code) => code.replace(/__.*|\$.*/, ''))];
  for (const { holder, edge } of links) {
    const { code, id, edges } = edge.node;
    const empty = code.startsWith('all:') && edges?.length === 0;
    if (!empty && !code.startsWith('optional:')) continue;
    const meant = (empty ? collections : names).find((name) => isSlip(id.moduleName, name));
    if (!meant) continue;
    const message = empty
      ? `Nothing is contributed to '${code}', so it will be []`
      : `'${id.moduleName}' is absent, so '${edge.name}' will be undefined`;
    yield { code: 'W_ABSENT', message, hint: didYouMean(meant), at: edgePlace(analysis, holder, edge), node: edge.node };
  }
}

/**
 * @param {Analysis} analysis
 * @param {Set<string>} reached The files that are linked or imported.
 * @returns {Generator<Problem>}
 */
export function* unreachableModules({ config, host: { reader }, modules, explicit, links }, reached) {
  const entries = links.filter(({ holder }) => !holder).map(({ edge }) => `'${edge.code}'`);
  const named = new Set(links.map(({ edge }) => edge.id.moduleName));
  for (const { name, path } of modules) {
    if (reached.has(path) || (name && (!explicit || named.has(name) || config.aliases.has(name))) || reached.has(realpathSync(path))) continue;
    const file = reader.read(path);
    const at = file.exports.get('__deps__')?.at;
    if (name) {
      const message = `'${name}' is not reached from ${entries.length > 3 ? 'the given codes' : entries.join(' or ')}`;
      yield {
        code: 'W_UNREACHABLE',
        message,
        hint: 'Delete it, or name every code that the application asks for',
        at: { file, start: 0, end: 0 },
      };
    } else if (at) {
      yield {
        code: 'W_UNREACHABLE',
        message: 'No code can name this file',
        hint: 'Keep to letters and digits in the names of its folders and its file',
        at,
      };
    }
  }
}
