import { fileURLToPath, pathToFileURL } from 'node:url';
import { analyse } from '../../analysis/project/analyse.mjs';
import { distinct, findProblems, isError } from '../../analysis/problems/problems.mjs';
import { problemsAsText, tally } from '../report.mjs';
import { Failure, UsageError } from '../failure.mjs';
import { byKey, generate, quoted, realTarget, relativeSpecifier } from '../output.mjs';
import { enterProject } from '../project.mjs';
import { paintFor } from '../terminal.mjs';

/** @import { ModuleRecord } from '../../seam/types.js' */
/** @import { Analysis, Call } from '../internal.js' */

const VERSION = 1;

/**
 * What the manifest imports for a module: the name of a package where that finds the same file, so that a bundler picks its own build.
 * @param {Analysis} analysis
 * @param {ModuleRecord} record
 * @param {string} out
 */
function specifierOf({ host }, { moduleCode, root, url = '' }, out) {
  if (!url.startsWith('file:')) return url;
  const name = moduleCode.slice('npm:'.length);
  try {
    if (!root && host.resolveBare(name, pathToFileURL(out).href) === url) return name;
  } catch {
    // The package is installed only for one of the dependencies.
  }
  // A specifier is a URL. Bundlers decode none, so only what would change its meaning is encoded.
  return relativeSpecifier(out, fileURLToPath(url)).replace(/[%#?]/g, encodeURIComponent);
}

/**
 * @param {Analysis} analysis
 * @param {string} out
 */
function render(analysis, out) {
  /** @type {Map<string, Set<string>>} */
  const imports = new Map();
  /** @type {Map<string, string>} */
  const graph = new Map();
  for (const { code, record, edges } of analysis.nodes.keys()) {
    if (code.startsWith('optional:')) continue;
    // A built-in needs no request, and a bundler would warn of it.
    const listed = record?.url && !record.url.startsWith('node:') ? record : undefined;
    if (listed)
      imports.set(
        listed.moduleCode,
        (imports.get(listed.moduleCode) ?? new Set()).add(specifierOf(analysis, listed, out)),
      );
    const needs = new Set(
      edges
        .filter(({ kind }) => kind === 'eager')
        .map((edge) => analysis.nodeOf(edge).code)
        .filter((next) => !/^(?:optional|node):/.test(next)),
    );
    if (listed || needs.size) {
      graph.set(
        code,
        `{ ${listed ? `module: ${quoted(listed.moduleCode)}, ` : ''}needs: [${[...needs].map(quoted).join(', ')}] }`,
      );
    }
  }
  const modules = [...imports].sort(byKey).map(([moduleCode, [specifier, other]]) => {
    if (other) {
      throw new Failure(
        `'${moduleCode}' is installed in two versions, and a manifest can list only one`,
        'Install one copy: dedupe, or set "overrides"',
      );
    }
    return `    ${quoted(moduleCode)}: () => import(${quoted(specifier)}),\n`;
  });
  const codes = [...graph].sort(byKey).map(([code, entry]) => `    ${quoted(code)}: ${entry},\n`);
  return `export default {\n  version: ${VERSION},\n  modules: {\n${modules.join('')}  },\n  graph: {\n${codes.join('')}  },\n};\n`;
}

/** @param {Call} call */
export default async function manifest({ codes, flags }) {
  if (!flags.out) throw new UsageError("'manifest' needs '--out FILE'");
  const path = realTarget(flags.out);
  const project = enterProject();
  const analysis = await analyse(project, codes);
  // What cannot be read is missing from the manifest, and so from a bundle.
  const problems = distinct(findProblems(analysis)).filter(
    (problem) => isError(problem) || problem.code === 'W_UNREADABLE',
  );
  process.stderr.write(problemsAsText(problems, project.show, paintFor(process.stderr)));
  if (problems.some(isError)) throw new Failure(`No manifest was written: ${tally(problems)}`);
  generate(project, { command: 'manifest', path, body: render(analysis, path), checkOnly: flags.check });
  return 0;
}
