// Reads from a factory's source where its result comes from. It goes by the grammar, so semicolons, brackets, comments
// and the choice of `const` or `let` make no difference. In doubt the answer is 'unknown'.
import { isOpaque, isOwn, tokensOf } from './source.mjs';

/** @import { Token } from './tokens.mjs' */

/**
 * - 'new': a literal or a `new`, which the factory returns without showing it to anybody.
 * - 'local': the same, but held in a variable that the factory also uses, so it may have been stored somewhere.
 * - 'member': a member of something else, from a factory that calls nothing and creates nothing.
 * @typedef {'new' | 'local' | 'member' | 'unknown'} Origin
 */

/** @typedef {number[]} Outline The indexes of an expression's tokens, leaving out what is inside its brackets. */

// These are matched against the text of an outline. A promise is no new object here, since it may deliver anything.
const ARROW = /^(?:async )?(?:\( \)|\S+) => /;
const LITERAL = /^(?:\{ \}|\[ \]|(?:async )?function(?: [\w$]+)? \( \) \{ \})$/;
const NEW = /^new (?!(?:\S+ \. )*Promise\b)(?:[\w$]+|\( \))(?: \. [\w$]+)*(?: \( \))?$/;
const PRIMITIVE = /^(?:|null|undefined|void 0|true|false|! [01]|\d\S*|'[^']*'|"[^"]*")$/;
const MEMBER = /\. \S|\S \[/;

const DECLARES = /^(?:const|let|var)$/;

/**
 * @param {Function} fn
 * @returns {Origin}
 */
export function originOf(fn) {
  if (isOpaque(fn)) return 'unknown';
  const factory = new FactorySource([...tokensOf(fn)]);
  const origins = factory.results().flatMap((outline) => factory.originsOf(outline));
  if (origins.every((origin) => origin === 'new')) return 'new';
  if (origins.every((origin) => origin === 'new' || origin === 'local')) return 'local';
  return origins.includes('member') && !factory.mayCreate() ? 'member' : 'unknown';
}

class FactorySource {
  #tokens;
  /** Where the body begins: at the `=>`, or at the `{` of a function. */
  #body;
  /** @type {Set<number>} The indexes of the body's tokens, without those of the functions inside it. */
  #own = new Set();

  /** @param {Token[]} tokens */
  constructor(tokens) {
    this.#tokens = tokens;
    this.#body = tokens.findIndex(({ text, depth }) => !depth && (text === '=>' || text === '{'));
    for (let index = this.#body + 1; index < tokens.length; index++) {
      if (isOwn(tokens, index)) this.#own.add(index);
      if (tokens[index].text === '=>' && this.#word(index + 1) === '{') index = this.#closerAfter(index + 1);
    }
  }

  /** @param {number} index */
  #word(index) {
    return this.#tokens[index]?.keyword ?? '';
  }

  /**
   * The index of the next token that is not inside a deeper bracket than `depth`.
   * @param {number} index
   */
  #closerAfter(index, depth = this.#tokens[index].depth) {
    while (this.#tokens[++index]?.depth > depth);
    return index;
  }

  /**
   * The expression that begins at `start`. A word right after a value begins the next statement.
   * @param {number} start
   * @returns {Outline}
   */
  #outlineAt(start) {
    const tokens = this.#tokens;
    const outline = [];
    const { depth, text: first } = tokens[start];
    if (first === '}') return [];
    for (let index = start; tokens[index]?.depth === depth; index = this.#closerAfter(index)) {
      const { text } = tokens[index];
      const { endsValue, keyword } = tokens[index - 1];
      const afterValue = index > start && (keyword === '}' || (endsValue && !/^(?:async|function)$/.test(keyword)));
      if (text === ';' || (afterValue && /^(?!in$|instanceof$)[\w$]/.test(text))) break;
      outline.push(index);
    }
    return outline;
  }

  /** The expressions that the factory may return. */
  results() {
    const start = this.#body + 1;
    if (this.#word(this.#body) === '=>' && this.#word(start) !== '{') return [this.#outlineAt(start)];
    return [...this.#own].filter((index) => this.#word(index) === 'return').map((index) => this.#outlineAt(index + 1));
  }

  /**
   * One origin for each object that an expression may give.
   * @param {Outline} outline
   * @returns {Origin[]}
   */
  originsOf(outline) {
    const words = outline.map((index) => this.#tokens[index].text);
    const text = words.join(' ');
    if (words.includes(',')) return this.originsOf(outline.slice(words.lastIndexOf(',') + 1));
    if (text === '( )') return this.originsOf(this.#outlineAt(outline[0] + 1));
    if (ARROW.test(text) || LITERAL.test(text) || NEW.test(text)) return ['new'];
    if (PRIMITIVE.test(text)) return [];
    if (words.length === 1) return this.#originsOfVariable(outline[0]);

    const question = words.indexOf('?');
    if (question < 0 || outline.slice(0, question).some((index) => this.#assigns(index)))
      return [MEMBER.test(text) ? 'member' : 'unknown'];
    let open = 0;
    const colon = words.findIndex((word) => (word === '?' ? !++open : word === ':' && !--open));
    return [outline.slice(question + 1, colon), outline.slice(colon + 1)].flatMap((branch) => this.originsOf(branch));
  }

  /**
   * @param {number} use
   * @returns {Origin[]}
   */
  #originsOfVariable(use) {
    const tokens = this.#tokens;
    const name = this.#word(use);
    const [first = use, ...others] = [...tokens.keys()].filter((index) => index !== use && this.#word(index) === name);
    if (first >= use || others.some((index) => this.#mayRebind(index))) return ['unknown'];

    if (!this.#own.has(first) || !this.#isDeclared(first)) {
      const isDestructured = first < this.#body ? tokens[first].depth > 1 : this.#mayRebind(first);
      return [
        isDestructured && this.#word(first - 1) !== '...' && this.#word(first + 1) !== '=' ? 'member' : 'unknown',
      ];
    }
    const rest = this.#outlineAt(first + 2);
    const comma = rest.findIndex((index) => this.#word(index) === ',');
    const value = comma < 0 ? rest : rest.slice(0, comma);
    const isInScope = this.#closerAfter(first, tokens[first].depth - 1) > use && Number(value.at(-1)) < use;
    if (!isInScope) return ['unknown'];
    return this.originsOf(value).map((origin) => (origin === 'new' && others.length ? 'local' : origin));
  }

  /**
   * Whether the name at `index` is declared there, with a value.
   * @param {number} index
   */
  #isDeclared(index) {
    if (this.#word(index + 1) !== '=') return false;
    if (this.#word(index - 1) !== ',') return DECLARES.test(this.#word(index - 1));
    return [...this.#own].some(
      (start) => DECLARES.test(this.#word(start)) && this.#outlineAt(start + 1).includes(index),
    );
  }

  /**
   * Whether the name at `index` may be assigned or declared there, by itself or as a part of a pattern.
   * @param {number} index
   */
  #mayRebind(index) {
    if (this.#word(index + 1) === '.') return false;
    for (let end = index; this.#tokens[end]?.depth; end = this.#closerAfter(end, this.#tokens[end].depth - 1)) {
      const next = [1, 2, 3].map((ahead) => this.#word(end + ahead)).join(' ');
      if (this.#assigns(end + 1) || /^(?:of |in |\?\? =|[|&] [|&] =)/.test(next)) return true;
      // A `catch` declares it. After the head of an `if` or a loop, the bracket ends no value.
      if (next.startsWith(') {') && this.#tokens[end + 1].endsValue) return true;
    }
    return false;
  }

  /**
   * Whether the token at `index` is an `=` that is no part of a comparison.
   * @param {number} index
   */
  #assigns(index) {
    return this.#word(index) === '=' && this.#word(index + 1) !== '=' && !/^[=!<>]$/.test(this.#word(index - 1));
  }

  /** Whether the body has a call, or a literal that is no primitive. */
  mayCreate() {
    return this.#tokens.some(({ text, keyword, beforeBlock }, index) => {
      if (index <= this.#body) return false;
      const previous = this.#tokens[index - 1];
      const continuesValue = previous.endsValue || previous.text === '?.';
      if (text === '(') return continuesValue && !/^(?:if|for|while|switch|catch)$/.test(previous.keyword);
      if (text === '[') return !continuesValue;
      if (text === '{') return !beforeBlock && !this.#mayRebind(index + 1);
      return /^(?:new|class|function|=>)$/.test(keyword) || /^(?:`|\/.)/.test(text);
    });
  }
}
