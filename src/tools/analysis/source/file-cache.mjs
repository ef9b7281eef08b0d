// The files of a project as the analysis sees them, and the resolver that reads them.
import { readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Resolver } from '../resolver/resolver.mjs';
import { isFile, readText, statOf } from './files.mjs';

/** @typedef {{ kind: 'file' | 'folder', real: string }} Entry What a name in a folder leads to, through any link. */

/**
 * @param {string} path
 * @returns {Entry | undefined}
 */
function entryOnDisk(path) {
  const stats = statOf(path);
  if (!stats?.isFile() && !stats?.isDirectory()) return undefined;
  try {
    return { kind: stats.isFile() ? 'file' : 'folder', real: realpathSync(path) };
  } catch {
    return undefined;
  }
}

/** The disk with an editor's unsaved text laid over it. Each folder is listed once, until a change is announced. */
export class FileCache {
  /** @type {Map<string, string>} By real path. */
  #unsaved = new Map();
  /** @type {Map<string, Map<string, Entry>>} */
  #folders = new Map();
  /** Tells where a specifier leads among these files. It is replaced when what it remembers may have changed. */
  resolver = new Resolver(this);

  /** @type {(path: string, isForCompiler?: boolean) => string} */
  text(path, isForCompiler) {
    return this.#unsaved.get(this.realPath(path)) ?? readText(path, isForCompiler);
  }

  /** @param {string} path */
  isFile(path) {
    const entry = this.#entry(path);
    // A folder may refuse to be listed, and the file system may ignore letter case.
    return entry ? entry.kind === 'file' : isFile(path);
  }

  /**
   * Where a path leads after every symbolic link. It need not exist.
   * @param {string} path
   * @returns {string}
   */
  realPath(path) {
    if (dirname(path) === path) return path;
    return (this.#entry(path) ?? entryOnDisk(path))?.real ?? join(this.realPath(dirname(path)), basename(path));
  }

  /**
   * The path as its folders list it, letter case aside. Asking the file system would hide on macOS what fails on Linux.
   * @param {string} path
   * @returns {string}
   */
  spellingOnDisk(path) {
    if (dirname(path) === path || path === process.cwd()) return path;
    const folder = this.spellingOnDisk(dirname(path));
    const name = basename(path);
    const entries = this.entriesOf(folder);
    if (entries.has(name) && folder === dirname(path)) return path;
    const listed = entries.has(name)
      ? name
      : [...entries.keys()].find((one) => one.toLowerCase() === name.toLowerCase());
    // Windows lists no short names.
    return join(folder, listed ?? name);
  }

  /**
   * The files under a folder, each as its path segments, in the same order on every machine.
   * @param {string} folder
   * @param {string[]} [above] The real paths of the folders around it, to which a symbolic link may lead back.
   * @returns {string[][]}
   */
  filesUnder(folder, above = [this.realPath(folder)]) {
    return [...this.entriesOf(folder)]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .flatMap(([name, { kind, real }]) => {
        if (name.startsWith('.') || name === 'node_modules' || above.includes(real)) return [];
        if (kind === 'file') return [[name]];
        return this.filesUnder(join(folder, name), [...above, real]).map((rest) => [name, ...rest]);
      });
  }

  /**
   * Empty where there is no such folder.
   * @param {string} folder
   */
  entriesOf(folder) {
    let entries = this.#folders.get(folder);
    if (!entries) this.#folders.set(folder, (entries = this.#list(folder)));
    return entries;
  }

  /**
   * @param {string} path
   * @param {string | undefined} text Without one, the disk counts again.
   */
  setText(path, text) {
    if (text === undefined) this.#unsaved.delete(this.realPath(path));
    else this.#unsaved.set(this.realPath(path), text.replace(/^\uFEFF/, ''));
  }

  /**
   * Looks at a path again.
   * @param {string} path
   * @returns {boolean} Whether imports may now lead elsewhere: files came or went, or the resolver's settings changed.
   * If not, at most the text of this one changed.
   */
  refresh(path) {
    const before = this.#folders.get(dirname(path))?.get(basename(path));
    const after = before && (this.#unsaved.has(before.real) ? before : entryOnDisk(path));
    const isSameFile = before?.kind === 'file' && after?.kind === 'file' && after.real === before.real;
    if (isSameFile && basename(path) !== 'package.json' && !this.resolver.tsconfigs.read.has(path)) return false;
    this.#folders.clear();
    this.resolver = new Resolver(this);
    return true;
  }

  /** @param {string} path */
  #entry(path) {
    return this.entriesOf(dirname(path)).get(basename(path));
  }

  /** @param {string} folder */
  #list(folder) {
    /** @type {Map<string, Entry>} */
    const entries = new Map();
    const real = entryOnDisk(folder)?.real ?? this.realPath(folder);
    try {
      for (const found of readdirSync(folder, { withFileTypes: true })) {
        const path = join(real, found.name);
        const kind = found.isFile() ? 'file' : found.isDirectory() && 'folder';
        const entry = kind ? /** @type {Entry} */ ({ kind, real: path }) : entryOnDisk(path);
        if (entry) entries.set(found.name, entry);
      }
    } catch {
      // It may still hold unsaved files.
    }
    for (const file of this.#unsaved.keys()) {
      for (let path = file; dirname(path) !== path; path = dirname(path)) {
        if (dirname(path) === real && !entries.has(basename(path)))
          entries.set(basename(path), { kind: path === file ? 'file' : 'folder', real: path });
      }
    }
    return entries;
  }
}
