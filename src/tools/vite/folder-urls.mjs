// Keeps Vite from taking the URL of a root's folder for that of an asset.
import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { walk } from '../analysis/source/syntax.mjs';

/** @import { Plugin } from './vite.js' */

const RELATIVE_URL = /\b(new\s+URL\s*\(\s*)(["'`])([^"'`\n]+)\2(?=\s*,\s*import\.meta\.url\b)/g;

/**
 * Where each `new` expression starts. What is not JavaScript yet, such as a page or a Vue component, has none: its
 * scripts come by again as modules of their own.
 * @param {() => unknown} parse
 */
function constructionsIn(parse) {
  /** @type {number[]} */
  const starts = [];
  try {
    walk(/** @type {import('../analysis/source/nodes.js').AnyNode} */ (parse()), ({ type, start }) => {
      if (type === 'NewExpression') starts.push(start);
    });
  } catch {
    // Whether it is an error is for Vite to say.
  }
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
        constructions ??= constructionsIn(() => this.parse(code));
        return constructions.includes(start) ? `${opening}(${quote}${path}${quote})` : whole;
      });
      return marked === code ? undefined : { code: marked, map: null };
    },
  },
});
