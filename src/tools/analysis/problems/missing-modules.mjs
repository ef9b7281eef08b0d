// Words the advice for a code that names nothing. A correction that links, if there is one, comes before all of it.
import { basename, extname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { didYouMean, format } from '../../../core/seam/shared.mjs';
import { isInstalled, packageOf } from '../resolver/packages.mjs';
import { clashHint } from './imports.mjs';
import { stubOf } from './locate.mjs';

/** @import { Edge, Node, Root } from '../../../core/seam/types.js' */
/** @import { Analysis, Problem } from '../project/types.js' */

const ADAPTERS = /^(?:Http_Re(?:quest|sponse)|Latelink_(?:Fastify|Express))$/;

/** @param {string[]} names */
const known = (names) => `Known: ${names.slice(0, 20).join(', ') || 'none'}`;

/**
 * The advice for a code that has no marker, where it is provided with one.
 * @param {Analysis} analysis
 * @param {Edge} edge
 * @returns {Partial<Problem> | undefined}
 */
export function providedOtherwise({ config }, { id, code }) {
  const singleton = format({ ...id, exportName: id.exportName ?? 'default', composition: 'F', life: 'S' });
  if (id.composition === 'A' && config.providers.has(singleton))
    return { hint: `It is provided with a marker. Write '${code}$'`, fix: undefined };
}

/**
 * @param {Analysis} analysis
 * @param {Node} node
 * @returns {Partial<Problem>}
 */
export function missingRoot({ config }, { id: { moduleName } }) {
  if (ADAPTERS.test(moduleName))
    return { hint: "Call container.use(http) in latelink.config.mjs, with 'http' from your adapter" };
  const roots = known(config.roots.map(({ prefix }) => prefix));
  return { hint: `Install the package that declares its namespace, or add a root or a provider for it. ${roots}` };
}

/**
 * @param {Analysis} analysis
 * @param {Node} node
 * @param {string} name
 * @returns {Partial<Problem>}
 */
export function missingExport(analysis, node, name) {
  const source = stubOf(analysis, node)?.source;
  const clash = source && analysis.host.reader.namesOf(source).clashes.get(name);
  return { hint: clash ? clashHint(analysis.project, name, clash) : known(Object.keys(node.record?.namespace ?? {})) };
}

/**
 * @param {Analysis} analysis
 * @param {Edge} edge
 * @returns {string}
 */
export function packageHint({ host, project }, { code, id, from }) {
  if (id.platform === 'node') return `Node ${process.versions.node} has no such built-in`;
  const { root, url } = from?.target.record ?? {};
  const parent = url?.startsWith('file:')
    ? host.files.realPath(fileURLToPath(url))
    : join(project.folder, 'package.json');
  if (isInstalled(packageOf(id.moduleName), parent, host.files))
    return 'Name a file that the package exports, with its extension';
  if (!root?.dialect || /^(?:node|npm):|[@/-]/.test(code)) return 'Install the package, or fix its name';
  return `1.x takes each key of the parameter for a code, and '${code}' names no module. Write a code in its place`;
}

/**
 * The file that a code was spelt after, where its path has `_` in place of some of the code's folders.
 * @param {Analysis} analysis
 * @param {Root} root
 * @param {string} path The file that the code names.
 */
function underscoredFile({ modules }, root, path) {
  /** @param {string} text */
  const flattened = (text) => text.replaceAll(sep, '_');
  return modules.find((one) => !one.name && one.root === root && flattened(one.path) === flattened(path))?.path;
}

/**
 * @param {Analysis} analysis
 * @param {Edge} edge
 * @returns {Partial<Problem>}
 */
export function missingModule(analysis, edge) {
  const {
    project,
    corrections,
    host: { files },
  } = analysis;
  const { moduleCode, root, url } = edge.target.record ?? {};
  const headline = `Cannot find module '${moduleCode}'`;
  if (!url?.startsWith('file:')) return { message: headline, hint: packageHint(analysis, edge) };
  const path = fileURLToPath(url);
  const onDisk = files.spellingOnDisk(path);
  if (onDisk !== path && files.isFile(onDisk)) {
    return {
      code: 'E_CASE',
      message: `'${moduleCode}' names ${project.show(path)}, but the file is ${project.show(onDisk)}`,
      hint: [didYouMean(corrections.get(edge)?.name), 'Letter case matters on Linux and on web servers']
        .filter(Boolean)
        .join(' '),
    };
  }
  const ext = root?.ext ?? extname(path);
  const sibling = ['.mjs', '.js', '.ts', '.mts', '.cjs', '.cts', '.jsx', '.tsx', '.json']
    .map((other) => path.slice(0, -ext.length) + other)
    .find((other) => files.isFile(other));
  const message = `${headline} at ${project.show(path)}`;
  const underscored = root && underscoredFile(analysis, root, path);
  if (underscored) {
    const hint = `There is ${project.show(underscored)}, but each '_' in a code stands for a folder. Write '-' for it, in the path and in the code`;
    return { message, hint, fix: undefined };
  }
  if (sibling)
    return { message, hint: `There is ${basename(sibling)}, but the root takes '${ext}' files`, fix: undefined };
  return {
    message,
    hint:
      didYouMean(corrections.get(edge)?.name) ??
      `Create ${project.show(path)}, or provide the code in latelink.config.mjs`,
  };
}
