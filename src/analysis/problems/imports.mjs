import { suggest } from '../../seam/shared.mjs';
import { isOwn } from '../project/survey.mjs';
import { parseProblem } from './link-faults.mjs';
import { stubOf } from './locate.mjs';

/** @import { Node } from '../../seam/types.js' */
/** @import { Analysis, Problem, SourceModule } from '../types.js' */

/**
 * Follows the ordinary imports of the given modules, any of which would fail their loading.
 * @param {Analysis} analysis
 * @param {Node[]} nodes
 * @returns {{ problems: Problem[], reached: Set<string> }}
 */
export function followImports(analysis, nodes) {
  const {
    host: { reader },
    project,
    modules,
    explicit,
  } = analysis;
  /** @type {Map<SourceModule, Node | undefined>} Each file, with a node that cannot load without it. */
  const files = new Map();
  for (const node of nodes) {
    const source = stubOf(analysis, node)?.source;
    if (source && !files.has(source)) files.set(source, node);
  }
  for (const { name, path } of explicit ? [] : modules)
    if (name && !files.has(reader.read(path))) files.set(reader.read(path), undefined);

  /** @type {Problem[]} */
  const problems = [];
  for (const [file, node] of files) {
    if (file.error) problems.push({ ...parseProblem(file.error), node });
    for (const { specifier, at, names, path, failure } of file.imports) {
      if (failure) {
        problems.push({
          code: 'E_LOAD',
          message: `Cannot import '${specifier}': ${failure}`,
          hint: importFix(specifier),
          at,
          node,
        });
      }
      if (!path || !isOwn(project.folder, path)) continue;
      const target = reader.read(path);
      if (!files.has(target)) files.set(target, node);
      const { exports, open } = reader.namesOf(target);
      for (const wanted of open ? [] : names) {
        if (exports.has(wanted.name)) continue;
        const hint = suggest(wanted.name, [...exports.keys()]);
        problems.push({
          code: 'E_LOAD',
          message: `'${specifier}' has no export '${wanted.name}'`,
          hint,
          at: wanted.at,
          node,
        });
      }
    }
  }
  return { problems, reached: new Set([...files.keys()].map(({ path }) => path)) };
}

/** @param {string} specifier */
const importFix = (specifier) =>
  specifier.startsWith('.') ? 'Give the path of the file, with its extension' : 'Install the package, or fix its name';
