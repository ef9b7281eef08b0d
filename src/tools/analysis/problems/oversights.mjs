// Finds what links without a fault, and is still unlikely to be what was meant.
import { basename, join } from 'node:path';
import { overruledSettings, pathTo } from '../../../core/seam/linker.mjs';
import { format } from '../../../core/seam/shared.mjs';
import { CONFIG_FILES } from '../project/setup.mjs';
import { configPlace, edgePlace } from './locate.mjs';

/** @import { Node } from '../../../core/seam/types.js' */
/** @import { Analysis, Problem, SourceModule } from '../project/types.js' */

/**
 * @param {Analysis} analysis
 * @returns {Generator<Problem>}
 */
export function* duplicateSingletons(analysis) {
  /** @type {Map<string, Node>} */
  const first = new Map();
  // Two nodes of one singleton differ in their wrappers.
  const wrapped = new Set(
    [...analysis.nodes.keys()].filter(({ id }) => id.wrappers.length).map(({ id }) => id.moduleName),
  );
  for (const [node, links] of analysis.nodes) {
    if (!wrapped.has(node.id.moduleName)) continue;
    const [link] = links;
    if (node.kind !== 'factory' || !['singleton', 'scoped'].includes(node.lifetime) || analysis.guessed.has(node))
      continue;
    const unwrapped = `${format(node.id, [])} ${node.record?.url}`;
    const other = first.get(unwrapped);
    if (!other) first.set(unwrapped, node);
    else {
      const message = `'${node.code}' and '${other.code}' are two instances of one singleton`;
      yield {
        code: 'W_DUPLICATE',
        message,
        hint: 'Use the same wrappers everywhere, or wrap it in a postprocess hook',
        at: edgePlace(analysis, link.holder, link.edge),
        path: pathTo(link.edge),
        node,
      };
    }
  }
}

/**
 * Only one configuration counts, while the composition root may import another.
 * @param {Analysis} analysis
 * @returns {Generator<Problem>}
 */
export function* ignoredConfigurations({ project: { folder, configFile }, host: { files, reader } }) {
  if (!configFile) return;
  for (const path of CONFIG_FILES.map((name) => join(folder, name))) {
    // One that is compiled from the other says the same.
    if (path.replace(/ts$/, 'js') === configFile.replace(/ts$/, 'js') || !files.isFile(path)) continue;
    if (reader.read(configFile).imports.some((from) => from.path === path)) continue;
    yield {
      code: 'W_UNUSED',
      message: `This configuration is not read, as ${basename(configFile)} comes first`,
      hint: 'Keep one of them',
      at: { file: reader.read(path), start: 0, end: 0 },
    };
  }
}

/**
 * The settings that another setting keeps from taking effect.
 * @param {Analysis} analysis
 * @returns {Problem[]}
 */
export const overruled = (analysis) =>
  overruledSettings(analysis.config).map(({ code, message }) => {
    const [, what, hint] = /** @type {RegExpExecArray} */ (/^(.*?)(?:\. ([A-Z].*))?$/s.exec(message));
    return { code: 'W_UNUSED', message: what, hint, at: configPlace(analysis, code.replace(/^all:/, '')) };
  });

/**
 * The real paths of some files, and of all that they use, if only for its types or by a later `import()`.
 * @param {Analysis['host']['reader']} reader
 * @param {Set<SourceModule>} loaded
 */
function usedFiles(reader, loaded) {
  const used = new Set([...loaded].filter(({ outline }) => !outline));
  for (const file of used) {
    const soft = file.softImports.map((specifier) => reader.locate(file, specifier));
    for (const { path = '', nearby } of [...file.imports, ...soft]) {
      const target = nearby?.path ?? path;
      if (target && !target.includes('node_modules')) used.add(reader.read(target));
    }
  }
  return new Set([...used].map(({ realPath }) => realPath));
}

/**
 * @param {Analysis} analysis
 * @param {Set<SourceModule>} loaded The files that are linked or imported.
 * @returns {Generator<Problem>}
 */
export function* unreachableModules({ config, host: { files, reader }, modules, explicit, links, callSites }, loaded) {
  const suspects = explicit ? modules : modules.filter(({ name }) => !name);
  if (!suspects.length) return;
  const reached = explicit ? usedFiles(reader, loaded) : new Set([...loaded].map(({ realPath }) => realPath));
  const entries = links
    .filter(({ holder, edge }) => !holder && !callSites.has(edge))
    .map(({ edge }) => `'${edge.code}'`);
  const named = new Set(links.map(({ edge }) => edge.id.moduleName));
  for (const { name, path } of suspects) {
    if ((name && (named.has(name) || config.aliases.has(name))) || reached.has(files.realPath(path))) continue;
    const file = reader.read(path);
    const at = file.exports.get('__deps__')?.at;
    if (name) {
      const message = `'${name}' is not reached from ${entries.length > 3 ? 'the given codes' : entries.join(' or ')}`;
      yield {
        code: 'W_UNREACHABLE',
        message,
        hint: 'Declare or contribute it where it is needed, name every code that the application asks for, or delete it',
        at: { file, start: 0, end: 0 },
      };
    } else if (at) {
      yield {
        code: 'W_UNREACHABLE',
        message: 'No code can name this file',
        hint: "Keep to letters and digits, with '-' or '.' between them, in the names of its folders and its file",
        at,
      };
    }
  }
}
