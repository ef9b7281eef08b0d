// The Node host, with a source reader in the place of `import()`: the linker is served a stub of each module.
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { nodeHost } from '../../../hosts/node/host.mjs';
import { requireImporter } from '../../../hosts/node/require-importer.mjs';
import { FileCache } from '../source/file-cache.mjs';
import { builtinNamespace } from '../source/platform.mjs';
import { SourceReader } from '../source/reader.mjs';
import { linksAlike } from './likeness.mjs';
import { stubModule } from './stubs.mjs';
import { folderOf } from './survey.mjs';

/** @import { Dialect, Importer } from '../../../../types.js' */
/** @import { Config, Host } from '../../../core/seam/types.js' */
/** @import { SourceModule, Stub } from './types.js' */

/** @param {string} message */
const absence = (message) => Object.assign(new Error(message), { code: 'ENOENT' });

/** @implements {Host} */
export class StaticHost {
  files = new FileCache();
  reader = new SourceReader(this.files);
  /** @type {Map<string, Stub>} By URL. */
  #served = new Map();
  /** @type {WeakMap<SourceModule, Stub>} */
  #stubs = new WeakMap();
  /** @type {Map<string, string>} The files that URLs were found to name. */
  #paths = new Map();
  pathToUrl = nodeHost.pathToUrl;
  resolveBare = nodeHost.resolveBare;
  isBuiltin = nodeHost.isBuiltin;
  /** @type {Dialect | undefined} Set for a package that is written for 1.x, whose container is that of `latelink/v1`. */
  legacyDialect;
  /** @type {(url: string) => object | undefined} */
  #ownModule = () => undefined;

  /**
   * Serves the library's own modules, as the 1.x container does, although they have no files.
   * @param {Config} config
   * @param {Dialect} dialect
   */
  async serveLegacy(config, dialect) {
    const { ownModule } = await import('../../../compat/v1/own-modules.mjs');
    this.legacyDialect = dialect;
    this.#ownModule = (url) => ownModule('', url);
    // The importer of the 1.x roots serves only those modules. Without it, a missing file is still an error.
    config.importer = undefined;
  }

  /**
   * @param {string[]} paths
   * @param {boolean} moved Whether files may have come or gone.
   */
  forget(paths, moved) {
    if (moved) this.#paths.clear();
    this.reader.forget(paths, moved);
  }

  /** @param {Map<string, Stub>} served It will hold what is served from now on, by URL. */
  serveInto(served) {
    this.#served = served;
  }

  /**
   * The file behind a URL that has been served, as it is now.
   * @param {string | undefined} url
   */
  sourceAt(url = '') {
    const path = this.#paths.get(url);
    return path === undefined ? undefined : this.reader.read(path);
  }

  /**
   * The new stubs of the modules that have changed since they were served.
   * @param {Map<string, Stub>} served
   * @param {boolean} hasDialect
   * @returns {Map<string, Stub> | undefined} Nothing if one of them would link otherwise.
   */
  renewed(served, hasDialect) {
    const renewed = new Map();
    for (const [url, old] of served) {
      if (!old.source || old.source === this.reader.read(old.source.path)) continue;
      const stub = this.#stubOf(this.reader.read(old.source.path));
      if (!linksAlike(old, stub, hasDialect)) return undefined;
      renewed.set(url, stub);
    }
    return renewed;
  }

  /**
   * @param {string} url
   * @param {Importer} [importer] Never called, as it would run the module.
   */
  async importModule(url, importer) {
    if (url.startsWith('node:'))
      return isBuiltin(url) ? builtinNamespace(url) : Promise.reject(absence('this Node has no such built-in'));
    const own = this.#ownModule(url);
    if (own) return { ...own, [Symbol.toStringTag]: 'Module' };
    let stub = this.#served.get(url);
    if (!stub) this.#served.set(url, (stub = this.#stub(url, Boolean(importer) && importer !== requireImporter)));
    if (stub.source?.error) throw new Error(stub.source.error.message);
    return stub.namespace;
  }

  /**
   * @param {string} url
   * @param {boolean} customImporter
   * @returns {Stub}
   */
  #stub(url, customImporter) {
    const known = this.#paths.get(url);
    const path = known ?? (url.startsWith('file:') ? fileURLToPath(url) : undefined);
    if (path && (known || (this.files.isFile(path) && this.files.spellingOnDisk(path) === path))) {
      this.#paths.set(url, path);
      return this.#stubOf(this.reader.read(path));
    }
    if (path && !customImporter) throw absence('there is no such file');
    const opaque = path
      ? 'there is no such file, though the importer of the configuration may have one'
      : 'it is no local file';
    return { ...stubModule({ exports: new Map(), open: true }), opaque };
  }

  /** @param {SourceModule} source */
  #stubOf(source) {
    let stub = this.#stubs.get(source);
    if (!stub) this.#stubs.set(source, (stub = { ...stubModule(this.reader.exportsOf(source)), source }));
    return stub;
  }

  /** @type {NonNullable<Host['listModules']>} */
  listModules(root, enters) {
    // The disk is asked in any case, so that a folder which is missing or cannot be read fails as it would at run time.
    const onDisk = nodeHost.listModules?.(root, enters);
    const folder = folderOf(root);
    if (!folder) return onDisk;
    /** @type {(current: string, path: string[], above: string[]) => string[][]} */
    const modulesIn = (current, path, above) =>
      [...this.files.entriesOf(current)].flatMap(([name, { kind, real }]) => {
        if (kind === 'file')
          return name.endsWith(root.ext) ? [[...path, name.slice(0, name.length - root.ext.length)]] : [];
        // A symbolic link may lead back to a folder above it.
        const isWanted = !above.includes(real) && enters([...path, name]);
        return isWanted ? modulesIn(join(current, name), [...path, name], [...above, real]) : [];
      });
    const withUnsaved = modulesIn(folder, [], [this.files.realPath(folder)]);
    return withUnsaved.length ? withUnsaved : onDisk;
  }

  /** @type {Host['isAbsent']} */
  isAbsent(url, error) {
    return error?.code === 'ENOENT' || (!this.#served.has(url) && nodeHost.isAbsent(url, error));
  }
}
