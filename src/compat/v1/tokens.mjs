// Just enough of a JavaScript lexer to tell brackets and commas from those inside comments, strings, templates and patterns.

/**
 * @typedef {object} Token
 * @property {string} text A template is cut at each `${`.
 * @property {number} depth How many brackets are open around it. A bracket is outside itself.
 * @property {boolean} endsValue Whether a `/` after it divides.
 * @property {boolean} isProperty Whether it follows a dot, so that it is no keyword.
 * @property {boolean} isObject Whether it opens an object literal or pattern, not a block.
 */

const BLANK = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;
const WORD = /#?(?:[\p{ID_Continue}$\u200c\u200d]|\\u\{\w+\}|\\u)+/uy;
const NUMBER = /\d\w*(?:\.\w*)?/y;
const STRING = /'[^'\\]*(?:\\[^][^'\\]*)*'|"[^"\\]*(?:\\[^][^"\\]*)*"/y;
const TEMPLATE = /[`}](?:[^`\\$]+|\\[^]|\$(?!\{))*(?:`|\$\{)/y;
const PATTERN = /\/(?:[^\\/[\n]|\\.|\[(?:[^\\\]\n]|\\.)*\])+\/\w*/y;
const SIGN = /\.{3}|=>|\+\+|--|[^]/y;

const BEFORE_VALUE = /^(?:await|case|default|delete|do|else|extends|in|instanceof|new|return|throw|typeof|void|yield)$/;
const BEFORE_CONDITION = /^(?:if|while|for|with)$/;
const BEFORE_BLOCK = /^(?:do|else|=>|[;)}])$/;

/**
 * @param {string} source Valid JavaScript, since it comes from a function.
 * @returns {Generator<Token, void>}
 */
export function* tokenize(source) {
  /** @type {('block' | 'condition' | 'template' | 'value')[]} What each open bracket holds. */
  const open = [];
  /** @type {Token} */
  let last = { text: '(', depth: 0, endsValue: false, isProperty: false, isObject: false };
  let keyword = '';
  let position = 0;
  /** @param {RegExp} pattern */
  const take = (pattern) => {
    pattern.lastIndex = position;
    return pattern.test(source) ? source.slice(position, (position = pattern.lastIndex)) : '';
  };

  for (let gap; (gap = take(BLANK)), position < source.length;) {
    const first = source[position];
    const inside = open.at(-1);
    const token = { text: '', depth: open.length, endsValue: true, isProperty: last.text === '.', isObject: false };
    if (first === '`' || (first === '}' && inside === 'template')) {
      if (first === '}') token.depth = --open.length;
      token.text = take(TEMPLATE);
      token.endsValue = token.text.endsWith('`');
      if (!token.endsValue) open.push('template');
    } else if ((token.text = take(NUMBER) || take(WORD))) {
      const startsIterable = token.text === 'of' && inside === 'condition' && last.endsValue;
      token.endsValue = token.isProperty || !(BEFORE_VALUE.test(token.text) || startsIterable);
    } else if (!(token.text = take(STRING) || (last.endsValue ? '' : take(PATTERN)))) {
      const text = (token.text = take(SIGN));
      token.endsValue = /^(?:\+\+|--)$/.test(text) && last.endsValue && !/[\n\r]/.test(gap);
      if (text === '{') token.isObject = opensObject(last, inside);
      if (text === '{') open.push(token.isObject ? 'value' : 'block');
      else if (text === '(' || text === '[') open.push(text === '(' && BEFORE_CONDITION.test(keyword) ? 'condition' : 'value');
      else if (/^[)\]}]$/.test(text)) {
        token.endsValue = open.pop() === 'value';
        token.depth = open.length;
      }
    }
    keyword = token.isProperty ? '' : keyword === 'for' && token.text === 'await' ? keyword : token.text;
    yield (last = token);
  }
}

/**
 * @param {Token} last
 * @param {string | undefined} inside
 */
function opensObject({ text, endsValue }, inside) {
  if (endsValue || BEFORE_BLOCK.test(text)) return false;
  // In a block, a colon mostly ends a label or a `case`.
  return inside !== 'block' || (text !== ':' && text !== '{');
}
