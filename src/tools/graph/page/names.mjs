// The words, names and colours by which codes and links are shown.
/** @import { PictureNode, Wire } from './types.js' */

/**
 * The folders of a code, then the rest of it. A platform is one folder.
 * @param {string} code
 */
export function segmentsOf(code) {
  const [, platform, folders = '', rest] =
    /^(?:((?:node|npm|all):)|((?:[a-z\d][a-z\d.-]*_(?!_))*))([^]*)$/i.exec(code) ?? [];
  return [...(platform ? [platform] : (folders.match(/[^_]+_/g) ?? [])), rest];
}

/** @param {string} text */
export const shortened = (text) => (text.length > 48 ? `${text.slice(0, 47)}…` : text);

/** @type {(count: number, noun: string) => string} */
export const plural = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

export const { compare: byName } = new Intl.Collator('en', { numeric: true });

/** @param {PictureNode} node */
export const hasError = ({ problems }) => problems.some(({ severity }) => severity === 'error');

/** @param {PictureNode} node */
export const colourOf = (node) => (hasError(node) ? 'broken' : node.kind);

/**
 * How a link differs from a plain one. Each word is also a class in the style sheet.
 * @param {Wire} wire
 */
export const traitsOf = ({ kind, lazy, optional }) =>
  [lazy ? 'lazy' : kind, optional && 'optional'].filter((trait) => typeof trait === 'string');
