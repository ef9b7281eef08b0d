// Gives each module code the type of its namespace, without bringing new files into the user's compilation.
import { dirname, join } from 'node:path';
import { quoted, relativeSpecifier } from '../base/literals.mjs';
import { listModules, ownRoots } from '../project/survey.mjs';
import { isFile, readText } from '../source/files.mjs';

/** @import { ListedModule, Sources } from '../project/types.js' */
/** @import { Compilation } from './types.js' */

/** By module of this package, the entry that declares it. Their sources are not written for a user's compiler. */
const OWN_ENTRIES = new Map([
  ['TeqFw_Di_Container', ''],
  ['TeqFw_Di_Config_NamespaceRegistry', '/node/registry/namespace'],
  ['TeqFw_Di_Node_Registry_Namespace', '/node/registry/namespace'],
  ['TeqFw_Di_Node_Registry_Package', '/node/registry/package'],
]);

/** @param {string} specifier */
const imported = (specifier) => `typeof import(${quoted(specifier)})`;

/**
 * Whether a declaration file lies beside a script.
 * @param {string} path
 * @param {{ isFile(path: string): boolean }} [files]
 */
export const isDeclared = (path, files = { isFile }) =>
  /\.[cm]?js$/.test(path) && files.isFile(path.replace(/\.([cm]?)js$/, '.d.$1ts'));

/**
 * Whether a package comes with declarations, or has them in `@types`.
 * @param {string} specifier
 * @param {string} folder Where to look first.
 * @returns {boolean}
 */
export function hasTypes(specifier, folder) {
  const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
  if (isFile(join(folder, 'node_modules/@types', name.replace(/^@(.*)\//, '$1__'), 'package.json'))) return true;
  const home = join(folder, 'node_modules', name);
  if (isFile(join(home, 'package.json'))) {
    const text = readText(join(home, 'package.json'));
    const entries = [...text.matchAll(/"([^"]+\.[cm]?js)"/g)].map(([, entry]) => entry);
    if (/"(?:types|typings)"\s*:/.test(text) || ['index.js', ...entries].some((entry) => isDeclared(join(home, entry))))
      return true;
  }
  return dirname(folder) !== folder && hasTypes(specifier, dirname(folder));
}

/** @type {WeakMap<ListedModule, { out: string, type: string }>} */
const importsByModule = new WeakMap();

/**
 * @param {Sources} sources
 * @param {ListedModule} module
 * @param {string} out
 */
function typeOfFile({ host }, module, out) {
  const { path } = module;
  let known = importsByModule.get(module);
  if (known?.out !== out) importsByModule.set(module, (known = { out, type: imported(relativeSpecifier(out, path)) }));
  const { type } = known;
  if (path.endsWith('.json')) return `{ default: ${type} }`;
  return /\.c[jt]s$/.test(path) || (/\.[jt]s$/.test(path) && host.reader.read(path).commonJs)
    ? `CommonJs<${type}>`
    : type;
}

/**
 * By module code, the type of its namespace: `any` where an import would bring new files into the compilation.
 * @param {Sources} sources
 * @param {Map<string, boolean>} platformModules By `node:` or `npm:` code, whether the project can do without it.
 * @param {{ out: string, library: string, compilation: Compilation }} target
 */
export function moduleTypes(sources, platformModules, { out, library, compilation }) {
  const { config, project, host, modules } = sources;
  const own = ownRoots(project, config);
  const foreign = listModules(
    config,
    config.roots.filter((root) => !own.includes(root)),
    host.files,
  );
  /** @type {Map<string, string[]>} */
  const types = new Map();
  for (const module of [...modules, ...foreign]) {
    const { name, path, root } = module;
    if (!name) continue;
    const entry = OWN_ENTRIES.get(name);
    const harmless = own.includes(root) ? compilation.covers(path) : !compilation.readsPackages;
    if (name.startsWith('TeqFw_Di_')) types.set(name, [entry === undefined ? 'any' : imported(library + entry)]);
    else
      types.set(name, [
        harmless || path.endsWith('.json') || isDeclared(path) ? typeOfFile(sources, module, out) : 'any',
      ]);
  }
  for (const [code, optional] of platformModules) {
    const specifier = code.replace(/^npm:/, '');
    // What one machine has installed and another has not must not change the file.
    const harmless =
      code === specifier || !compilation.readsPackages || (!optional && hasTypes(specifier, project.folder));
    types.set(code, [harmless ? imported(specifier) : 'any']);
  }
  return types;
}
