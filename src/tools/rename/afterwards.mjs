// The project as it would be after a rename, with nothing written. The resolver reads it as it reads the disk.
import { dirname, join } from 'node:path';
import { Resolver } from '../analysis/resolver/resolver.mjs';
import { after } from './moves.mjs';

/** @import { ProjectCodes } from '../analysis/model/project-codes.mjs' */
/** @import { Files } from '../analysis/resolver/types.js' */
/** @import { Draft } from './draft.mjs' */
/** @import { Move } from './types.js' */

/** @param {string} path Its last segment, up to the first dot. */
const stemOf = (path) => /([^\\/.]*)[^\\/]*$/.exec(path)?.[1] ?? '';

/** @implements {Files} */
export class Afterwards {
  /** @type {Map<string, string>} For each file that moves: where it is now, by where it will be. */
  origins = new Map();
  resolver = new Resolver(this);
  /** @type {Map<string, boolean>} Most paths are written in many files. */
  #concerns = new Map();
  #stems;
  #codes;
  #draft;

  /**
   * @param {ProjectCodes} codes
   * @param {Draft} draft
   * @param {Move[]} moves
   */
  constructor(codes, draft, moves) {
    const { files } = codes.model;
    this.#codes = codes;
    this.#draft = draft;
    this.moves = moves;
    for (const { from, to } of moves) {
      for (const inside of files.isFile(from) ? [[]] : files.filesUnder(from))
        this.origins.set(join(to, ...inside), join(from, ...inside));
    }
    const paths = [...moves.flatMap(({ from, to }) => [from, to]), ...this.origins.keys()];
    const indexed = paths.filter((path) => stemOf(path) === 'index').map((path) => dirname(path));
    this.#stems = new Set([...paths, ...indexed].map(stemOf));
  }

  /** @param {string} path Where it will be. */
  placeOf(path) {
    return after(this.moves, this.#codes.entryAt(path));
  }

  /** @param {string} written A path in a file that stays. It is safe unless it names a folder above, or has a moved name. */
  mayConcern(written) {
    let verdict = this.#concerns.get(written);
    verdict ??= /(?:^|\/)\.\.?\/?$/.test(written) || written.split('/').some((one) => this.#stems.has(stemOf(one)));
    this.#concerns.set(written, verdict);
    return verdict;
  }

  /**
   * Whether a specifier, in the file's new place, leads to the files that another leads to now.
   * @param {string} path The file as it is now.
   * @param {string} specifier
   * @param {{ old?: string, required?: boolean }} [options] `old` is the other specifier, if it differs.
   */
  arrives(path, specifier, { old = specifier, required = false } = {}) {
    const wanted = this.#codes.model.files.resolver.targetsOf(old, path, required).map((one) => this.placeOf(one));
    const found = this.resolver.targetsOf(specifier, after(this.moves, path), required);
    return found.map((one) => this.#codes.entryAt(one)).join('\0') === wanted.join('\0');
  }

  /**
   * Remembers answers that depend only on a file's folder, before and after, and on what the file spells.
   * @template Answer
   * @param {(path: string, written: string) => Answer} answer
   * @returns {typeof answer}
   */
  perFolder(answer) {
    /** @type {Map<string, Answer>} */
    const known = new Map();
    return (path, written) => {
      const key = `${dirname(path)}\0${dirname(after(this.moves, path))}\0${written}`;
      if (!known.has(key)) known.set(key, answer(path, written));
      return /** @type {Answer} */ (known.get(key));
    };
  }

  /** @param {string} path */
  isFile(path) {
    const origin = this.#originOf(path);
    return origin !== undefined && this.#codes.model.files.isFile(origin);
  }

  /** @type {Files['text']} */
  text(path, isForCompiler) {
    const file = this.#codes.file(this.#originOf(path) ?? path);
    const isEdited = this.#draft.editedFiles.includes(file);
    return isEdited ? this.#draft.textOf(file) : this.#codes.model.files.text(file.path, isForCompiler);
  }

  /** @param {string} path */
  realPath(path) {
    return after(this.moves, this.#codes.model.files.realPath(this.#originOf(path) ?? path));
  }

  /** @param {string} path Where the file that will be there is now. Nothing for a place that a file leaves. */
  #originOf(path) {
    const entry = this.#codes.entryAt(path);
    return this.origins.get(entry) ?? (after(this.moves, entry) === entry ? entry : undefined);
  }
}
