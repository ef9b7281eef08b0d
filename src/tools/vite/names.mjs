// How the library and a path are spelled in what Vite sees.
import { sep } from 'node:path';

/** The names under which the library is installed. */
export const LIBRARY_NAMES = ['latelink', '@teqfw/di'];

/** Matches the entries that export `Container`. */
export const CONTAINER_ENTRY = /^(latelink|@teqfw\/di)(?:\/src\/Container\.mjs|\/dist\/esm\.js)?$/;

/** @param {string} code */
export const mentionsLibrary = (code) => /\b(?:from|import)[\s(]*["'](?:latelink|@teqfw\/di)["'/]/.test(code);

/**
 * A path as Vite spells it.
 * @param {string} path
 */
export const slashed = (path) => path.replaceAll(sep, '/');
