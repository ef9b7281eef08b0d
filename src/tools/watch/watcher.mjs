// Tells which of the given files have changed. It watches their folders, since a save may replace the file itself.
import { watch } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { isImportable, stemOf } from './paths.mjs';
import { MISSING, isListing, looksUnfinished, stampOf } from './stamp.mjs';

/** How long files must rest before they count as saved, in milliseconds. */
const QUIET = 5;
const QUIET_IF_UNFINISHED = 100;
/** Some file systems send no events, as in a container's mount, and a system may run out of watches. */
const POLL = 1000;

export class Watcher {
  /** @type {Map<string, string>} Each file's stamp, as it was when the file was read or last reported. */
  #stamps = new Map();
  /** @type {Map<string, typeof stampOf>} The files whose folders are not watched, and how each is stamped. */
  #polled = new Map();
  /** @type {Set<string>} */
  #stems = new Set();
  /** @type {Map<string, import('node:fs').FSWatcher | undefined>} A folder that cannot be watched now has none. */
  #folders = new Map();
  /** @type {Map<string, string>} The files that differ, with their latest stamps. */
  #changed = new Map();
  /** @type {NodeJS.Timeout | undefined} */
  #quiet;
  #top;
  #onChange;

  /**
   * @param {string} top The folders between this and a file are watched too, as they may be replaced.
   * @param {(files: string[]) => void} onChange
   */
  constructor(top, onChange) {
    this.#top = top;
    this.#onChange = onChange;
    setInterval(() => this.#stamps.forEach((_, file) => this.#look(file)), POLL);
  }

  /** @param {string} file */
  has(file) {
    return this.#stamps.has(file);
  }

  /**
   * @param {string} file It need not exist, nor need its folder. It may be the list of a folder.
   * @param {string} [stamp] From before it was read, so that a save since then is not missed.
   */
  add(file, stamp = stampOf(file)) {
    if (this.has(file)) return;
    this.#stamps.set(file, stamp);
    this.#watchFolder(isListing(file) ? file.slice(0, -1) : dirname(file));
    this.#look(file);
  }

  /**
   * Adds a file whose folder is too busy to watch, or must stay free to be moved, as on Windows one in node_modules
   * must. A change is noticed by the next poll, or together with any other change.
   * @param {string} file
   * @param {typeof stampOf} [stamper]
   */
  poll(file, stamper = stampOf) {
    if (this.has(file)) return;
    this.#stamps.set(file, stamper(file));
    this.#polled.set(file, stamper);
  }

  /** @param {string} stem A path without an extension. A module that is created there counts as a changed file. */
  addStem(stem) {
    this.#stems.add(stem);
    this.#watchFolder(dirname(stem));
  }

  /** Forgets every file. */
  clear() {
    for (const watcher of this.#folders.values()) watcher?.close();
    for (const known of [this.#stamps, this.#polled, this.#stems, this.#folders, this.#changed]) known.clear();
    clearTimeout(this.#quiet);
  }

  /** @param {string} start */
  #watchFolder(start) {
    for (let folder = start; !this.#folders.has(folder); folder = dirname(folder)) {
      this.#open(folder);
      if (!folder.startsWith(this.#top + sep)) break;
    }
  }

  /** @param {string} folder */
  #open(folder) {
    this.#folders.get(folder)?.close();
    this.#folders.set(folder, undefined);
    try {
      const watcher = watch(folder, (kind, name) => {
        const path = name ? join(folder, name) : folder;
        if (kind === 'rename') this.#onNameChange(path);
        this.#onEvent(path);
      });
      this.#folders.set(folder, watcher);
      watcher.on('error', () => watcher.close());
    } catch {
      // The watch on its parent tells when the folder appears. Failing that, the poll sees its files.
    }
  }

  /** @param {string} path It was created, deleted or renamed. */
  #onNameChange(path) {
    const listing = dirname(path) + sep;
    if (this.has(listing)) this.#look(listing);
    if (isImportable(path) && this.#stems.has(stemOf(path))) this.add(path, MISSING);
  }

  /** @param {string} path */
  #onEvent(path) {
    if (this.has(path)) this.#look(path);
    if (!this.#folders.has(path)) return;
    // The folder itself may have been replaced, and the watches under it with it.
    /** @param {string} other */
    const isInside = (other) => (other + sep).startsWith(path + sep);
    for (const folder of [...this.#folders.keys()].filter(isInside).sort()) this.#open(folder);
    for (const file of [...this.#stamps.keys()].filter(isInside)) this.#look(file);
  }

  /**
   * @param {string} file
   * @returns {boolean} Whether it has changed since the last look.
   */
  #look(file) {
    const stamp = (this.#polled.get(file) ?? stampOf)(file);
    if (stamp === (this.#changed.get(file) ?? this.#stamps.get(file))) return false;
    if (stamp === this.#stamps.get(file)) this.#changed.delete(file);
    else this.#changed.set(file, stamp);
    clearTimeout(this.#quiet);
    const isUnfinished = [...this.#changed.values()].some(looksUnfinished);
    this.#quiet = setTimeout(() => this.#tell(), isUnfinished ? QUIET_IF_UNFINISHED : QUIET);
    return true;
  }

  #tell() {
    const files = [...this.#changed.keys()];
    // A look that finds another change starts the quiet time again.
    if (!files.length || [...files, ...this.#polled.keys()].filter((file) => this.#look(file)).length) return;
    for (const [file, stamp] of this.#changed) this.#stamps.set(file, stamp);
    this.#changed.clear();
    this.#onChange(files);
  }
}
