// Node runs a module once for each URL, so a changed file is given a new one. This is the part that sits in Node's
// resolution, which on Node 20 runs in a thread of its own.
import { fileURLToPath } from 'node:url';
import { stampOf } from './stamp.mjs';

/** @import { ResolveFnOutput } from 'node:module' */
/** @import { Import } from './types.js' */

const OWN_FOLDERS = ['../../', '../../../dist/'].map((folder) => fileURLToPath(new URL(folder, import.meta.url)));
const VERSION = /[?&]latelink=(\d+)/;

/** @param {string | undefined} url */
export function pathOf(url) {
  try {
    return url?.startsWith('file:') ? fileURLToPath(url) : undefined;
  } catch {
    return undefined;
  }
}

/** @param {string} path */
export const isInstalled = (path) => /[\\/]node_modules[\\/]|\.zip[\\/]/.test(path);

/**
 * The host asks for a package from a module that it makes up beside the one that names it.
 * @param {string} path
 */
export const isLinker = (path) =>
  OWN_FOLDERS.some((folder) => path.startsWith(folder)) || /[\\/]\[latelink\][^\\/]*$/.test(path);

export class Resolver {
  /** @type {Map<string, number>} By path. A file that never changed has none. */
  versions = new Map();
  /** @type {Set<string>} */
  #stamped = new Set();
  /** @type {Set<string | undefined>} The `data:` modules with which the host probes an import that stalls. */
  #probes = new Set();
  #report;

  /** @param {(found: Import) => void} report */
  constructor(report) {
    this.#report = report;
  }

  /**
   * @param {string} file
   * @param {string | undefined} importer
   * @param {number} version
   * @param {string} [named] The path as it was asked for.
   */
  note(file, importer, version, named = file) {
    if (isInstalled(file) || isLinker(file)) return;
    const stamp = this.#stamped.has(file) ? undefined : stampOf(file);
    this.#stamped.add(file);
    if (importer && !isLinker(importer)) this.#report({ file, importer, version, stamp });
    else this.#report({ file, version, stamp, alias: named === file ? undefined : named });
  }

  /**
   * @param {string | undefined} url
   * @param {string} specifier
   * @param {string | undefined} parentUrl
   */
  #noteUrl(url, specifier, parentUrl) {
    const file = pathOf(url);
    // A module with no file, such as a `data:` one, is an importer that cannot be reloaded.
    const importer = this.#probes.has(parentUrl) ? undefined : (pathOf(parentUrl) ?? parentUrl);
    if (url?.startsWith('data:') && importer && isLinker(importer)) this.#probes.add(url);
    if (file) this.note(file, importer, Number(VERSION.exec(parentUrl ?? '')?.[1] ?? 0), pathOf(specifier));
    return file;
  }

  /**
   * @param {ResolveFnOutput} resolution
   * @param {string} specifier
   * @param {string | undefined} parentUrl
   * @returns {ResolveFnOutput}
   */
  resolved(resolution, specifier, parentUrl) {
    const version = this.versions.get(this.#noteUrl(resolution.url, specifier, parentUrl) ?? '');
    if (!version) return resolution;
    const url = new URL(resolution.url.replace(VERSION, ''));
    url.search += `${url.search && '&'}latelink=${version}`;
    return { ...resolution, url: url.href };
  }

  /**
   * A file that is looked for is watched, so that its creation is noticed.
   * @param {any} error
   * @param {string} specifier
   * @param {string | undefined} parentUrl
   */
  failed(error, specifier, parentUrl) {
    const isPath = /^(?:\.{0,2}\/|file:)/.test(specifier) && URL.canParse(specifier, parentUrl);
    this.#noteUrl(String(error?.url ?? (isPath ? new URL(specifier, parentUrl) : '')), specifier, parentUrl);
  }
}
