// Lists the modules under a project's roots, and tells the project's own files from those that it installed.
import { join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse, rootFor } from '../../../core/seam/shared.mjs';
import { FileCache } from '../source/file-cache.mjs';
import { ProjectError } from '../base/failure.mjs';

/** @import { Parser, Root } from '../../../core/seam/types.js' */
/** @import { Config, ListedModule, Project } from './types.js' */

/**
 * The parts of a code, or nothing if it is malformed.
 * @param {Parser} parser
 * @param {string} code Without prefixes.
 */
export function parsed(parser, code) {
  try {
    return parser.parse(code);
  } catch {
    return undefined;
  }
}

/**
 * Whether a code can name this module, or this export of it.
 * @param {string} moduleName
 * @param {string} [exportName]
 */
export function isSpellable(moduleName, exportName) {
  const id = parsed({ parse }, exportName ? `${moduleName}__${exportName}` : moduleName);
  return id?.moduleName === moduleName && id.exportName === (exportName ?? null);
}

/**
 * Whether a file is a test, a story or a declaration. Such files lie among the modules, but are not modules.
 * @param {string[]} segments
 * @param {Root} root
 */
const isCompanion = (segments, { ext }) =>
  /\.(?:test|test-d|spec|cy|e2e|stories|story|bench|d)$/.test(segments.join('/').slice(0, -ext.length));

/** @param {Root} root */
export const folderOf = ({ base }) => (base.startsWith('file:') ? fileURLToPath(base) : undefined);

/**
 * Whether a path belongs to the project, instead of to a package that it installed.
 * @param {string} projectFolder
 * @param {string} path
 */
export function isOwn(projectFolder, path) {
  if (!path.includes('node_modules')) return true;
  const segments = relative(projectFolder, path).split(sep);
  return !(segments[0] === '..' ? path.split(sep) : segments).includes('node_modules');
}

/**
 * @param {Project} project
 * @param {Config} config
 */
export const ownRoots = ({ folder }, { roots }) => roots.filter((root) => isOwn(folder, folderOf(root) ?? folder));

/**
 * The modules under some of the roots of a configuration.
 * @param {Config} config
 * @param {Root[]} roots
 * @param {FileCache} [cache]
 * @returns {ListedModule[]}
 */
export function listModules(config, roots, cache = new FileCache()) {
  const listed = roots.flatMap((root) => {
    const folder = folderOf(root);
    const files = folder
      ? cache
          .filesUnder(folder)
          .filter((segments) => segments.join('/').endsWith(root.ext) && !isCompanion(segments, root))
      : [];
    return files.map((segments) => {
      const stem = segments.join('/').slice(0, -root.ext.length || undefined);
      const name = root.prefix.replace(/(?<=[^_])$/, '_') + stem.replaceAll('/', '_');
      const spellable = !stem.includes('_') && isSpellable(name) && rootFor(config.roots, name) === root;
      return { name: spellable ? name : undefined, path: join(String(folder), ...segments), root };
    });
  });
  // Roots may overlap, and one name is enough.
  const named = new Set(listed.filter(({ name }) => name).map(({ path }) => path));
  return listed.filter(({ name, path }) => name || !named.has(path));
}

/**
 * An empty application would pass every check, which would only hide a wrong path.
 * @param {Project} project
 * @param {Config} config
 * @param {FileCache} cache
 */
export function nothingToRead(project, config, cache) {
  const [root] = ownRoots(project, config);
  if (!root) {
    return new ProjectError(
      'The project declares no namespace of its own',
      'Add "latelink": {"namespaces": [{"prefix": "App_", "path": "./src"}]} to package.json, or call addNamespaceRoot() in latelink.config.mjs',
    );
  }
  const folder = folderOf(root);
  const other = (folder ? cache.filesUnder(folder) : [])
    .map((segments) => /\.[cm]?[jt]s$/.exec(segments.join('/'))?.[0])
    .find((ext) => ext && ext !== root.ext);
  return new ProjectError(
    `No module of '${root.prefix}' is found in ${folder ? project.show(folder) : root.base}`,
    other ? `The root takes '${root.ext}' files, and the folder holds '${other}' ones` : 'Check the path of the root',
  );
}
