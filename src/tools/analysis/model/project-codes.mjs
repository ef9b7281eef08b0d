// The codes of a whole project and the files that they lead to, for `rename` and the editor.
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { locateIn, memberAt, parse, rootFor, segmentsIn } from '../../../core/seam/shared.mjs';
import { CONFIG_FILES } from '../project/setup.mjs';
import { folderOf, ownRoots } from '../project/survey.mjs';
import { findMentions } from '../mentions/find.mjs';
import { readMention } from '../mentions/reading.mjs';
import { isSource, listTree } from '../mentions/sources.mjs';
import { moduleNameIn, vocabularyOf } from '../mentions/vocabulary.mjs';
import { statOf } from '../source/files.mjs';

/** @import { Root } from '../../../core/seam/types.js' */
/** @import { ProjectModel } from './model.mjs' */
/** @import { SourceText } from '../project/types.js' */
/** @import { Findings, Pattern, Reading } from '../mentions/types.js' */

/** The files that may declare a project's namespaces. */
export const SETUP_FILES = [...CONFIG_FILES, 'package.json', 'teqfw.json'];

/** @type {(path: string, folder: string) => boolean} Whether it is that folder, or lies in it. */
export function isWithin(path, folder) {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** @param {string} path It changes whenever the file does. */
function stampOf(path) {
  const stats = statOf(path);
  return stats && stats.ctimeMs + stats.mtimeMs + stats.size;
}

/** A file is read and parsed when it is first needed. */
export class ProjectCodes {
  /** @type {Set<string> | undefined} */
  #paths;
  /** @type {ReturnType<typeof listTree> | undefined} */
  #tree;
  /** @type {Map<string, number | undefined>} Those that the files had on the disk when they were read. */
  #stamps = new Map();
  /** @type {Set<string>} */
  #unsaved = new Set();
  /** @type {Map<string, SourceText>} */
  #files = new Map();
  /** @type {WeakMap<SourceText, Findings & { readings: Reading[] }>} */
  #findings = new WeakMap();

  /** @param {ProjectModel} model */
  constructor(model) {
    this.model = model;
    this.config = model.config;
    this.vocabulary = vocabularyOf(model.config);
    /** @type {Map<Root, string>} The application's own roots, with their real folders. */
    this.roots = new Map();
    for (const root of ownRoots(model.project, model.config)) {
      const folder = folderOf(root);
      if (folder) this.roots.set(root, model.files.realPath(join(folder, '.').replace(/(?<=.)[\\/]$/, '')));
    }
  }

  /** All of the project's own files, sources or not. */
  get tree() {
    return (this.#tree ??= listTree(this.model.project.folder, this.roots.values()));
  }

  /** Looks at the disk again, and gives the files that came, went or changed without `fileChanged` being told. */
  unnoticedChanges() {
    const before = this.#tree?.files;
    this.#tree = undefined;
    const changed = [...this.#stamps].flatMap(([path, stamp]) => (stampOf(path) === stamp ? [] : path));
    const now = this.tree.files;
    if (!before || (before.length === now.length && before.every((path, index) => path === now[index]))) return changed;
    const [had, has] = [new Set(before), new Set(now)];
    return [...changed, ...now.filter((path) => !had.has(path)), ...before.filter((path) => !has.has(path))];
  }

  /** The real paths of its sources. */
  get paths() {
    const { files } = this.model;
    return (this.#paths ??= new Set(
      [...this.tree.files, ...this.#unsaved].filter(isSource).map((path) => files.realPath(path)),
    ));
  }

  /** @type {(path: string, text: string | undefined) => void} */
  setText(path, text) {
    if (text === undefined) this.#unsaved.delete(path);
    else this.#unsaved.add(path);
    this.model.setText(path, text);
    this.#forget(path);
  }

  /** @param {string} path Whether its text comes from the editor, and not from the disk. */
  isOpen(path) {
    return this.#unsaved.has(path);
  }

  /** @param {string} path A file or a folder. */
  fileChanged(path) {
    this.model.fileChanged(path);
    this.#forget(path);
  }

  /** @param {string} path */
  #forget(path) {
    this.#files.delete(path);
    this.#stamps.delete(path);
    if (this.#paths?.has(path) && this.model.files.isFile(path)) return;
    this.#paths = this.#tree = undefined;
    for (const known of [this.#files, this.#stamps])
      for (const inside of known.keys()) if (inside.startsWith(path + sep)) known.delete(inside);
  }

  /**
   * @param {string} path
   * @returns {SourceText & { failure?: unknown }} It is empty where it cannot be read.
   */
  file(path) {
    let file = this.#files.get(path);
    if (file) return file;
    if (!this.#unsaved.has(path)) this.#stamps.set(path, stampOf(path));
    try {
      file = { path, text: this.model.files.text(path) };
    } catch (failure) {
      return { path, text: '', failure };
    }
    this.#files.set(path, file);
    return file;
  }

  /** @param {string[]} words The sources that hold any of them. */
  filesWith(words) {
    return [...this.paths]
      .map((path) => this.file(path))
      .filter(({ text }) => words.some((word) => text.includes(word)));
  }

  /** @param {SourceText} file */
  findingsIn(file) {
    let findings = this.#findings.get(file);
    if (!findings) {
      const found = findMentions(file, this.vocabulary);
      const readings = found.mentions.flatMap((mention) => readMention(this.config, mention) ?? []);
      this.#findings.set(file, (findings = { ...found, readings }));
    }
    return findings;
  }

  /** @param {string} path With its folder's links followed, but not its own: that is what moves when it is renamed. */
  entryAt(path) {
    return join(this.model.files.realPath(dirname(path)), basename(path));
  }

  /** @param {string} moduleName Where its file is, or would be. */
  pathOf(moduleName) {
    const root = rootFor(this.config.roots, moduleName);
    try {
      return root && this.entryAt(fileURLToPath(locateIn(root, moduleName)));
    } catch {
      return undefined;
    }
  }

  /**
   * The names by which the application's roots spell a path.
   * @param {string} path
   * @param {Root} [preferred] Roots may overlap, and its name comes first.
   */
  namesAt(path, preferred) {
    return [...this.roots]
      .sort(([a], [b]) => Number(b === preferred) - Number(a === preferred))
      .map(([{ prefix, ext }, folder]) => {
        const way = relative(folder, path);
        return prefix.replace(/(?<=[^_])$/, '_') + way.slice(0, way.length - ext.length).replaceAll(sep, '_');
      })
      .filter((name) => this.isModuleName(name) && this.pathOf(name) === path);
  }

  /** @param {string} name Whether it is that and no more, in each grammar in which it may be written. */
  isModuleName(name) {
    try {
      const parsers = [{ parse }, rootFor(this.config.roots, name)?.dialect ?? []].flat();
      return parsers.map((parser) => parser.parse(name)).every((id) => id.platform === 'teq' && id.moduleName === name);
    } catch {
      return false;
    }
  }

  /** @type {(pattern: Pattern, moduleName: string) => boolean} Whether a module of that name would be a member. */
  matches(pattern, moduleName) {
    const root = rootFor(this.config.roots, moduleName);
    return Boolean(root && memberAt(pattern, root, segmentsIn(root, moduleName)));
  }

  /** @param {string} moduleName Whether the configuration gives it a meaning, as a provider or an alias. */
  isConfigured(moduleName) {
    const { aliases, providers } = this.config;
    return aliases.has(moduleName) || [...providers.keys()].some((code) => moduleNameIn(code) === moduleName);
  }
}
