import { readdirSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { nodeHost } from '../../hosts/node/host.mjs';
import { requireImporter } from '../../hosts/node/require-importer.mjs';
import { isFile } from '../source/files.mjs';
import { SourceReader } from '../source/reader.mjs';
import { stubModule } from './stubs.mjs';

/** @import { Importer } from '../../../types.js' */
/** @import { Host } from '../../previous/internal.js' */
/** @import { Stub } from '../../cli/internal.js' */

/** @param {string} message */
const absence = (message) => Object.assign(new Error(message), { code: 'ENOENT' });

/**
 * The Node host, with a source reader in the place of `import()`.
 * @implements {Host}
 */
export class StaticHost {
  reader = new SourceReader();
  /** @type {Map<string, Stub>} By URL. */
  stubs = new Map();
  /** @type {Map<string, Set<string>>} */
  #folders = new Map();
  pathToUrl = nodeHost.pathToUrl;
  resolveBare = nodeHost.resolveBare;
  suggestModule = nodeHost.suggestModule;
  isBuiltin = nodeHost.isBuiltin;

  /**
   * @param {string} url
   * @param {Importer} [importer] Never called, as it would run the module.
   */
  async importModule(url, importer) {
    if (url.startsWith('node:'))
      return isBuiltin(url) ? import(url) : Promise.reject(absence('this Node has no such built-in'));
    let stub = this.stubs.get(url);
    if (!stub) this.stubs.set(url, (stub = this.#stub(url, Boolean(importer) && importer !== requireImporter)));
    if (stub.source?.error) throw new Error(stub.source.error.message);
    return stub.namespace;
  }

  /**
   * @param {string} url
   * @param {boolean} customImporter
   * @returns {Stub}
   */
  #stub(url, customImporter) {
    const path = url.startsWith('file:') ? fileURLToPath(url) : undefined;
    if (path && isFile(path) && this.spellingOnDisk(path) === path) {
      const source = this.reader.read(path);
      return { ...stubModule(this.reader.exportsOf(source)), source };
    }
    if (path && !customImporter) throw absence('there is no such file');
    const opaque = path
      ? 'there is no such file, though the importer of the configuration may have one'
      : 'it is no local file';
    return { ...stubModule({ exports: new Map(), open: true }), opaque };
  }

  /** @type {Host['isAbsent']} */
  isAbsent(url, error) {
    return error?.code === 'ENOENT' || (!this.stubs.has(url) && nodeHost.isAbsent(url, error));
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
    const names = this.#namesIn(folder);
    const listed = names.has(name) ? name : [...names].find((other) => other.toLowerCase() === name.toLowerCase());
    // A folder may refuse to be listed, and Windows lists no short names.
    return join(folder, listed ?? name);
  }

  /** @param {string} folder */
  #namesIn(folder) {
    let names = this.#folders.get(folder);
    if (!names) {
      try {
        names = new Set(readdirSync(folder));
      } catch {
        names = new Set();
      }
      this.#folders.set(folder, names);
    }
    return names;
  }
}
