// Reads the folders of a root: to list its modules for a pattern, and to explain one that is missing.
import { isUrl, nearest, segmentsIn } from '../../core/seam/shared.mjs';
import { resolveBare } from './resolve.mjs';

/** @import { Host, Root } from '../../core/seam/types.js' */

const { readdirSync, realpathSync, statSync } = process.getBuiltinModule('node:fs');
const { join } = process.getBuiltinModule('node:path');
const { URL, fileURLToPath } = process.getBuiltinModule('node:url');

/** A name of a file or a folder that a code can spell as one segment. */
const SEGMENT = /^[a-z\d]+(?:(?:-|\.(?!\.))+[a-z\d]+)*$/i;

/** @type {NonNullable<Host['listModules']>} */
export function listModules(root, enters) {
  const top = folderOf(root);
  if (!top || !attempt(() => statSync(top))?.isDirectory()) return undefined;
  /** @type {(path: string[], above: string[]) => string[][]} */
  const pathsUnder = (path, above) => {
    const folder = realpathSync(join(top, ...path));
    // A symbolic link may lead back to a folder above it.
    if (above.includes(folder)) return [];
    const { modules, folders } = contentsOf(folder, root.ext);
    const entered = folders.map((name) => [...path, name]).filter((next) => enters(next));
    return [
      ...modules.map((name) => [...path, name]),
      ...entered.flatMap((next) => pathsUnder(next, [...above, folder])),
    ];
  };
  return pathsUnder([], []);
}

/**
 * Walks down from the root, taking the closest entry of each folder.
 * @type {NonNullable<Host['suggestModule']>}
 */
export function suggestModule(root, moduleName) {
  const top = folderOf(root);
  if (!top) return undefined;
  const segments = segmentsIn(root, moduleName);
  /** @type {string[]} */
  const found = [];
  for (const [index, segment] of segments.entries()) {
    const names = namesForHint(join(top, ...found), root.ext, index < segments.length - 1 ? 'folders' : 'modules');
    const closest = names.includes(segment) ? segment : nearest(segment, names);
    if (!closest) return undefined;
    found.push(closest);
  }
  const suggestion = moduleName.slice(0, -segments.join('_').length) + found.join('_');
  return suggestion === moduleName ? undefined : suggestion;
}

/**
 * A code cannot name a file with `_` in its path, since each `_` stands for a folder. Users try it all the same.
 * @type {NonNullable<Host['hintFor']>}
 */
export function hintAtUnderscore({ root, moduleCode }, error) {
  if (!root?.base || !/NOT_FOUND|ENOENT/.test(error?.code)) return undefined;
  const name = segmentsIn(root, moduleCode).join('_');
  try {
    const paths = listModules(root, (folders) => name.startsWith(`${folders.join('_')}_`));
    const path = paths?.find((found) => found.join('_') === name)?.join('/');
    if (!path?.includes('_')) return undefined;
    const [file, renamed] = [path, path.replaceAll('_', '-')].map((stem) => stem + root.ext);
    return `No code can name ${file}, because '_' separates folders. Rename it to ${renamed}`;
  } catch {
    return undefined;
  }
}

/**
 * A folder that cannot be read only costs the hint.
 * @param {string} folder
 * @param {string} ext
 * @param {'modules' | 'folders'} kind
 */
function namesForHint(folder, ext, kind) {
  try {
    return contentsOf(folder, ext)[kind].filter((name) => SEGMENT.test(name));
  } catch {
    return [];
  }
}

/**
 * The path of a root's folder, if it is on this disk. Node resolves only files, so for a root inside a package it is
 * asked where a module of that root would be.
 * @param {Root} root
 */
function folderOf({ base, ext, from }) {
  try {
    return fileURLToPath(isUrl(base) ? base : new URL('./', resolveBare(`${base}Module${ext}`, from)));
  } catch {
    return undefined;
  }
}

/**
 * The modules in a folder, without their extension, and its subfolders.
 * @param {string} folder
 * @param {string} ext
 */
function contentsOf(folder, ext) {
  /** @type {{ modules: string[], folders: string[] }} */
  const contents = { modules: [], folders: [] };
  for (const entry of attempt(() => readdirSync(folder, { withFileTypes: true })) ?? []) {
    const { name } = entry;
    const kind = entry.isSymbolicLink() ? attempt(() => statSync(join(folder, name))) : entry;
    if (kind?.isDirectory()) contents.folders.push(name);
    else if (kind?.isFile() && name.endsWith(ext)) contents.modules.push(name.slice(0, name.length - ext.length));
  }
  return contents;
}

/**
 * Gives nothing for a path that leads nowhere. Any other failure is thrown, or a pattern would silently lose members.
 * @template Result
 * @param {() => Result} read
 */
function attempt(read) {
  try {
    return read();
  } catch (/** @type {any} */ error) {
    if (!['ENOENT', 'ENOTDIR', 'ELOOP'].includes(error.code)) throw error;
  }
}
