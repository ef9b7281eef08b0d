// Just enough of a JavaScript lexer to tell brackets and commas from those inside comments, strings, templates and patterns.

/**
 * @typedef {object} Token
 * @property {string} text A template is cut at each `${`.
 * @property {number} depth How many brackets are open around it. A bracket is outside itself.
 * @property {boolean} endsValue Whether a `/` after it divides.
 * @property {boolean} [beforeBlock] Whether a `{` after it opens a block, not an object.
 * @property {boolean} [isProperty] Whether it follows a dot, so that it is no keyword.
 * @property {boolean} [isObject] Whether it opens an object literal or pattern.
 */

/**
 * @typedef {object} Bracket
 * @property {'block' | 'condition' | 'template' | 'value'} holds
 * @property {number} questions How many `?` inside it still await their `:`.
 */

const BLANK = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;
const WORD = /\d\w*(?:\.\w*)?|#?(?:[\p{ID_Continue}$]|\\u\{\w+\}|\\u)+/uy;
const STRING = /'[^'\\]*(?:\\[^][^'\\]*)*'|"[^"\\]*(?:\\[^][^"\\]*)*"/y;
const TEMPLATE = /[`}][^`\\$]*(?:(?:\\[^]|\$(?!\{))[^`\\$]*)*(?:`|\$\{)?/y;
const PATTERN = /\/(?:[^\\/[\n]|\\.|\[(?:[^\\\]\n]|\\.)*\])+\/\w*/y;
const SIGN = /\.{3}|=>|\+\+|--|\?\?|\?\.(?!\d)|[^]/y;

const BEFORE_VALUE = /^(?:await|case|default|delete|do|else|extends|in|instanceof|new|return|throw|typeof|void|yield)$/;
const BEFORE_CONDITION = /^(?:if|while|for|with)$/;

/**
 * @param {string} source Valid JavaScript, since it comes from a function.
 * @returns {Generator<Token, void>}
 */
export function* tokenize(source) {
  /** @type {Bracket[]} The first stands for the source as a whole. */
  const open = [{ holds: 'value', questions: 0 }];
  /** @type {Token} */
  let last = { text: '', depth: 0, endsValue: false };
  let keyword = '';
  let position = 0;
  /** @param {RegExp} pattern */
  const take = (pattern) => {
    pattern.lastIndex = position;
    return pattern.test(source) ? source.slice(position, (position = pattern.lastIndex)) : '';
  };

  for (take(BLANK); position < source.length && open.length; take(BLANK)) {
    const first = source[position];
    const { holds } = open[open.length - 1];
    /** @type {Token} */
    const token = {
      text: '',
      depth: open.length - 1,
      endsValue: true,
      isProperty: last.text === '.' || last.text === '?.',
    };
    if (first === '`' || (first === '}' && holds === 'template')) {
      if (first === '}') token.depth = --open.length - 1;
      token.text = take(TEMPLATE);
      token.endsValue = !token.text.endsWith('${');
      if (!token.endsValue) open.push({ holds: 'template', questions: 0 });
    } else if ((token.text = take(WORD))) {
      const startsIterable = token.text === 'of' && holds === 'condition' && last.endsValue;
      token.endsValue = token.isProperty || !(BEFORE_VALUE.test(token.text) || startsIterable);
      token.beforeBlock = token.text === 'do' || token.text === 'else';
    } else if (!(token.text = take(STRING) || (last.endsValue ? '' : take(PATTERN)))) {
      token.text = take(SIGN);
      placeSign(token, last, open, keyword);
    }
    // `for await (` opens a condition too.
    if (keyword !== 'for' || token.text !== 'await') keyword = token.isProperty ? '' : token.text;
    yield (last = token);
  }
}

/**
 * Opens or closes a bracket, and notes what may follow the sign.
 * @param {Token} token
 * @param {Token} last
 * @param {Bracket[]} open
 * @param {string} keyword
 */
function placeSign(token, last, open, keyword) {
  const { text } = token;
  const inside = open[open.length - 1];
  token.endsValue = (text === '++' || text === '--') && last.endsValue;
  token.beforeBlock = text === '=>' || text === ';';
  if (text === '?') {
    inside.questions++;
  } else if (text === ':') {
    if (inside.questions) inside.questions--;
    else token.beforeBlock = inside.holds === 'block';
  } else if (text === '{') {
    token.isObject = !last.endsValue && !last.beforeBlock;
    token.beforeBlock = !token.isObject;
    open.push({ holds: token.isObject ? 'value' : 'block', questions: 0 });
  } else if (text === '(' || text === '[') {
    open.push({ holds: BEFORE_CONDITION.test(keyword) ? 'condition' : 'value', questions: 0 });
  } else if (')]}'.includes(text)) {
    token.depth = --open.length - 1;
    token.endsValue = inside.holds === 'value';
    token.beforeBlock = !token.endsValue;
  }
}
