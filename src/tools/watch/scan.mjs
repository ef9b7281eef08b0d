// Lists every file that could mend a failure: those of the project and of the workspace packages that it links to, and
// the package.json of each installed package.
import { fstatSync, readdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { statOf } from '../analysis/source/files.mjs';
import { isInstalled, isOwnFile, upFrom } from './paths.mjs';

/** @typedef {Map<string, { stamp: string, time: number }>} Scan By path. The time is that of the last change. */

/** Logs, and the files that editors keep beside one that is open. */
const NEVER_READ = /\.log$|\.sw[a-p]$|~$|^\.?#/;
/** A folder of data may be of any size. The files nearest to the project's folder come first. */
const MAX_FILES = 50_000;

/**
 * @param {string} top The project's folder.
 * @returns {Scan}
 */
export function scanProject(top) {
  /** @type {Scan} */
  const files = new Map();
  const folders = new Set([top]);
  const output = [1, 2].map((descriptor) => attempt(() => fstatSync(descriptor)));

  /** @param {string} path */
  const add = (path) => {
    const stats = statOf(path);
    if (stats?.isDirectory()) folders.add(attempt(() => realpathSync.native(path)) ?? path);
    if (!stats?.isFile() || output.some((own) => own?.ino === stats.ino && own.dev === stats.dev)) return;
    files.set(path, { stamp: `${stats.size} ${stats.ctimeMs} ${stats.ino}`, time: stats.ctimeMs });
  };
  /** @param {string} folder One that holds packages: a node_modules, or a scope in it. */
  const addPackages = (folder) => {
    for (const entry of entriesOf(folder)) {
      const path = join(folder, entry.name);
      if (entry.name.startsWith('@')) addPackages(path);
      // Each package manager keeps a record of the whole installation in a file here.
      else if (entry.isFile()) add(path);
      else add(join(path, 'package.json'));
      const target = entry.isSymbolicLink() && attempt(() => realpathSync.native(path));
      // A linked clone of latelink is no part of the project.
      if (target && !isInstalled(target) && !isOwnFile(join(target, 'src/'))) add(target);
    }
  };

  for (const folder of upFrom(top).slice(1)) addPackages(join(folder, 'node_modules'));
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      const { name } = entry;
      if (files.size >= MAX_FILES) return files;
      if (name === 'node_modules') addPackages(join(folder, name));
      else if (!NEVER_READ.test(name) && !(name.startsWith('.') && entry.isDirectory())) add(join(folder, name));
    }
  }
  return files;
}

/** @param {string} folder */
const entriesOf = (folder) => attempt(() => readdirSync(folder, { withFileTypes: true })) ?? [];

/**
 * What cannot be read cannot mend anything either.
 * @template Value
 * @param {() => Value} read
 */
function attempt(read) {
  try {
    return read();
  } catch {
    return undefined;
  }
}
