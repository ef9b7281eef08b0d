// Turns the editor's URIs into real paths, and back.
import { realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isWithin } from '../../analysis/model/project-codes.mjs';

/** @type {(path: string) => string} It need not exist. */
export function realPath(path) {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
  }
}

/** @param {string} uri Nothing for what is no local file. */
export function localPath(uri) {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

/** An editor may reach a file through a link, or escape its name in its own way, and knows it only by that URI. */
export class Uris {
  /** @type {Map<string, string>} By real path. */
  #spellings = new Map();
  /** @type {Map<string, string>} The workspace's folders: as the editor names them, by real path. */
  folders = new Map();

  /** @param {string} uri */
  pathOf(uri) {
    const path = localPath(uri);
    return path && realPath(path);
  }

  /** @param {string} uri Where a link itself is, since that is what moves. */
  entryOf(uri) {
    const path = localPath(uri);
    return path && join(realPath(dirname(path)), basename(path));
  }

  /** @type {(path: string, uri: string) => void} */
  remember(path, uri) {
    this.#spellings.set(path, uri);
  }

  /** @param {string} path */
  uriOf(path) {
    const known = this.#spellings.get(path);
    if (known) return known;
    const [real, named] = [...this.folders].find(([folder]) => isWithin(path, folder)) ?? ['', ''];
    return pathToFileURL(named + path.slice(real.length)).href;
  }
}
