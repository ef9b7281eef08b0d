// The file system as discovery uses it, with a limit on open files.

/** @import { RegistryOptions } from '../../../types/package-registry.js' */

const MAX_OPEN = 32;
const ABSENT = [undefined, 'ENOENT', 'ENOTDIR'];

/** One discovery's view of the file system. It asks of `fs` only `readFile`, `realpath` and `stat`, since tests pass in doubles. */
export class Disk {
  /** @type {Map<string, Promise<string | undefined>>} */
  #packages = new Map();
  /** @type {(() => void)[]} */
  #waiting = [];
  #open = 0;

  /** @param {Required<Omit<RegistryOptions, 'appRoot'>>} platform */
  constructor({ fs, path }) {
    this.fs = fs;
    this.path = path;
  }

  /** @param {string} file */
  async read(file) {
    if (this.#open < MAX_OPEN) this.#open++;
    else await new Promise((resolve) => this.#waiting.push(() => resolve(undefined)));
    try {
      return String(await this.fs.readFile(file, 'utf8'));
    } finally {
      const next = this.#waiting.pop();
      if (next) next();
      else this.#open--;
    }
  }

  /**
   * @param {string} place
   * @returns {Promise<{ isDirectory(): boolean } | undefined>}
   */
  async stat(place) {
    try {
      return await this.fs.stat(place);
    } catch (error) {
      if (ABSENT.includes(/** @type {any} */ (error)?.code)) return undefined;
      throw error;
    }
  }

  /**
   * The real path of `folder`, if it holds a package.
   * @param {string} folder
   */
  packageAt(folder) {
    let real = this.#packages.get(folder);
    if (!real) {
      real = this.stat(this.path.join(folder, 'package.json')).then((found) => found && this.fs.realpath(folder));
      this.#packages.set(folder, real);
    }
    return real;
  }
}
