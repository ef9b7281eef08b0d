// Finds the parts of a function in its source, reading no further than it must.
import { tokenize } from './tokens.mjs';
import { isFunction } from '../base/values.mjs';

/** @import { Token } from './tokens.mjs' */

/** @param {Function} fn */
export const sourceOf = (fn) => Function.prototype.toString.call(fn);

/**
 * Whether it is written with `class`: a built-in, bound or transpiled one is not. A method or an arrow may start with
 * the same letters, but has no prototype.
 * @param {unknown} value
 */
export const isClass = (value) =>
  isFunction(value) && sourceOf(value).startsWith('class') && Object.hasOwn(value, 'prototype');

/**
 * The tokens of a function, or of a class's constructor, from the one after the bracket that opens the parameters to
 * the end of the body. A class with no constructor has none; an arrow such as `x => x` starts at its `=>`.
 * @param {Function} fn
 * @param {(written: string) => string} [nameOf] What a member's name says, given that it may be a string.
 * @returns {Generator<Token, void>}
 */
export function* tokensOf(fn, nameOf = (written) => written.replace(/['"]/g, '')) {
  const level = Number(isClass(fn));
  // A class or function written in the `extends` clause has its body before ours.
  let bodiesAhead = 0;
  let startsMember = true;
  let modified = false;
  let named = !level;
  let entered = false;
  for (const token of tokenize(sourceOf(fn))) {
    const { text, keyword, depth } = token;
    if (entered || (text === '=>' && !level && !depth)) {
      entered = true;
      yield token;
      if (level && depth === level && text === '}') return;
    } else if (depth < level) {
      if (keyword === 'class' || keyword === 'function') bodiesAhead++;
      else if (text === '{' && token.beforeBlock) bodiesAhead--;
      startsMember = true;
    } else if (depth === level && !bodiesAhead) {
      entered = named && text === '(';
      named = !level || (startsMember && nameOf(text) === 'constructor');
      // After one of these, `constructor(` is a static method, or a named function in a field's value.
      modified = /^(?:static|function)$/.test(keyword) || (modified && /^(?:async|get|set)$/.test(text));
      startsMember = !modified && (token.endsValue || text === ';' || text === '}');
    }
  }
}

/**
 * Whether the tokens from `index` on are these words.
 * @param {Token[]} tokens
 * @param {number} index
 * @param {string[]} words
 */
export const reads = (tokens, index, ...words) => words.every((word, ahead) => tokens[index + ahead]?.text === word);

/**
 * Whether a token belongs to the function itself or to an arrow in it, and not to a function or class inside it.
 * @param {Token[]} tokens All of the function's.
 * @param {number} index
 */
export const isOwn = (tokens, index) => tokens[index].bodies <= tokens[tokens.length - 1].bodies;

/**
 * Whether these words follow one another in the function's own code. Where the text lacks one, nothing is lexed.
 * @param {Function} fn
 * @param {string[]} words
 */
export const says = (fn, ...words) =>
  words.every((word) => sourceOf(fn).includes(word)) &&
  [...tokensOf(fn)].some((_, index, tokens) => reads(tokens, index, ...words) && isOwn(tokens, index));

/**
 * Whether the engine hides the source, as it does for a built-in, a bound function and a proxy.
 * @param {Function} fn
 */
export const isOpaque = (fn) => says(fn, '[', 'native', 'code', ']');
