// How names and paths are written into generated source.
import { dirname, relative, sep } from 'node:path';

/**
 * How the file at `from` imports the one at `to`.
 * @param {string} from
 * @param {string} to
 */
export const relativeSpecifier = (from, to) =>
  relative(dirname(from), to)
    .replaceAll(sep, '/')
    .replace(/^(?!\.\.\/)/, './');

/**
 * A string literal that stays on one line in every parser.
 * @param {string} text
 */
export const quoted = (text) =>
  JSON.stringify(text).replace(/[\u2028\u2029]/g, (character) => `\\u${character.charCodeAt(0).toString(16)}`);

/**
 * Sorts alike in every locale.
 * @param {[string, unknown]} first
 * @param {[string, unknown]} second
 */
export const byKey = ([first], [second]) => (first < second ? -1 : 1);
