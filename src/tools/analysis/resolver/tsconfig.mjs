// What tsconfig.json and jsconfig.json say about files: `paths`, `baseUrl` and `outDir`.
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';

/** @import { TsConfigResult } from 'get-tsconfig' */
/** @import { Files } from './types.js' */
/** @typedef {TsConfigResult & { pathsOf(specifier: string): string[] }} Tsconfig With all that it extends. */

const NAMES = ['tsconfig.json', 'jsconfig.json'];

/** @type {() => typeof import('get-tsconfig')} A project without such a file does not pay for loading it. */
const library = () => createRequire(import.meta.url)('get-tsconfig');

/**
 * get-tsconfig looks into its cache before it reads a file. This one answers with the text that `files` has.
 * @extends {Map<string, any>}
 */
class TextsOf extends Map {
  /** @param {(path: string) => string} textOf */
  constructor(textOf) {
    super();
    this.textOf = textOf;
  }

  /** @override @param {string} key */
  get(key) {
    const [, path] = /^readFileSync:(.*):utf8$/s.exec(key) ?? [];
    return path ? this.textOf(resolve(path)) : super.get(key);
  }
}

export class Tsconfigs {
  /** @type {Set<string>} Each file that was read, those that are extended or referenced included. */
  read = new Set();
  /** @type {Map<string, unknown>} Those that were passed over, each with its error. */
  broken = new Map();
  /** @type {Map<string, Tsconfig[]>} By any folder under them. */
  #nearest = new Map();
  #files;
  #texts;

  /** @param {Files} files */
  constructor(files) {
    this.#files = files;
    this.#texts = new TextsOf((path) => (this.read.add(path), files.text(path, true)));
  }

  /**
   * The nearest configuration, and those that it references. Those that include the folder come first.
   * @param {string} folder
   */
  serving(folder) {
    const all = this.#nearestTo(folder);
    if (all.length < 2) return all;
    const including = all.filter((one) => library().createFilesMatcher(one, true)(join(folder, 'any.ts')));
    return [...new Set([...including, ...all])];
  }

  /** @type {(folder: string) => Tsconfig[]} */
  #nearestTo(folder) {
    let found = this.#nearest.get(folder);
    if (!found) {
      const path = NAMES.map((name) => join(folder, name)).find((one) => this.#files.isFile(one));
      if (path) found = this.#withReferences(path);
      else found = dirname(folder) === folder ? [] : this.#nearestTo(dirname(folder));
      this.#nearest.set(folder, found);
    }
    return found;
  }

  /** @param {string} path */
  #withReferences(path) {
    const own = this.#parse(path);
    const referenced = [own[0]?.config.references ?? []].flat().map((reference) => {
      const target = resolve(dirname(path), String(reference?.path));
      return this.#files.isFile(target) ? target : join(target, NAMES[0]);
    });
    return [...own, ...referenced.flatMap((one) => this.#parse(one))];
  }

  /** @type {(path: string) => Tsconfig[]} It gives none for a broken file, which is for the compiler to report. */
  #parse(path) {
    try {
      const parsed = { path, config: library().parseTsconfig(path, this.#texts) };
      const matcher = library().createPathsMatcher(parsed);
      return [{ ...parsed, pathsOf: (specifier) => matcher?.(specifier).map((one) => resolve(one)) ?? [] }];
    } catch (error) {
      this.broken.set(path, error);
      return [];
    }
  }
}
