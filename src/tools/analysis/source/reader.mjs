// The way into the sources: it gives each file as facts, and keeps them until the file changes.
import { dirname, sep } from 'node:path';
import { digest } from './digest.mjs';
import { Exports } from './exports.mjs';
import { Unknown } from './facts.mjs';
import { FileCache } from './file-cache.mjs';
import { explain, isScript, packageType, parseAsNode } from './format.mjs';
import { NODE_ALONE } from './loaders.mjs';

/** @import { Import, SourceModule } from '../base/types.js' */

/** Reads each file once, and follows imports between files. It runs none of them. */
export class SourceReader {
  /** @type {Map<string, SourceModule>} */
  #modules = new Map();
  /** @type {Map<string, string | undefined>} */
  #packageTypes = new Map();
  /** @type {Map<string, Set<string>>} For each file, those whose exports were worked out from its own. */
  #borrowers = new Map();
  /** @type {Map<string, ReturnType<typeof parseAsNode>>} Only a borrower is read again while unchanged, so only its syntax is kept. */
  #parsed = new Map();
  /** @type {Map<string, Partial<Import>>} By folder and specifier. */
  #located = new Map();
  /** @type {Map<string, string>} What was read for its text alone since the last change. */
  #texts = new Map();
  #exports = new Exports(this);
  #files;
  loader = NODE_ALONE;

  constructor(files = new FileCache()) {
    this.#files = files;
  }

  /**
   * A file with its imports and the values of its exports.
   * @param {string} path
   */
  read(path) {
    const known = this.#modules.get(path);
    return known && !known.outline ? known : this.#load(path, false);
  }

  /**
   * A file with its imports and the names of its exports, which is all that most files of a package are read for.
   * @param {string} path
   */
  outline(path) {
    return this.#modules.get(path) ?? this.#load(path, path.includes(`${sep}node_modules${sep}`));
  }

  /**
   * Empty for a file that cannot be read.
   * @param {string} path
   */
  textOf(path) {
    try {
      const text = this.#modules.get(path)?.text || this.#files.text(path);
      this.#texts.set(path, text);
      return text;
    } catch {
      return '';
    }
  }

  /** @param {SourceModule} module */
  namesOf(module) {
    return this.#exports.namesOf(module);
  }

  /** @param {SourceModule} module */
  exportsOf(module) {
    return this.#exports.valuesOf(module);
  }

  /**
   * Where a specifier leads, for whatever loads the module.
   * @param {SourceModule} module
   * @param {string} specifier
   * @param {boolean} [required]
   * @returns {Partial<Import>}
   */
  locate({ realPath }, specifier, required = false) {
    const key = `${dirname(realPath)}\0${specifier}\0${required}`;
    let found = this.#located.get(key);
    if (!found) this.#located.set(key, (found = this.#files.resolver.locate(specifier, realPath, required)));
    return found.nearby && this.loader.transforms(realPath) ? { path: found.nearby.path, onNode: found } : found;
  }

  /**
   * Drops what was read from some files or folders, and all that was worked out from it.
   * @param {string[]} paths
   * @param {boolean} moved Whether files may have come or gone, so that imports lead elsewhere.
   */
  forget(paths, moved) {
    /** @param {string | undefined} path */
    const touched = (path) => paths.some((one) => path === one || (moved && path?.startsWith(one + sep)));
    if (moved) this.#located.clear();
    this.#texts.clear();
    /** @type {Set<string>} */
    const stale = new Set();
    for (const { path, realPath, imports } of this.#modules.values()) {
      if (touched(path) || touched(realPath)) {
        stale.add(path);
        this.#parsed.delete(path);
      } else if (moved && imports.some((from) => from.failure || from.onNode || touched(from.path))) stale.add(path);
    }
    for (const path of stale) {
      this.#modules.delete(path);
      for (const borrower of this.#borrowers.get(path) ?? []) stale.add(borrower);
      this.#borrowers.delete(path);
    }
  }

  /**
   * @param {string} path
   * @param {boolean} outline
   */
  #load(path, outline) {
    const realPath = this.#files.realPath(path);
    /** @type {SourceModule} */
    const module = {
      path,
      realPath,
      outline,
      text: '',
      exports: new Map(),
      stars: [],
      imports: [],
      softImports: [],
      laterRequires: [],
      refusals: [],
      mistakes: [],
    };
    this.#modules.set(path, module);
    try {
      if (isScript(path) || path.endsWith('.json')) module.text = this.#texts.get(path) ?? this.#files.text(path);
      if (isScript(path)) this.#digest(module);
      else module.exports.set('default', { value: path.endsWith('.json') ? JSON.parse(module.text) : new Unknown() });
    } catch (error) {
      module.error = explain(module, error);
      module.open = true;
    }
    return module;
  }

  /** @param {SourceModule} module */
  #digest(module) {
    const { path, realPath } = module;
    const typeOfPackage = () => packageType(dirname(realPath), this.#files, this.#packageTypes);
    const parsed = this.#parsed.get(path) ?? parseAsNode(module, typeOfPackage, this.loader.transforms(path));
    /** @param {Import} from */
    const dependOn = (from) => {
      if (!from.path) return;
      this.#borrowers.set(from.path, (this.#borrowers.get(from.path) ?? new Set()).add(path));
      if (!module.outline) this.#parsed.set(path, parsed);
    };
    digest(module, parsed, {
      forNewerNode: this.loader.needsNewerNode,
      locate: (specifier, required) => this.locate(module, specifier, required),
      borrow: (from, name) => (dependOn(from), this.#exports.borrow(from, name)),
    });
    if (parsed.refusal) module.refusals.push({ code: 'E_LOAD', ...explain(module, parsed.refusal) });
    module.stars.forEach(dependOn);
    for (const { via } of module.exports.values()) if (via) dependOn(via.from);
  }
}
