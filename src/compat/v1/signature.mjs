// Reads the dependencies of a 1.x module from its source: they are the keys that its first parameter destructures.
import { LinkError, isClass, isFunction, tokensOf } from '../../core/seam/shared.mjs';

/** @import { Token } from '../../core/seam/shared.mjs' */
/** @typedef {() => Token | undefined} Next */

const ESCAPE = /\\(?:u\{(\w+)\}|u(\w{4})|x(\w\w)|\r\n|([^]))/g;
/** @type {Record<string, string>} What a backslash makes of the next character. Before a line break it makes nothing. */
const CONTROLS = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  0: '\0',
  '\n': '',
  '\r': '',
  '\u2028': '',
  '\u2029': '',
};
const QUOTED = /^(['"`])([^]*)\1$/;

/** @type {WeakMap<Function, string[]>} */
const known = new WeakMap();

/**
 * The keys that the first parameter of a function or constructor destructures. Nothing is evaluated.
 * @param {Function} fn
 * @returns {string[]}
 */
export function destructuredKeys(fn) {
  let keys = known.get(fn);
  if (!keys) known.set(fn, (keys = read(fn)));
  return keys;
}

/** @param {Function} fn */
function read(fn) {
  const tokens = tokensOf(fn, textOf);
  /** @type {Next} */
  const next = () => /** @type {Token | undefined} */ (tokens.next().value);
  const first = next();
  if (first) return first.text === '{' ? readPattern(next, fn) : [];
  const parent = Object.getPrototypeOf(fn);
  return isClass(fn) && isFunction(parent) ? destructuredKeys(parent) : [];
}

/**
 * @param {Next} next Stands just inside the pattern's brace.
 * @param {Function} fn
 */
function readPattern(next, fn) {
  const keys = [];
  let token = /** @type {Token} */ (next());
  while (token.text !== '}' && token.text !== '...') {
    const { depth, text } = token;
    keys.push(text === '[' ? computedKey(next, fn) : textOf(text));
    do token = /** @type {Token} */ (next());
    while (token.depth > depth || (token.depth === depth && token.text !== ','));
    if (token.text === ',') token = /** @type {Token} */ (next());
  }
  return keys;
}

/**
 * @param {Next} next
 * @param {Function} fn
 */
function computedKey(next, fn) {
  const { text } = /** @type {Token} */ (next());
  if (QUOTED.test(text) && next()?.text === ']') return textOf(text);
  throw new LinkError(
    'E_DESCRIPTOR',
    `'${fn.name}' destructures a computed key, [${text}…], which cannot be read without running it`,
    {
      hint: 'Write the code as a string, or declare __deps__',
    },
  );
}

/**
 * The value of a name or a string.
 * @param {string} written
 */
const textOf = (written) =>
  written.replace(QUOTED, '$2').replace(ESCAPE, (_, point, unit, byte, letter = '') => {
    const hex = point ?? unit ?? byte;
    return hex ? String.fromCodePoint(parseInt(hex, 16)) : (CONTROLS[letter] ?? letter);
  });
