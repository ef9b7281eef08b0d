// After a failure, nobody can know which file will mend it, so the lookout reports a change to any file of the project.
// The danger is a loop, in which each try writes a file that prompts the next. Three rules prevent it:
//
// 1. What was written during the try prompts nothing, until its failure has been printed and that text has been logged.
// 2. The exception is a file that can be imported, which the try may have missed. It earns one try, never two in a row.
// 3. A file prompts a try only once it has stopped changing, and must rest twice as long each time that this fails.
import { scanProject } from './scan.mjs';
import { isImportable } from './paths.mjs';

/** @import { Scan } from './scan.mjs' */

// All in milliseconds.
const INTERVAL = 200;
const FIRST_REST = 150;
const LONGEST_REST = 5000;
/** How long a program such as `tee` may take to log what was printed. */
const ECHO = 300;
/** A file's time comes from a coarser clock than `Date.now()`, and may be this much behind. */
const CLOCK_LAG = 10;
/** In a large project, scanning takes no more than this share of the time. */
const SHARE = 0.1;

export class Lookout {
  /** @type {Scan} */
  #files = new Map();
  /** @type {Scan} The files as they were at the failure. */
  #atFailure = new Map();
  /** @type {Map<string, number>} When each file that has changed was last seen to change. */
  #resting = new Map();
  /** @type {Map<string, number>} How many tries each file has prompted since the application last ran. */
  #prompts = new Map();
  /** @type {Set<string>} The files of rule 1. */
  #muted = new Set();
  #mutedUntil = Infinity;
  #isExtraTry = false;
  /** @type {NodeJS.Timeout | undefined} */
  #timer;
  #folder;
  #watched;
  #onChange;

  /**
   * @param {string} folder The project's.
   * @param {{ has(file: string): boolean }} watched The files whose changes are reported already.
   * @param {(files: string[]) => void} onChange
   */
  constructor(folder, watched, onChange) {
    this.#folder = folder;
    this.#watched = watched;
    this.#onChange = onChange;
  }

  /**
   * @param {number} since When the try began, by `Date.now()`.
   * @param {boolean} mayHaveMissed Whether it failed while it was still loading modules.
   */
  start(since, mayHaveMissed) {
    this.stop();
    this.#files = this.#atFailure = scanProject(this.#folder);
    const written = [...this.#files.keys()].filter((file) => this.wasWrittenSince(since - CLOCK_LAG, file));
    this.#muted = new Set(written);
    this.#mutedUntil = Infinity;
    const missed = mayHaveMissed && !this.#isExtraTry ? written.filter(isImportable) : [];
    for (const file of missed)
      if (this.wasWrittenSince(since, file) && !this.#watched.has(file)) this.#resting.set(file, 0);
    this.#isExtraTry = this.#resting.size > 0;
    this.#timer = setTimeout(() => this.#look(), INTERVAL);
  }

  /** The failure has been printed. */
  reported() {
    this.#mutedUntil = performance.now() + ECHO;
  }

  /** Another try begins. */
  stop() {
    clearTimeout(this.#timer);
    this.#resting.clear();
  }

  /** A try has succeeded. */
  reset() {
    this.#prompts.clear();
    this.#isExtraTry = false;
    this.#files = this.#atFailure = new Map();
  }

  /**
   * Whether a file was written between some moment and the failure.
   * @param {number} time By `Date.now()`.
   * @param {string} file
   */
  wasWrittenSince(time, file) {
    return (this.#atFailure.get(file)?.time ?? 0) > time;
  }

  #look() {
    const now = performance.now();
    const [before, after] = [this.#files, (this.#files = scanProject(this.#folder))];
    this.#timer = setTimeout(() => this.#look(), Math.max(INTERVAL, (performance.now() - now) / SHARE));
    for (const file of new Set([...before.keys(), ...after.keys()])) {
      const hasChanged = before.get(file)?.stamp !== after.get(file)?.stamp;
      if (hasChanged && !this.#muted.has(file) && !this.#watched.has(file)) this.#resting.set(file, now);
    }
    if (now > this.#mutedUntil) this.#muted.clear();

    const rested = [...this.#resting].flatMap(([file, since]) => (now - since >= this.#restOf(file) ? [file] : []));
    for (const file of rested) this.#prompts.set(file, (this.#prompts.get(file) ?? 0) + 1);
    if (rested.length) this.#onChange(rested);
  }

  /** @param {string} file */
  #restOf(file) {
    return Math.min(FIRST_REST * 2 ** (this.#prompts.get(file) ?? 0), LONGEST_REST);
  }
}
