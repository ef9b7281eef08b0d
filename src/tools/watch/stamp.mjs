// A stamp is a short text that changes whenever a file does. Comparing stamps tells a real change from a stray event.
import { readdirSync, readlinkSync, statSync } from 'node:fs';
import { sep } from 'node:path';
import { isImportable } from './paths.mjs';

export const MISSING = 'missing';

/**
 * Whether a path stands for the list of names in a folder. Such a path ends with a separator.
 * @param {string} path
 */
export const isListing = (path) => path.endsWith(sep);

/**
 * A file's stamp changes when it is written, replaced, created or deleted, and starts with its size.
 * @param {string} path
 */
export function stampOf(path) {
  try {
    if (isListing(path)) return `/${namesIn(path).join('/')}`;
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
    return stats ? `${stats.size} ${stats.mtimeNs} ${stats.ino} ${stats.mode}` : MISSING;
  } catch {
    return MISSING;
  }
}

/**
 * The stamp of a symbolic link itself, which changes when it is pointed elsewhere. Any other path is `MISSING`.
 * @param {string} path
 */
export function linkStampOf(path) {
  try {
    return `-> ${readlinkSync(path)}`;
  } catch {
    return MISSING;
  }
}

/**
 * The names in a folder that may be modules or hold some. An editor's temporary files are not among them.
 * @param {string} folder
 */
const namesIn = (folder) =>
  readdirSync(folder, { withFileTypes: true })
    .filter((entry) => !entry.name.startsWith('.') && (!entry.isFile() || isImportable(entry.name)))
    .map(({ name }) => name)
    .sort();

/**
 * Whether a save may be half done: editors empty a file before they write it, or move it away.
 * @param {string} stamp
 */
export const looksUnfinished = (stamp) => stamp === MISSING || stamp.startsWith('0 ');
