// The hooks do not see what another thread or process imports, so this works it out from the source.
import { sep } from 'node:path';
import { listTree } from '../analysis/mentions/sources.mjs';
import { FileCache } from '../analysis/source/file-cache.mjs';
import { SourceReader } from '../analysis/source/reader.mjs';
import { ENTRY_FILE } from '../run/entry-file.mjs';
import { isInstalled, isOwnFile, isScript } from './paths.mjs';

/** @import { RootFolder } from './types.js' */

const LIBRARY = /^(?:latelink|@teqfw\/di)(?:\/|$)/;

/**
 * An entry file and all that it imports. One that uses latelink may link any module, so it gets those of the roots too.
 * @param {string} entry
 * @param {RootFolder[]} roots
 * @returns {string[]} Paths of files, and of the lists of the roots' folders.
 */
export function filesRunBy(entry, roots) {
  const cache = new FileCache();
  const reader = new SourceReader(cache);
  /** @type {Set<string>} */
  const paths = new Set();
  let hasRoots = false;

  const addRoots = () => {
    for (const { folder, ext } of hasRoots ? [] : roots) {
      const { files, folders } = listTree(folder, [folder]);
      for (const file of files) if (file.endsWith(ext)) paths.add(file);
      for (const listed of folders) paths.add(listed + sep);
    }
    hasRoots = true;
  };
  /** @type {(specifier: string, parent: string) => void} */
  const addImport = (specifier, parent) => {
    if (LIBRARY.test(specifier)) return addRoots();
    for (const path of cache.resolver.targetsOf(specifier, parent)) {
      if (!isInstalled(path) && !isOwnFile(path)) paths.add(path);
    }
  };

  if (entry === ENTRY_FILE) addRoots();
  else {
    // As in `node worker`, the extension may be left out. An argument that is no script is the child's data.
    const { path } = cache.resolver.locate(entry, entry, true);
    if (path && isScript(path)) paths.add(path);
  }
  for (const path of paths) {
    if (!isScript(path)) continue;
    const { imports, stars, softImports, realPath } = reader.read(path);
    for (const { specifier } of [...imports, ...stars]) addImport(specifier, realPath);
    for (const specifier of softImports) addImport(specifier, realPath);
  }
  return [...paths];
}
