import { watch } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { looksUnfinished, stampOf } from './stamp.mjs';

/** How long files must rest before they count as saved, in milliseconds. */
const QUIET = 5;
const QUIET_IF_UNFINISHED = 100;
/** Some file systems send no events, as in a container's mount, and a system may run out of watches. */
const POLL = 1000;

/** Tells which files have changed. It watches their folders, since a save may replace the file itself. */
export class Watcher {
  /** @type {Map<string, string>} Each file's stamp, as it was read or last told. */
  #stamps = new Map();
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
    setInterval(() => this.#stamps.forEach((_, file) => this.#look(file)), POLL).unref();
  }

  /**
   * @param {string} file It need not exist, nor need its folder.
   * @param {string} [stamp] From before it was read, so that a save since then is not missed.
   */
  add(file, stamp = stampOf(file)) {
    if (this.#stamps.has(file)) return;
    this.#stamps.set(file, stamp);
    for (let folder = dirname(file); !this.#folders.has(folder); folder = dirname(folder)) {
      this.#open(folder);
      if (!folder.startsWith(this.#top + sep)) break;
    }
    this.#look(file);
  }

  /** Forgets every file. */
  clear() {
    for (const watcher of this.#folders.values()) watcher?.close();
    for (const map of [this.#stamps, this.#folders, this.#changed]) map.clear();
    clearTimeout(this.#quiet);
  }

  /** @param {string} folder */
  #open(folder) {
    this.#folders.get(folder)?.close();
    this.#folders.set(folder, undefined);
    try {
      const watcher = watch(folder, (_, name) => this.#onEvent(name ? join(folder, name) : folder));
      this.#folders.set(folder, watcher);
      watcher.on('error', () => watcher.close());
    } catch {
      // Its parent tells when it is there, and else the poll sees its files.
    }
  }

  /** @param {string} path */
  #onEvent(path) {
    if (this.#stamps.has(path)) this.#look(path);
    if (!this.#folders.has(path)) return;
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
    const stamp = stampOf(file);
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
    if (!files.length || files.some((file) => this.#look(file))) return;
    for (const [file, stamp] of this.#changed) this.#stamps.set(file, stamp);
    this.#changed.clear();
    this.#onChange(files);
  }
}
