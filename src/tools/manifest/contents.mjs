// Works out what a manifest holds: the modules to import, what each code needs at once, and what patterns match.
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Failure } from '../analysis/base/failure.mjs';
import { distinct, findProblems, isError } from '../analysis/problems/problems.mjs';
import { isLazy, modulesMatching } from '../../core/seam/linker.mjs';
import { format, moduleCodeOf } from '../../core/seam/shared.mjs';
import { idAsWritten, moduleAsWritten, reach } from './reach.mjs';

/** @import { ProjectModel } from '../analysis/model/model.mjs' */
/** @import { Role } from '../analysis/mentions/types.js' */
/** @import { Analysis, Problem } from '../analysis/project/types.js' */
/** @import { Edge, ModuleRecord } from '../../core/seam/types.js' */
/** @import { Contents, GraphEntry, ListedImport } from './types.js' */

/**
 * A package is imported by its name where that finds the same file, so that a bundler picks its own build.
 * @param {Analysis} analysis
 * @param {ModuleRecord} record
 * @param {string} out
 * @returns {ListedImport}
 */
function importOf({ host }, { moduleCode, root, url = '' }, out) {
  if (!url.startsWith('file:')) return { moduleCode, specifier: url };
  const name = moduleCode.slice('npm:'.length);
  const path = fileURLToPath(url);
  try {
    if (!root && host.resolveBare(name, pathToFileURL(out).href) === url) return { moduleCode, specifier: name, path };
  } catch {
    // The package is installed only for one of the dependencies.
  }
  return { moduleCode, path };
}

/**
 * The code as it was written, if an alias replaced it. Where the alias leads is for the running container to say.
 * @param {Analysis} analysis
 * @param {Edge} edge
 */
function beforeAlias({ config }, { code }) {
  const id = idAsWritten(config, code);
  return id && config.aliases.has(moduleCodeOf(id)) ? format(id) : undefined;
}

/**
 * What would keep a bundle from linking, or leave a module out of it. Plain imports are the bundler's to resolve, by
 * rules that are not Node's.
 * @param {Analysis} analysis
 */
export const manifestProblems = (analysis) =>
  distinct(findProblems(analysis)).filter((/** @type {Problem} */ problem) =>
    problem.code === 'E_LOAD' ? problem.path : isError(problem) || problem.code === 'W_UNREADABLE',
  );

/**
 * @param {ProjectModel} model
 * @param {string[]} codes With none, every module of the application.
 * @param {string} out The manifest's path, from which packages will be imported.
 * @returns {Promise<Contents>}
 */
export async function contentsOf(model, codes, out) {
  const { analyses, asked, mentions } = await reach(model, codes, out);
  /** @param {Role[]} roles */
  const modulesIn = (...roles) =>
    new Set(mentions.filter(({ role }) => roles.includes(role)).map(({ code }) => moduleAsWritten(model.config, code)));
  const [queried, replaceable] = [
    modulesIn('query'),
    modulesIn('aliasFrom', 'aliasTo', 'provide', 'contribution', 'mock'),
  ];
  /** @type {Map<string, ListedImport>} */
  const modules = new Map();
  /** @type {Map<string, GraphEntry>} */
  const graph = new Map();
  /** @type {Map<string, string[]>} */
  const patterns = new Map();
  /** @type {Set<string>[]} */
  const [absent, unresolved, starts] = [new Set(), new Set(), new Set()];

  /** @param {ListedImport} listed */
  const list = (listed) => {
    const known = modules.get(listed.moduleCode) ?? listed;
    if (known.path !== listed.path) {
      throw new Failure(
        `'${listed.moduleCode}' is installed in two versions, and a manifest can list only one`,
        'Install one copy: dedupe, or set "overrides"',
      );
    }
    modules.set(listed.moduleCode, listed);
  };

  // A root may also hold the program's entry and its set-up, which are no modules of it unless a code names them.
  const setUp = new Set([out, model.project.configFile]);
  /** @param {string | undefined} path */
  const isSetUp = (path) => path && (setUp.has(path) || asked.importsAny(path, setUp));

  for (const analysis of analyses) {
    for (const [node, links] of analysis.nodes) {
      const { code, record, kind } = node;
      const pattern = node.kind === 'collection' && node.pattern;
      if (pattern && !patterns.has(pattern.modules))
        patterns.set(pattern.modules, modulesMatching(model.config, pattern));
      // A built-in needs no request, a bundler would warn of it, and only the runtime knows which there are.
      if (node.id.platform === 'node' && !node.edges.length) continue;
      if (kind === 'absent' || record?.absent) {
        const missing = record ?? links[0].edge.target.record;
        const mayBe = links.some(({ edge }) => edge.optional) || queried.has(missing?.moduleCode);
        // With no root for it here, the program may yet bring one.
        if (missing?.url)
          (mayBe ? absent : node.id.platform === 'npm' ? unresolved : undefined)?.add(missing.moduleCode);
        continue;
      }
      const listed = record?.url ? importOf(analysis, record, out) : undefined;
      if (analysis.guessed.has(node) && links.every(({ holder }) => !holder) && isSetUp(listed?.path)) continue;
      if (listed) list(listed);
      if (
        replaceable.has(record?.moduleCode) ||
        links.some(({ holder, edge }) => !holder || isLazy(edge) || beforeAlias(analysis, edge))
      )
        starts.add(code);
      const needs = node.edges
        .filter((edge) => !isLazy(edge))
        .map((edge) => beforeAlias(analysis, edge) ?? analysis.nodeOf(edge).code)
        .filter((next) => !/^(?:optional|node):/.test(next));
      const isGuess = analysis !== analyses[0] && (kind === 'broken' || graph.has(code));
      if ((listed || needs.length) && !isGuess)
        graph.set(code, { module: listed?.moduleCode, needs: [...new Set(needs)] });
    }
  }
  for (const { name, path } of codes.length ? [] : model.modules) {
    if (name && !modules.has(name) && !isSetUp(path)) list({ moduleCode: name, path });
  }
  return {
    modules: [...modules.values()],
    graph: [...graph],
    patterns: [...patterns],
    absent: [...absent].filter((moduleCode) => !modules.has(moduleCode)),
    unresolved: [...unresolved].filter((moduleCode) => !modules.has(moduleCode)),
    starts: [...starts],
  };
}
