import { isOwn, reads, tokensOf } from './source.mjs';

/** @import { Token } from './tokens.mjs' */

// Matched against an expression's outline: its tokens, with nothing inside brackets. A promise is left out, because it
// may deliver anything.
const CREATION =
  /^(?:\{ \}|\[ \]|new(?: [\w$]+ \.)* (?!Promise )[\w$]+ \( \)|(?:async )?(?:function(?: [\w$]+)? \( \) \{ \}|(?:\( \)|[\w$]+) => [^,]*))$/;

/**
 * Whether the whole expression that starts at `start` is a literal or a `new`.
 * @param {Token[]} tokens
 * @param {number} start
 * @returns {boolean}
 */
function creates(tokens, start) {
  const { depth } = tokens[start];
  const outline = [];
  for (const token of tokens.slice(start)) {
    if (token.depth < depth || (token.depth === depth && token.text === ';')) break;
    if (token.depth === depth) outline.push(token.text);
  }
  const written = outline.join(' ');
  return written === '( )' ? creates(tokens, start + 1) : CREATION.test(written);
}

/**
 * Whether `fn` is sure to give an object that it has just made, so that no other owner need be looked for. In doubt it
 * is not. This lexes the whole function.
 * @param {Function} fn
 */
export function alwaysCreates(fn) {
  const tokens = [...tokensOf(fn)];
  const arrow = tokens.findIndex(({ text, depth }) => !depth && text === '=>');
  if (arrow >= 0 && !reads(tokens, arrow + 1, '{')) return creates(tokens, arrow + 1);

  /** Constants of the body's top level. Only a statement at that level is sure to see no other of the same name. */
  const created = new Set();
  let returns = false;
  return (
    tokens.every(({ keyword, depth }, index) => {
      const name = tokens[index + 1]?.text;
      const isTopLevel = depth === 1 && '{;}'.includes(tokens[index - 1]?.text) && isOwn(tokens, index);
      if (isTopLevel && keyword === 'const' && reads(tokens, index + 2, '=') && creates(tokens, index + 3))
        created.add(name);
      if (keyword !== 'return' || !isOwn(tokens, index)) return true;
      returns = true;
      return (isTopLevel && created.has(name) && ';}'.includes(tokens[index + 2].text)) || creates(tokens, index + 1);
    }) && returns
  );
}

/**
 * Whether `fn` ends by reading a member, and has nothing in its body that could make an object: `({ db }) => db.pool`.
 * What it gives is another's then, even from behind a getter.
 * @param {Function} fn
 */
export function onlyPicks(fn) {
  const tokens = [...tokensOf(fn)];
  const body = tokens.slice(tokens.findIndex(({ text, depth }) => !depth && (text === '=>' || text === '{')));
  const outline = body.map(({ text }) => text).join(' ');
  const mayCreate = /[(`/]|. =>|\b(?:new|class) |[=?:|&,] [{[]|return [{[]/;
  return /\. [\w$]+[ ;}]*$/.test(outline) && !mayCreate.test(outline);
}
