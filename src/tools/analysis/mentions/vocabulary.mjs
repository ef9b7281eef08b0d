// Tells a project's codes from its other strings, by the names that its configuration defines.
import { isPattern, splitPrefixes } from '../../../core/seam/shared.mjs';

/** Loose enough for both grammars, and for a code with a slip in it. */
const SPELLING = /^[a-z][\w.#$-]*(?:\([\w,]*\))?$/i;

/** @param {string} code Without its prefixes. */
export const moduleNameIn = (code) => code.split(/__|[$#(]/, 1)[0];

/** The names by which a project's codes are told from its other strings. */
export class Vocabulary {
  #prefixes;
  #names;

  /**
   * @param {Iterable<string>} prefixes Those of the roots.
   * @param {Iterable<string>} [codes] What is provided, aliased or contributed to.
   */
  constructor(prefixes, codes = []) {
    this.#prefixes = [...prefixes].filter(Boolean);
    this.#names = new Set([...codes].map(moduleNameIn).filter(Boolean));
    const starts = [...this.#prefixes, ...this.#names].map((start) => start.replace(/\W/g, '\\$&'));
    /** The source of a pattern that matches where one of the names begins. */
    this.pattern = starts.length ? `(?:${starts.join('|')})` : '(?!)';
  }

  /** @type {(code: string) => boolean} Whether it is spelt like a code, and names something of this project. */
  knows(code) {
    const { unprefixed, collection } = splitPrefixes(code);
    if (collection && isPattern(unprefixed)) return this.knows(unprefixed.replaceAll('*', 'x'));
    if (!SPELLING.test(unprefixed)) return false;
    return (
      this.#names.has(moduleNameIn(unprefixed)) ||
      this.#prefixes.some((prefix) => unprefixed.length > prefix.length && unprefixed.startsWith(prefix))
    );
  }

  /** @param {string[]} codes The same vocabulary, if these were provided too. */
  with(codes) {
    return new Vocabulary(this.#prefixes, [...this.#names, ...codes]);
  }

  /** @param {string} code Whether it also has what only a code has: a prefix, a marker or an export. */
  vouchesFor(code) {
    return this.knows(code) && /[$:~]|[a-z\d]__[a-z]/i.test(code);
  }
}

/**
 * @typedef {{ keys(): Iterable<string> }} Keyed
 * @param {{ roots: readonly { prefix: string }[], providers: Keyed, aliases: Keyed, contributions: readonly { collection: string }[] }} config
 */
export const vocabularyOf = ({ roots, providers, aliases, contributions }) =>
  new Vocabulary(
    roots.map(({ prefix }) => prefix),
    [...providers.keys(), ...aliases.keys(), ...contributions.map(({ collection }) => collection)].filter(
      (code) => !code.includes(':'),
    ),
  );
