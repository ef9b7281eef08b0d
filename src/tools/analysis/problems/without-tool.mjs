// A project may have a bundler and still run some modules on Node alone. This warns of what only the tool accepts there.
import { basename, relative, resolve } from 'node:path';
import { NODE_ALONE } from '../source/loaders.mjs';
import { BUNDLER, followImports } from './imports.mjs';

/** @import { Analysis, Place, Problem } from '../project/types.js' */

const BUILT = /^(?:dist|build|out|node_modules|\.\w+)[\\/]/;

/**
 * The nodes that the package's scripts have Node load by itself.
 * @param {Analysis} analysis
 */
export function startedByNode({ project, host: { reader, files }, callSites, nodeOf }) {
  const { nodeCommands } = reader.loader;
  const words = nodeCommands.flatMap((command) => command.split(/[\s'"]+/));
  const scripts = words.filter((word) => /\.[cm]?[jt]s$/.test(word)).map((word) => resolve(project.folder, word));
  // What a build writes may be large, and has no call sites.
  const started = new Set(scripts.filter((path) => !BUILT.test(relative(project.folder, path)) && files.isFile(path)));
  for (const path of started)
    for (const from of reader.outline(path).imports)
      if (from.path && /^[.#]/.test(from.specifier)) started.add(from.path);
  /** @type {(code: string, at: Place) => boolean} */
  const isStarted = (code, { file }) =>
    basename(file.path) === 'package.json'
      ? nodeCommands.some((command) => command.replaceAll('\\', '').includes(code))
      : started.has(file.path);
  const nodes = new Set([...callSites].filter(([edge, at]) => isStarted(edge.code, at)).map(([edge]) => nodeOf(edge)));
  for (const { edges } of nodes) for (const edge of edges) nodes.add(nodeOf(edge));
  return nodes;
}

/**
 * What only the project's bundler or loader accepts, in files that Node may have to load without it.
 * @param {Analysis} analysis
 * @param {Problem[]} known What is wrong even with the tool.
 * @returns {Problem[]}
 */
export function refusedWithoutTool(analysis, known) {
  const { loader } = analysis.host.reader;
  if (!loader.transforms('.ts')) return [];
  // Node could load no module at all under a root of JSX files.
  const everywhere = loader.mayBeBypassed && !analysis.modules.some(({ root }) => root.ext.endsWith('x'));
  /** @param {Problem} problem */
  const placeOf = ({ at }) => `${at?.file.path} ${at?.start}`;
  const reported = new Set(known.map(placeOf));
  return followImports(analysis, NODE_ALONE, everywhere ? undefined : startedByNode(analysis))
    .problems.filter((problem) => problem.code.startsWith('E_') && !reported.has(placeOf(problem)))
    .map((problem) => ({
      ...problem,
      code: 'W_UNREADABLE',
      message: `Only a bundler or a loader accepts this, and ${everywhere ? 'nothing shows that one loads it' : 'a script runs it on Node alone'}. ${problem.message}`,
      hint: [
        problem.hint === BUNDLER ? 'Keep it out of what Node loads' : problem.hint,
        everywhere && "If it is always bundled, add the script that runs 'latelink manifest' or the bundler's server",
      ]
        .filter(Boolean)
        .map((sentence) => String(sentence).replace(/[^?]$/, '$&.'))
        .join(' ')
        .replace(/\.$/, ''),
    }));
}
