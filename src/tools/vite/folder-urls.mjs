import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { walk } from '../analysis/source/syntax.mjs';

/** @import { Plugin } from 'vite' */

const RELATIVE_URL = /\b(new\s+URL\s*\(\s*)(["'`])([^"'`\n]+)\2(?=\s*,\s*import\.meta\.url\b)/g;

/**
 * Where each `new` expression of a syntax tree starts.
 * @param {any} program
 */
function constructionsIn(program) {
  /** @type {number[]} */
  const starts = [];
  walk(program, ({ type, start }) => type === 'NewExpression' && starts.push(start));
  return starts;
}

/** @param {string} path */
function isFolder(path) {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/**
 * Vite takes `new URL('./src/', import.meta.url)` for an asset: a build warns, and under jsdom it becomes an `http:`
 * address. A folder is never an asset, so its path is put in brackets, which Vite and Vitest both pass over.
 * @returns {Plugin}
 */
export const folderUrlsPlugin = () => ({
  name: 'latelink:folder-urls',

  transform: {
    filter: { code: 'import.meta.url' },
    handler(code, id) {
      /** @type {number[] | undefined} */
      let constructions;
      const marked = code.replace(RELATIVE_URL, (whole, opening, quote, path, start) => {
        if (!isFolder(resolve(dirname(id), path))) return whole;
        // The same text in a string or a comment stays as it is.
        constructions ??= constructionsIn(this.parse(code));
        return constructions.includes(start) ? `${opening}(${quote}${path}${quote})` : whole;
      });
      return marked === code ? undefined : { code: marked, map: null };
    },
  },
});
