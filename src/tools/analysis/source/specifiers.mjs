import { createRequire, isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { nodeHost } from '../../../hosts/node/host.mjs';
import { messageOf } from '../../../core/seam/shared.mjs';

/** @import { Import } from '../base/types.js' */
/** @import { FileCache } from './file-cache.mjs' */

const EXTENSIONS = ['.mjs', '.js', '.mts', '.ts', '.jsx', '.tsx', '.cjs', '.cts', '.json'];

/**
 * The name of the package in a bare specifier.
 * @param {string} specifier
 */
export const packageOf = (specifier) => specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');

/**
 * Whether a file finds a package's folder, whatever that holds.
 * @param {string} name
 * @param {string} from
 * @param {FileCache} files
 * @returns {boolean}
 */
export const isInstalled = (name, from, files) =>
  dirname(from) !== from &&
  (files.isFile(join(dirname(from), 'node_modules', name, 'package.json')) || isInstalled(name, dirname(from), files));

/**
 * The specifier of the file that a bundler would take for one that Node does not find.
 * @param {string} specifier
 * @param {string} path
 * @param {FileCache} files
 * @returns {Pick<Import, 'nearby'>}
 */
function nearby(specifier, path, files) {
  const compiled = /\.([cm]?)js(x?)$/.exec(specifier);
  const [written, extension] = compiled ? [compiled[0], `.${compiled[1]}ts`] : [];
  const endings = [
    ...(written ? [extension, '.tsx'].map((other) => [written, `${other}`]) : []),
    ...EXTENSIONS.map((other) => ['', other]),
    ...EXTENSIONS.map((other) => ['', `${specifier.endsWith('/') ? '' : '/'}index${other}`]),
  ];
  for (const [dropped, added] of endings) {
    /** @param {string} text */
    const changed = (text) => text.slice(0, text.length - dropped.length) + added;
    if (files.isFile(changed(path))) return { nearby: { specifier: changed(specifier), path: changed(path) } };
  }
  return {};
}

/**
 * Where `import` leads on Node.
 * @param {string} specifier
 * @param {string} parent A real path.
 * @param {FileCache} files
 * @returns {Pick<Import, 'path' | 'failure' | 'nearby' | 'url'>}
 */
export function locateImported(specifier, parent, files) {
  if (isBuiltin(specifier)) return { url: specifier.replace(/^(?:node:)?/, 'node:') };
  try {
    const from = pathToFileURL(parent).href;
    const url = /^\.{0,2}\/|^\.\.?$/.test(specifier)
      ? new URL(specifier, from).href
      : nodeHost.resolveBare(specifier, from);
    if (url.startsWith('node:')) return isBuiltin(url) ? { url } : { failure: 'this Node has no such built-in' };
    if (!url.startsWith('file:')) return { url };
    const path = fileURLToPath(url);
    if (!files.isFile(path)) return { failure: 'there is no such file', ...nearby(specifier, path, files) };
    return { path };
  } catch (error) {
    return { failure: messageOf(error).replace(/ imported from [^]*/, '') };
  }
}

/**
 * Where `require` leads.
 * @param {string} specifier
 * @param {string} parent A real path.
 * @param {FileCache} files
 * @returns {Pick<Import, 'path' | 'failure' | 'nearby' | 'url'>}
 */
export function locateRequired(specifier, parent, files) {
  if (isBuiltin(specifier)) return { url: specifier.replace(/^(?:node:)?/, 'node:') };
  // Node remembers what it has resolved, and knows no unsaved file.
  const path = specifier.startsWith('.') ? join(dirname(parent), specifier) : undefined;
  const direct = path && ['', '.js', '.json'].map((extension) => path + extension).find((file) => files.isFile(file));
  try {
    const resolved = direct || createRequire(parent).resolve(specifier);
    if (files.isFile(resolved)) return { path: resolved };
  } catch (/** @type {any} */ error) {
    if (!path)
      return { failure: error.code === 'MODULE_NOT_FOUND' ? 'there is no such package or file' : messageOf(error) };
  }
  return { failure: 'there is no such file', ...(path && nearby(specifier, path, files)) };
}
