// Just enough of a JavaScript lexer to tell code from comments, strings, templates and patterns, and to match brackets.

/**
 * @typedef {object} Token
 * @property {string} text A template is cut at each `${`.
 * @property {number} depth How many brackets are open around it. A bracket is outside itself.
 * @property {number} bodies How many bodies of classes, and of functions but arrows, it opens, closes or is in.
 * @property {string} keyword The text, unless it follows a dot and so is only a property's name.
 * @property {boolean} endsValue Whether a `/` after it divides.
 * @property {boolean} beforeBlock Whether a `{` after it opens a block, not an object.
 */

/**
 * @typedef {object} Bracket
 * @property {'block' | 'condition' | 'template' | 'value'} holds
 * @property {number} bodies
 * @property {number} questions How many `?` inside it still await their `:`.
 * @property {boolean} [awaitsBody] Whether a `function` or `class` inside it has not yet opened its body.
 */

const BLANK = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;
// Outside comments and literals, whatever is neither ASCII nor blank is part of a name.
const WORD = /\d\w*\.?\w*|(?:\\u\{\w+\}|[\w$#\\]|[^\s!-~])+/y;
const STRING = /'[^'\\]*(?:\\[^][^'\\]*)*'|"[^"\\]*(?:\\[^][^"\\]*)*"/y;
const TEMPLATE = /[^][^`\\$]*(?:(?:\\[^]|\$(?!\{))[^`\\$]*)*(?:`|\$\{)?/y;
const PATTERN = /\/(?:[^\\/[\n]|\\.|\[(?:[^\\\]\n]|\\.)*\])+\/\w*/y;
const SIGN = /\.\.\.|=>|\+\+|--|\?\?|\?\.(?!\d)|[^]/y;

const BEFORE_VALUE = /^(?:await|case|default|delete|do|else|extends|in|instanceof|new|return|throw|typeof|void|yield)$/;
const BEFORE_CONDITION = /^(?:if|while|for|with)$/;

/**
 * @param {string} source Valid JavaScript, since it comes from a function.
 * @returns {Generator<Token, void>}
 */
export function* tokenize(source) {
  /** @type {Bracket[]} The first stands for the source as a whole. */
  const open = [{ holds: 'value', bodies: 0, questions: 0 }];
  let last = /** @type {Token} */ ({});
  let position = 0;
  /** @param {RegExp} pattern */
  const take = (pattern) => {
    pattern.lastIndex = position;
    return pattern.test(source) ? source.slice(position, (position = pattern.lastIndex)) : '';
  };

  for (take(BLANK); position < source.length && open.length; take(BLANK)) {
    let depth = open.length - 1;
    const inside = open[depth];
    let { bodies } = inside;
    const first = source[position];
    const inTemplate = first === '`' || (first === '}' && inside.holds === 'template');
    const operand = inTemplate ? take(TEMPLATE) : take(WORD) || take(STRING) || (!last.endsValue && take(PATTERN));
    const text = operand || take(SIGN);
    let keyword = last.text === '.' || last.text === '?.' ? '' : text;
    let endsValue = operand ? !BEFORE_VALUE.test(keyword) : (text === '++' || text === '--') && last.endsValue;
    let beforeBlock = /^(?:=>|;|do|else)$/.test(keyword);
    /** @type {Bracket['holds'] | undefined} */
    let holds;

    if (')]}'.includes(first)) {
      open.pop();
      depth--;
      endsValue = inside.holds === 'value';
      beforeBlock = !endsValue;
    }
    if (inTemplate) {
      endsValue = text.endsWith('`');
      beforeBlock = false;
      if (!endsValue) holds = 'template';
    } else if (text === '(' || text === '[') {
      holds = BEFORE_CONDITION.test(last.keyword) ? 'condition' : 'value';
    } else if (text === '{') {
      beforeBlock = last.endsValue || last.beforeBlock;
      holds = beforeBlock ? 'block' : 'value';
      if (beforeBlock && last.text !== '=>' && (inside.holds !== 'block' || inside.awaitsBody)) {
        inside.awaitsBody = false;
        bodies++;
      }
    } else if (text === '?') {
      inside.questions++;
    } else if (text === ':') {
      if (inside.questions) inside.questions--;
      else beforeBlock = inside.holds === 'block';
    } else if (keyword === 'function' || keyword === 'class') {
      inside.awaitsBody = true;
    } else if (keyword === 'of' && inside.holds === 'condition') {
      endsValue = !last.endsValue;
    } else if (keyword === 'await' && last.keyword === 'for') {
      keyword = 'for';
    }
    if (holds) open.push({ holds, bodies, questions: 0 });
    yield (last = { text, depth, bodies, keyword, endsValue, beforeBlock });
  }
}
