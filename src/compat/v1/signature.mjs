import { LinkError, isClass, isFunction, sourceOf } from '../../seam/shared.mjs';
import { tokenize } from './tokens.mjs';

/** @import { Token } from './tokens.mjs' */
/** @typedef {() => Token | undefined} Next */

const ESCAPE = /\\(?:u\{(\w+)\}|u(\w{4})|x(\w\w)|\r\n|([^]))/g;
/** @type {Record<string, string>} */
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

/** After one of these, `constructor(` is a static method or a named function in a field's value. */
const MODIFIER = /^(?:static|function)$/;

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
  const tokens = tokenize(sourceOf(fn));
  /** @type {Next} */
  const next = () => tokens.next().value ?? undefined;
  if (isClass(fn) ? enterConstructor(next) : enterParameters(next))
    return next()?.text === '{' ? readPattern(next, fn) : [];
  const parent = Object.getPrototypeOf(fn);
  return isClass(fn) && isFunction(parent) ? destructuredKeys(parent) : [];
}

/**
 * Reads past the bracket that opens the parameters, if there is one.
 * @param {Next} next
 */
function enterParameters(next) {
  for (let token; (token = next());) {
    if (!token.depth && (token.text === '(' || token.text === '=>')) return token.text === '(';
  }
}

/**
 * Reads past the bracket that opens the constructor's parameters, if there is one.
 * @param {Next} next
 */
function enterConstructor(next) {
  // A class or function written in the `extends` clause has its body before ours.
  for (let bodies = 0, token; (token = next());) {
    if (token.depth || token.isProperty || token.isObject) continue;
    if (token.text === 'class' || token.text === 'function') bodies++;
    else if (token.text === '{' && !--bodies) break;
  }
  let startsMember = true;
  let modified = false;
  let named = false;
  for (let token; (token = next());) {
    const { text, depth, endsValue, isProperty } = token;
    if (depth !== 1) continue;
    if (named && text === '(') return true;
    named = startsMember && textOf(text) === 'constructor';
    modified = !isProperty && (MODIFIER.test(text) || (modified && /^(?:async|get|set)$/.test(text)));
    startsMember = !modified && (endsValue || text === ';' || text === '}');
  }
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
