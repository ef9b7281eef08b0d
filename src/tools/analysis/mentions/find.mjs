// Finds the codes that are written in one file, of any kind.
import { basename } from 'node:path';
import { messageOf } from '../../../core/seam/shared.mjs';
import { Collector } from './collector.mjs';
import { Outline } from './outline.mjs';
import { isMarkup, parseSource } from './parse.mjs';
import { inQuotes, inScripts, inTypes } from './plain-text.mjs';
import { isGenerated } from './sources.mjs';
import { readRemainder, readUses } from './uses.mjs';

/** @import { Findings, Mention } from './types.js' */
/** @import { Vocabulary } from './vocabulary.mjs' */
/** @typedef {{ path: string, text: string }} File */

const POSITIONAL_DEPS = /\b__deps__\s*=\s*\[[^\]()]*\]/g;

/** @type {(file: File, vocabulary: Vocabulary) => Findings} */
function inProgram(file, vocabulary) {
  let program;
  try {
    program = parseSource(file);
  } catch (/** @type {any} */ error) {
    const message = messageOf(error).replace(/ \(\d+:\d+\)$/, '');
    return { mentions: inQuotes(file.text, vocabulary), computed: [], error: { message, start: error.pos ?? 0 } };
  }
  const outline = new Outline(program);
  const collector = new Collector(file.text, outline, vocabulary);
  for (const node of outline.nodes) readUses(collector, node);
  const hasDeps = outline.nodes.some(({ name }) => name === '__deps__');
  for (const node of outline.nodes) readRemainder(collector, node, hasDeps);
  return collector.findings;
}

/**
 * Every code that is written in a file. Offsets count UTF-16 units of `file.text`.
 * @param {File} file
 * @param {Vocabulary} vocabulary
 * @returns {Findings}
 */
export function findMentions(file, vocabulary) {
  const { path, text } = file;
  if (basename(path) === 'package.json') return { mentions: inScripts(text, vocabulary), computed: [] };
  return isGenerated(text) ? { mentions: [], computed: [] } : findInSource(file, vocabulary);
}

/** @type {(file: File, vocabulary: Vocabulary) => Findings} It reads generated files too. */
export function findInSource(file, vocabulary) {
  const { path, text } = file;
  const findings = inProgram(file, vocabulary);
  const types = inTypes(text, vocabulary);
  const parsed = findings.mentions.filter(({ start }) => !types.some((type) => type.start === start));
  const mentions = [...parsed, ...types];
  // A template may hold expressions too.
  for (const quoted of isMarkup(path) ? inQuotes(text, vocabulary) : []) {
    if (!mentions.some(({ start }) => start === quoted.start)) mentions.push(quoted);
  }
  return { ...findings, mentions: mentions.sort((a, b) => a.start - b.start) };
}

/**
 * The codes that a file surely asks a container for. It parses only a file with a code outside the values of an object
 * and the array of `__deps__`, so most modules cost one scan.
 * @param {File} file
 * @param {Vocabulary} vocabulary
 * @returns {Mention[]}
 */
export function findRequests(file, vocabulary) {
  const code = `['"\`](?:~|\\w+:)*(?:${vocabulary.pattern}|[\\w.-]+\\$)`;
  const sign = new RegExp(
    `[(,[=?|]\\s*${code}|latelink|@teqfw/di|controllers|processors|hardener|[cC]ontainer|[sS]cope\\b`,
  );
  if (!sign.test(file.text.replace(POSITIONAL_DEPS, ''))) return [];
  return findMentions(file, vocabulary).mentions.filter(({ role, sure }) => role === 'request' && sure);
}
