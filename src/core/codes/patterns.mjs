// Patterns, such as `App_Handler_*$` after `all:`: how one is read, and which module names it matches.
import { checkText, malformedCode, parseWith } from './parse.mjs';

/** @import { Pattern } from './types.js' */

const ANY_FOLDERS = '**';

/**
 * Whether the text after `all:` is a pattern, and not the name of a collection.
 * @param {string} text
 */
export const isPattern = (text) => text.includes('*');

/**
 * Reads a pattern, or throws an error that gives the position of the fault.
 * @param {string} text What follows `all:`.
 * @returns {Pattern}
 */
export function parsePattern(text) {
  checkText(text);
  /** @type {(expected: string, position: number) => never} */
  const refuse = (expected, position) => {
    throw malformedCode(`all:${text}`, expected, 'all:'.length + position);
  };
  // With a letter for each star, a pattern is an ordinary code whose parts are all in the same places.
  const id = parseWith(text.replaceAll('*', 'x'), refuse);
  if (id.platform !== 'teq') refuse('a name under a root, since packages are not listed,', 0);
  const modules = text.slice(0, id.moduleName.length);
  const suffix = text.slice(modules.length);
  if (isPattern(suffix)) refuse("no '*' after the module name", modules.length + suffix.indexOf('*'));
  const misplaced = modules.search(/[^_]\*\*|\*\*[^_]/);
  if (misplaced >= 0) refuse("'**' as a whole segment", modules.indexOf(ANY_FOLDERS, misplaced));

  const segments = modules.split('_');
  if (segments.at(-1) === ANY_FOLDERS) segments.push('*');
  return Object.freeze({ modules, suffix, segments, id: Object.freeze({ ...id, moduleName: modules, origin: text }) });
}

/**
 * Matches a sequence against parts, among which `wildcard` stands for any run of items. After a mismatch only the
 * latest wildcard takes one more item, so the time is never exponential, as it can be for a regular expression.
 * @param {ArrayLike<string>} parts
 * @param {ArrayLike<string>} items
 * @param {string} wildcard
 * @param {(part: string, item: string) => boolean} fits
 */
function matchesSequence(parts, items, wildcard, fits) {
  let part = 0;
  let afterWildcard = 0;
  let wildcardEnd = 0;
  for (let item = 0; item < items.length || part < parts.length;) {
    if (parts[part] === wildcard) {
      afterWildcard = ++part;
      wildcardEnd = item;
    } else if (part < parts.length && item < items.length && fits(parts[part], items[item])) {
      part++;
      item++;
    } else if (afterWildcard && wildcardEnd < items.length) {
      part = afterWildcard;
      item = ++wildcardEnd;
    } else return false;
  }
  return true;
}

/** @type {(part: string, segment: string) => boolean} */
const matchesSegment = (part, segment) => matchesSequence(part, segment, '*', Object.is);

/**
 * @param {Pattern} pattern
 * @param {readonly string[]} segments Those of a module's name.
 */
export const matchesSegments = (pattern, segments) =>
  matchesSequence(pattern.segments, segments, ANY_FOLDERS, matchesSegment);

/**
 * @param {Pattern} pattern
 * @param {string} moduleName
 */
export const matchesPattern = (pattern, moduleName) => matchesSegments(pattern, moduleName.split('_'));

/**
 * Whether a name that starts with these segments, and has more, can match.
 * @param {Pattern} pattern
 * @param {readonly string[]} start
 */
export function matchesBelow({ segments }, start) {
  for (const [index, segment] of start.entries()) {
    if (segments[index] === ANY_FOLDERS) return true;
    if (index === segments.length - 1 || !matchesSegment(segments[index], segment)) return false;
  }
  return true;
}
