// Codes that are found by a regular expression: in types and JSDoc, in scripts, and in what does not parse.

/** @import { Mention, Role } from './types.js' */
/** @import { Vocabulary } from './vocabulary.mjs' */

const TYPE = /\b(DepsOf|Linked|Code)<\s*(['"])([^'"\s]*)\2/dg;
const QUOTED = /(['"`])([\w:~.#$(),*-]+)\1/dg;
const COMMAND = /\blatelink\s+(run|check|graph|why|manifest)\b((?:\\.|[^"&|;\\])*)/dg;
const WORD = /[\w:~@/.#$*-]+/g;

/** @type {(code: string, start: number, role: Role, via: string, sure: boolean) => Mention} */
const mention = (code, start, role, via, sure) => ({
  code,
  start,
  end: start + code.length,
  role,
  via,
  sure,
  guarded: false,
  form: 'string',
});

/** @type {(match: RegExpMatchArray, group: number) => number} */
const startOf = ({ indices }, group) => Number(indices?.[group]?.[0]);

/** @type {(text: string, vocabulary: Vocabulary) => Mention[]} */
export const inTypes = (text, vocabulary) =>
  [...text.matchAll(TYPE)]
    .filter(({ 1: type, 3: code }) => type === 'DepsOf' || vocabulary.knows(code))
    .map((match) => mention(match[3], startOf(match, 3), 'type', match[1], true));

/** @type {(text: string, vocabulary: Vocabulary) => Mention[]} */
export const inQuotes = (text, vocabulary) =>
  [...text.matchAll(QUOTED)]
    .filter(({ 2: code }) => vocabulary.knows(code))
    .map((match) => mention(match[2], startOf(match, 2), 'other', '', vocabulary.vouchesFor(match[2])));

/** @type {(text: string, vocabulary: Vocabulary) => Mention[]} The arguments of `latelink` in a package.json. */
export const inScripts = (text, vocabulary) =>
  [...text.matchAll(COMMAND)].flatMap((command) => {
    const [, via, all] = command;
    const [own] = all.split(/\s--\s/, 1);
    return [...own.matchAll(WORD)].flatMap(({ 0: word, index }) => {
      if (!vocabulary.knows(word) || /--(?:out|env-file)[\s=]+\S?$/.test(own.slice(0, index))) return [];
      const role = via === 'run' || via === 'manifest' ? 'request' : 'query';
      const found = mention(word, startOf(command, 2) + index, role, via, true);
      // For the shell's sake a marker may be written `\\$`.
      const [escaped] = /^(?:\\\\\$)+\w*/.exec(own.slice(index + word.length)) ?? [''];
      return [{ ...found, code: word + escaped.replaceAll('\\', '') }];
    });
  });
