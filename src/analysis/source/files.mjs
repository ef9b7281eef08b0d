import { readFileSync, statSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { messageOf } from '../../seam/shared.mjs';
import { nodeHost } from '../../hosts/node/host.mjs';

/** @import { Import } from '../types.js' */

/** @param {string} path */
export function isFile(path) {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** @param {string} path */
export const readText = (path) => readFileSync(path, 'utf8').replace(/^\uFEFF/, '');

/**
 * @param {string} specifier
 * @param {string} parent
 * @param {import('./file-cache.mjs').FileCache} files
 * @returns {Pick<Import, 'path' | 'failure'>}
 */
export function locateImported(specifier, parent, files) {
  if (isBuiltin(specifier)) return {};
  try {
    const url = specifier.startsWith('.')
      ? new URL(specifier, pathToFileURL(files.realPath(parent))).href
      : nodeHost.resolveBare(specifier, pathToFileURL(parent).href);
    if (url.startsWith('node:')) return { failure: 'this Node has no such built-in' };
    if (!url.startsWith('file:')) return {};
    return files.isFile(fileURLToPath(url)) ? { path: fileURLToPath(url) } : { failure: 'there is no such file' };
  } catch (error) {
    return { failure: messageOf(error).replace(/ imported from .*/, '') };
  }
}

/**
 * @param {string} specifier
 * @param {string} parent
 */
export function locateRequired(specifier, parent) {
  try {
    return { path: createRequire(parent).resolve(specifier) };
  } catch {
    return {};
  }
}
