import { readFileSync, statSync } from 'node:fs';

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
