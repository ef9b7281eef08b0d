// The one place that tells where a specifier leads, for `check`, `rename`, the editor and `--watch`.
//
// 1. The specifier names a path: by itself if it is relative, or else through the package.json of one of the project's
//    own packages. For an installed package, Node is asked.
// 2. Node takes exactly that file, and `require` tries a few endings.
// 3. TypeScript and the bundlers look into the `paths` of tsconfig.json first, and try more endings.
import { createRequire, isBuiltin } from 'node:module';
import { basename, dirname, join, relative, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { messageOf } from '../../../core/seam/shared.mjs';
import { nodeHost } from '../../../hosts/node/host.mjs';
import { triedByRequire, triedByTools, triedForTypes } from './endings.mjs';
import { Packages, isUnderNodeModules } from './packages.mjs';
import { Tsconfigs } from './tsconfig.mjs';

/** @import { Files, Located } from './types.js' */

const NO_FILE = 'there is no such file';

const FLAGS = `${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS}`;
const CONDITIONS = [
  ...['node', 'node-addons', 'module-sync'],
  ...['bun', 'deno'].filter((runtime) => process.versions[runtime]),
  ...[...FLAGS.matchAll(/(?:^|\s)(?:-C|--conditions)[\s=]+"?([^\s"]+)/g)].map(([, name]) => name),
];

/** @param {string} specifier */
export const isRelative = (specifier) => /^\.\.?(?:\/|$)/.test(specifier);

/** @param {string} specifier */
const isPath = (specifier) => isRelative(specifier) || /^(?:\/|file:)/.test(specifier);

/** @param {string} specifier A `#` at the start begins a name of `imports`, and no fragment. */
export const withoutQuery = (specifier) => specifier.replace(/(?<=.)[?#].*/s, '');

/** @type {(parent: string, path: string) => string} The relative specifier by which a file names a path. */
export function relativeSpecifier(parent, path) {
  const way = relative(dirname(parent), path).replaceAll(sep, '/') || '.';
  return isRelative(way) ? way : `./${way}`;
}

/** @type {(url: string, parent: string) => string | undefined} The path of a URL that is relative to a file. */
export function pathNamedBy(url, parent) {
  try {
    return fileURLToPath(new URL(url, pathToFileURL(parent)));
  } catch {
    return undefined;
  }
}

/** It remembers the package.json and tsconfig.json files that it has read, so make a new one when those change. */
export class Resolver {
  #files;

  /** @param {Files} files */
  constructor(files) {
    this.#files = files;
    this.packages = new Packages(files);
    this.tsconfigs = new Tsconfigs(files);
  }

  /**
   * Where `import` or `require` leads on Node, and where a tool would go instead.
   * @param {string} specifier
   * @param {string} parent The real path of the file that holds the specifier.
   * @param {boolean} [required]
   * @returns {Located}
   */
  locate(specifier, parent, required = false) {
    if (isBuiltin(specifier)) return { url: specifier.replace(/^(?:node:)?/, 'node:') };
    const { named, ...onNode } = required ? this.#required(specifier, parent) : this.#imported(specifier, parent);
    const aliased = this.#aliased(specifier, parent, triedByTools);
    const completed = !aliased && !onNode.path && named && this.#firstFile(triedByTools(named));
    const path = aliased ?? completed;
    if (!path || path === onNode.path) return onNode;
    // Where the specifier ends as its path does, the same change to its end mends it.
    const end = basename(specifier);
    const mended = completed && named.endsWith(end) && end !== specifier && !end.startsWith('.');
    const spelt = mended
      ? specifier.slice(0, -end.length) + path.slice(named.length - end.length).replaceAll(sep, '/')
      : relativeSpecifier(parent, path);
    return { ...onNode, nearby: { specifier: spelt, path } };
  }

  /**
   * Every file of the project that a specifier may lead to: for any tool, for its types, and under any condition of
   * `imports` and `exports`. The likeliest is first. Node is not asked, so nothing that is installed is among them.
   * @param {string} specifier
   * @param {string} parent
   * @param {boolean} [required]
   * @returns {string[]}
   */
  targetsOf(specifier, parent, required = false) {
    if (isBuiltin(specifier)) return [];
    /** @param {string} path */
    const tried = (path) => [...(required ? triedByRequire(path) : []), ...triedByTools(path), ...triedForTypes(path)];
    const others = isPath(specifier) ? [] : this.packages.conditionsOf(specifier, parent);
    const named = [
      [...CONDITIONS, required ? 'require' : 'import'],
      ...others.flatMap((name) => [[name], [name, 'import']]),
    ].map((conditions) => this.#named(withoutQuery(specifier), parent, conditions));
    const found = [...new Set(named)].map((path) => path && this.#firstFile(tried(path)));
    return [...new Set([this.#aliased(specifier, parent, tried), ...found].flatMap((path) => path || []))];
  }

  /** @type {(specifier: string, parent: string, conditions: string[]) => string | undefined} */
  #named(specifier, parent, conditions) {
    return isPath(specifier) ? pathNamedBy(specifier, parent) : this.packages.pathOf(specifier, parent, conditions);
  }

  /** @type {(specifier: string, parent: string) => Located & { named?: string }} */
  #imported(specifier, parent) {
    try {
      let named = this.#named(specifier, parent, [...CONDITIONS, 'import']);
      if (!named) {
        const url = nodeHost.resolveBare(specifier, pathToFileURL(parent).href);
        if (url.startsWith('node:')) return isBuiltin(url) ? { url } : { failure: 'this Node has no such built-in' };
        if (!url.startsWith('file:')) return { url };
        named = fileURLToPath(url);
      }
      if (!this.#files.isFile(named)) return { failure: NO_FILE, named };
      return { path: isPath(specifier) ? named : this.#files.realPath(named) };
    } catch (error) {
      return { failure: messageOf(error).replace(/ imported from [^]*/, '') };
    }
  }

  /** @type {(specifier: string, parent: string) => Located & { named?: string }} */
  #required(specifier, parent) {
    const named = isRelative(specifier)
      ? join(dirname(parent), specifier.replace(/(?<=^|\/)\.\.?$/, '$&/'))
      : this.packages.pathOf(specifier, parent, [...CONDITIONS, 'require']);
    // A folder with a package.json has a `main`, which is left to Node.
    const isPackage = named && this.#files.isFile(join(named, 'package.json'));
    const path = named && !isPackage && this.#firstFile(triedByRequire(named));
    if (path) return { path: isRelative(specifier) ? path : this.#files.realPath(path) };
    try {
      const resolved = createRequire(parent).resolve(specifier);
      if (this.#files.isFile(resolved)) return { path: resolved };
    } catch (/** @type {any} */ error) {
      if (!named)
        return { failure: error.code === 'MODULE_NOT_FOUND' ? 'there is no such package or file' : messageOf(error) };
    }
    return { failure: NO_FILE, named };
  }

  /** @type {(specifier: string, parent: string, tried: (path: string) => string[]) => string | undefined} */
  #aliased(specifier, parent, tried) {
    if (isPath(specifier) || isUnderNodeModules(parent)) return undefined;
    const named = this.tsconfigs.serving(dirname(parent)).flatMap(({ pathsOf }) => pathsOf(withoutQuery(specifier)));
    return this.#firstFile(named.flatMap(tried));
  }

  /** @param {string[]} paths */
  #firstFile(paths) {
    return paths.find((path) => this.#files.isFile(path));
  }
}
