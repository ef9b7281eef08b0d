// Tells the kinds of path apart that `--watch` treats differently.
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';

const OWN_FOLDERS = ['../../', '../../../dist/'].map((folder) => fileURLToPath(new URL(folder, import.meta.url)));
const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/;

/**
 * The path of a `file:` URL. Any other has none.
 * @param {string | undefined} url
 */
export function pathOf(url) {
  try {
    return url?.startsWith('file:') ? fileURLToPath(url) : undefined;
  } catch {
    return undefined;
  }
}

/** @param {string} path Whether it belongs to an installed package, which Yarn keeps in a zip file. */
export const isInstalled = (path) => /[\\/]node_modules[\\/]|\.zip[\\/]/.test(path);

/** @param {string} path Whether it is one of latelink's own files. */
export const isOwnFile = (path) => OWN_FOLDERS.some((folder) => path.startsWith(folder));

/**
 * Whether an import from this path is a container's. To ask for a package, the host makes up a module called
 * `[latelink]` beside the one that names the package.
 * @param {string} path
 */
export const isLinker = (path) => isOwnFile(path) || /[\\/]\[latelink\][^\\/]*$/.test(path);

/** @param {string} path */
export const isScript = (path) => SCRIPT.test(path);

/** @param {string} path */
export const isImportable = (path) => isScript(path) || path.endsWith('.json');

/** @param {string} path */
export const stemOf = (path) => path.replace(SCRIPT, '').replace(/\.json$/, '');

/**
 * A folder and every folder above it, the nearest first.
 * @param {string} folder
 * @returns {string[]}
 */
export const upFrom = (folder) => [folder, ...(dirname(folder) === folder ? [] : upFrom(dirname(folder)))];
