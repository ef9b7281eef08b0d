// What a specifier may leave out or spell differently: the extension, a folder's index, and `.js` for `.ts`.
import { join, sep } from 'node:path';

const EXTENSIONS = ['.mjs', '.js', '.mts', '.ts', '.jsx', '.tsx', '.cjs', '.cts', '.json'];
const REQUIRED = ['.js', '.json', '.node'];

/** @type {(path: string, extensions: string[]) => string[]} A file comes before a folder of the same name. */
const completed = (path, extensions) => [
  ...(path.endsWith(sep) ? [] : extensions.map((extension) => path + extension)),
  ...extensions.map((extension) => join(path, `index${extension}`)),
];

/** @param {string} path The TypeScript files that would compile to it. */
export function sourcesOf(path) {
  const [, stem, letter] = /^(.*)\.([cm]?)jsx?$/s.exec(path) ?? [];
  return stem ? [`${stem}.${letter}ts`, `${stem}.tsx`] : [];
}

/** @param {string} path The declaration file of a JavaScript file. Any other path is given back. */
export const declarationsOf = (path) => path.replace(/\.([cm]?)js$/, '.d.$1ts');

/** @param {string} path The files that `require` tries for it, in order. */
export const triedByRequire = (path) => [path, ...completed(path, REQUIRED)];

/** @param {string} path The files that TypeScript or a bundler tries for it, in order. */
export const triedByTools = (path) => [path, ...sourcesOf(path), ...completed(path, EXTENSIONS)];

/** @param {string} path The files that only an import of types can mean. */
export const triedForTypes = (path) => [declarationsOf(path), ...completed(path, ['.d.ts'])];
