// Sits in Node's resolution of modules. It reports each import, and gives a changed file a new URL, since Node runs a
// module only once for each URL. On Node 20 it runs in a thread of its own.
import { isBuiltin } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { isInstalled, isLinker, isOwnFile, pathOf, stemOf } from './paths.mjs';
import { stampOf } from './stamp.mjs';

/** @import { ResolveFnOutput } from 'node:module' */
/** @import { Sighting } from './types.js' */

/**
 * @typedef {object} Request An `import` or a `require`.
 * @property {string} specifier
 * @property {string | undefined} importer A path, or the URL of a module that has no file.
 * @property {number} version The importer's.
 */

const VERSION = /[?&]latelink=(\d+)/;
const PACKAGE_NAME = /^(?:@[^/\\:]+\/)?[^./\\#:@][^/\\:]*(?=\/|$)/;

export class Interceptor {
  /** @type {Map<string, number>} The version that an import of each path gives. A file that never changed has none. */
  versions = new Map();
  /** @type {Set<string>} What has been reported, and need be only once. */
  #reported = new Set();
  /** @type {Set<string | undefined>} The `data:` modules through which the host imports. */
  #generated = new Set();
  #report;

  /** @param {(sighting: Sighting) => void} report */
  constructor(report) {
    this.#report = report;
  }

  /** @param {string} key */
  #isFirst(key) {
    return !this.#reported.has(key) && Boolean(this.#reported.add(key));
  }

  /**
   * A file that was looked for in vain is reported too, so that its creation is noticed.
   * @param {Request} request
   * @param {string | undefined} file Where the request led, or would have.
   * @param {boolean} isMissing
   */
  note({ specifier, importer, version }, file, isMissing) {
    this.#notePackage(specifier, importer);
    if (!file || isInstalled(file) || isLinker(file)) return;
    const stamp = this.#isFirst(file) ? stampOf(file) : undefined;
    const named = importer && specifier.startsWith('.') ? join(dirname(importer), specifier) : pathOf(specifier);
    if (named && named !== file && this.#isFirst(`named ${named}`)) this.#report({ named });
    if (importer && !isLinker(importer)) {
      const stem = isMissing ? stemOf(file) : stemAskedFor(specifier, file);
      this.#report({ file, importer, version, stamp, stem, isMissing });
    } else {
      this.#report({ file, version, stamp, alias: named === file ? undefined : named });
    }
  }

  /**
   * @param {string} specifier
   * @param {string | undefined} importer
   */
  #notePackage(specifier, importer) {
    const packageName = PACKAGE_NAME.exec(specifier)?.[0];
    if (!packageName || !importer || isBuiltin(specifier) || isInstalled(importer) || isOwnFile(importer)) return;
    const from = dirname(importer);
    if (this.#isFirst(`${packageName} from ${from}`)) this.#report({ packageName, from });
  }

  /**
   * @param {string} specifier
   * @param {string | undefined} parentUrl
   * @returns {Request}
   */
  #requestOf(specifier, parentUrl) {
    const importer = this.#generated.has(parentUrl) ? undefined : (pathOf(parentUrl) ?? parentUrl);
    return { specifier, importer, version: Number(VERSION.exec(parentUrl ?? '')?.[1] ?? 0) };
  }

  /**
   * @param {ResolveFnOutput} resolution
   * @param {string} specifier
   * @param {string | undefined} parentUrl
   * @returns {ResolveFnOutput} The same, with the file's version in its URL.
   */
  resolved(resolution, specifier, parentUrl) {
    const request = this.#requestOf(specifier, parentUrl);
    const { importer } = request;
    if (resolution.url.startsWith('data:') && importer && isLinker(importer)) this.#generated.add(resolution.url);
    const file = pathOf(resolution.url);
    this.note(request, file, false);
    const version = file && this.versions.get(file);
    if (!version) return resolution;
    const url = new URL(resolution.url.replace(VERSION, ''));
    url.search += `${url.search && '&'}latelink=${version}`;
    return { ...resolution, url: url.href };
  }

  /**
   * @param {any} error
   * @param {string} specifier
   * @param {string | undefined} parentUrl
   */
  failed(error, specifier, parentUrl) {
    const isPath = /^(?:\.{0,2}\/|file:)/.test(specifier) && URL.canParse(specifier, parentUrl);
    const url = error?.url ?? (isPath ? new URL(specifier, parentUrl) : '');
    this.note(this.#requestOf(specifier, parentUrl), pathOf(String(url)), true);
  }
}

/**
 * `./word` may have led to `word.js` or to `word/index.js`. For both, this is the path of `word`.
 * @param {string} specifier
 * @param {string} file
 */
function stemAskedFor(specifier, file) {
  const name = basename(specifier);
  if (name === basename(file)) return undefined;
  return [stemOf(file), dirname(file)].find((stem) => basename(stem) === stemOf(name));
}
