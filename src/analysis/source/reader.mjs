import { dirname, extname, join, sep } from 'node:path';
import { messageOf } from '../../seam/shared.mjs';
import { readCommonJs } from './commonjs.mjs';
import { readDeclarations } from './declarations.mjs';
import { Unknown } from './facts.mjs';
import { FileCache } from './file-cache.mjs';
import { locateImported, locateRequired } from './files.mjs';
import { parseModule } from './syntax.mjs';

/** @import { Export, Import, SourceModule } from '../types.js' */

/** Reads each file once, and follows imports between files. It runs none of them. */
export class SourceReader {
  /** @type {Map<string, SourceModule>} */
  #modules = new Map();
  /** @type {Map<string, string | undefined>} */
  #packageTypes = new Map();
  /** @type {Map<string, Set<string>>} For each file, those whose exports were worked out from its own. */
  #borrowers = new Map();
  /** @type {Map<string, unknown>} Only a borrower's syntax tree is kept, since only it is read again while unchanged. */
  #programs = new Map();
  #files;

  constructor(files = new FileCache()) {
    this.#files = files;
  }

  /**
   * Drops what was read from some files or folders, and all that was worked out from it.
   * @param {string[]} paths
   * @param {boolean} moved Whether files may have come or gone, so that imports lead elsewhere.
   */
  forget(paths, moved) {
    /** @param {string | undefined} path */
    const touched = (path) => paths.some((one) => path === one || (moved && path?.startsWith(one + sep)));
    /** @type {Set<string>} */
    const stale = new Set();
    for (const { path, realPath, imports, stars } of this.#modules.values()) {
      if (touched(path) || touched(realPath)) {
        stale.add(path);
        this.#programs.delete(path);
      } else if (moved && [...imports, ...stars].some((from) => from.failure || touched(from.path))) stale.add(path);
    }
    for (const path of stale) {
      this.#modules.delete(path);
      for (const borrower of this.#borrowers.get(path) ?? []) stale.add(borrower);
      this.#borrowers.delete(path);
    }
  }

  /** @param {string} path */
  read(path) {
    let module = this.#modules.get(path);
    if (!module) {
      this.#modules.set(
        path,
        (module = { path, realPath: this.#files.realPath(path), text: '', exports: new Map(), stars: [], imports: [] }),
      );
      try {
        module.text = this.#files.text(path);
        this.#digest(module);
      } catch (error) {
        module.error = explain(module, error);
        module.open = true;
      }
    }
    return module;
  }

  /** @param {SourceModule} module */
  #digest(module) {
    const { path, text } = module;
    const extension = extname(path);
    if (!/^\.[cm]?[jt]s$/.test(extension)) return void module.exports.set('default', { value: new Unknown() });
    const type = extension[1] === 'm' ? 'module' : extension[1] === 'c' ? 'commonjs' : this.#packageType(dirname(path));
    const looksCommon = type !== 'module' && /\b(?:module\.exports|exports\s*[.,]|require\()/.test(text);
    /** @type {any} */
    let program;
    try {
      if (type !== 'commonjs' || !looksCommon) program = this.#programs.get(path) ?? parseModule(module);
    } catch (error) {
      if (!looksCommon || /^(?:import|export)\s/m.test(text)) throw error;
    }
    const first = program?.body.find((/** @type {{ type: string }} */ statement) =>
      /^(?:Import|Export)/.test(statement.type),
    );
    if (first && type === 'commonjs') {
      throw Object.assign(new SyntaxError('Node reads this file as CommonJS'), {
        pos: first.start,
        hint: 'Name it .mjs, or set "type": "module" in package.json',
      });
    }
    /** @param {Import} from */
    const borrow = (from) => {
      if (!from.path) return;
      this.#borrowers.set(from.path, (this.#borrowers.get(from.path) ?? new Set()).add(path));
      this.#programs.set(path, program);
    };
    if (!first && type !== 'module') readCommonJs(module, (specifier) => locateRequired(specifier, path));
    else
      readDeclarations(module, program, {
        locate: (specifier) => locateImported(specifier, path, this.#files),
        imported: (from, name) => {
          borrow(from);
          return name === '*' ? this.#namespaceOf(from) : this.#follow({ via: { from, name } });
        },
      });
    module.stars.forEach(borrow);
    for (const { via } of module.exports.values()) if (via) borrow(via.from);
  }

  /**
   * @param {string} folder
   * @returns {string | undefined}
   */
  #packageType(folder) {
    if (!this.#packageTypes.has(folder)) {
      const manifest = join(folder, 'package.json');
      const parent = dirname(folder);
      this.#packageTypes.set(
        folder,
        this.#files.isFile(manifest)
          ? JSON.parse(this.#files.text(manifest)).type
          : parent === folder
            ? undefined
            : this.#packageType(parent),
      );
    }
    return this.#packageTypes.get(folder);
  }

  /** @param {Import} from */
  #namespaceOf({ path }) {
    if (!path) return undefined;
    return {
      value: Object.fromEntries([...this.exportsOf(this.read(path)).exports].map(([name, { value }]) => [name, value])),
    };
  }

  /**
   * A module's own exports and those of its `export *`, with no re-export followed yet.
   * @param {SourceModule} module
   */
  namesOf(module) {
    if (!module.stars.length) return { exports: module.exports, open: Boolean(module.open) };
    /** @type {Map<string, Export>} */
    const exports = new Map();
    const sources = new Set([module]);
    let open = false;
    for (const source of sources) {
      open ||= Boolean(source.open);
      for (const [name, entry] of source.exports) {
        if (!exports.has(name) && (source === module || name !== 'default')) exports.set(name, entry);
      }
      for (const { path } of source.stars) {
        if (path) sources.add(this.read(path));
        else open = true;
      }
    }
    return { exports, open };
  }

  /**
   * The export that a chain of re-exports ends in.
   * @param {Export | undefined} entry
   */
  #follow(entry) {
    for (const seen = new Set(); entry?.via;) {
      const {
        from: { path },
        name,
      } = entry.via;
      if (!path || seen.has(entry)) return undefined;
      seen.add(entry);
      entry = this.namesOf(this.read(path)).exports.get(name);
    }
    return entry;
  }

  /** @param {SourceModule} module */
  exportsOf(module) {
    const { exports, open } = this.namesOf(module);
    /** @type {[string, Export][]} */
    const entries = [...exports].map(([name, entry]) => [
      name,
      { at: entry.at, value: (this.#follow(entry) ?? { value: new Unknown(entry.at) }).value },
    ]);
    return { exports: new Map(entries), open };
  }
}

/**
 * @param {SourceModule} file
 * @param {any} error
 * @returns {SourceModule['error']}
 */
function explain(file, error) {
  // No source text holds a NUL among its first characters, and UTF-16 puts one beside each ASCII letter.
  if (file.text.slice(0, 8).includes('\0')) {
    return {
      message: 'The file is not UTF-8',
      at: { file, start: 0, end: 0 },
      hint: 'It looks like UTF-16; save it as UTF-8',
    };
  }
  const start = error.pos ?? 0;
  return {
    message: messageOf(error).replace(/ \(\d+:\d+\)$/, ''),
    at: { file, start, end: start + 1 },
    hint: error.hint,
  };
}
