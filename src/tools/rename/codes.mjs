// Rewrites the codes that a rename changes, and notes where one may remain.
import { join } from 'node:path';
import { messageOf, rootFor } from '../../core/seam/shared.mjs';
import { findInSource } from '../analysis/mentions/find.mjs';
import { readCode, readMention } from '../analysis/mentions/reading.mjs';
import { isGenerated } from '../analysis/mentions/sources.mjs';
import { SETUP_FILES } from '../analysis/model/project-codes.mjs';
import { encodingFault } from '../analysis/source/files.mjs';
import { START, edited, escaped } from './draft.mjs';

/** @import { ProjectCodes } from '../analysis/model/project-codes.mjs' */
/** @import { Mention, Reading } from '../analysis/mentions/types.js' */
/** @import { SourceText } from '../analysis/project/types.js' */
/** @import { Searched } from './bystanders.mjs' */
/** @import { Draft } from './draft.mjs' */
/** @import { Edit, Respelling } from './types.js' */

const IDENTIFIER = /^[a-z_$][\w$]*$/i;

/**
 * A key keeps its variable: `{ App_A$ }` becomes `{ App_B$: App_A$ }`, and the other way round.
 * @type {(draft: Draft, file: SourceText, mention: Mention, code: string) => void}
 */
function rewriteKey(draft, file, { start, end, form, code: old }, code) {
  const key = IDENTIFIER.test(code) ? code : `'${code}'`;
  if (form === 'shorthand') return draft.edit(file, { start, end }, `${key}: ${old}`);
  const value = `: ${code}`;
  const collapses = file.text.startsWith(value, end) && /^\s*[,}=]/.test(file.text.slice(end + value.length));
  draft.edit(file, { start, end: collapses ? end + value.length : end }, key);
}

/** @type {(draft: Draft, file: SourceText, mention: Mention, edits: Edit[]) => void} */
function rewrite(draft, file, mention, edits) {
  const { code, start, end, form } = mention;
  const respelt = edited(code, edits);
  if (form === 'key' || form === 'shorthand') return rewriteKey(draft, file, mention, respelt);
  if (form === 'string') {
    for (const edit of edits) draft.edit(file, { start: start + edit.start, end: start + edit.end }, edit.text);
    return;
  }
  // In `${NS}_User$`, all that changes may stand in the last piece.
  let kept = 0;
  while (code[kept] === respelt[kept]) kept++;
  kept = code.lastIndexOf('_', kept - 1) + 1;
  const [, written, quote] = /([\w.#$(),*-]*)(['"`]?)$/.exec(file.text.slice(start, end)) ?? [];
  const inQuotes = quote || /['"`]/.test(file.text[end]);
  const tail = code.slice(kept);
  if (!inQuotes || !written.endsWith(tail)) return draft.note(file, mention, `'${code}' is joined from pieces`);
  draft.edit(file, { start: end - quote.length - tail.length, end: end - quote.length }, respelt.slice(kept));
}

/** @type {(codes: ProjectCodes, file: SourceText) => Reading[]} */
function readingsIn(codes, file) {
  if (!isGenerated(file.text)) return codes.findingsIn(file).readings;
  const { mentions } = findInSource(file, codes.vocabulary);
  return mentions.flatMap((mention) => readMention(codes.config, { ...mention, sure: true }) ?? []);
}

/**
 * The changing codes that the linker meets, by the file that holds them. It knows those that come from another file.
 * @param {ProjectCodes} codes
 * @param {Respelling} respelling
 */
async function linkedCodes({ model, config }, { respell, words }) {
  /** @type {[string, string][]} */
  const found = [];
  /** @type {(path: string | undefined, code: string, role?: Mention['role']) => void} */
  const add = (path, code, role) => {
    const reading = readCode(config, code, role);
    if (path && reading && respell(reading).length) found.push([model.files.realPath(path), code]);
  };
  const { links, stubs } = await model.analyse();
  const configFile = model.project.configFile;
  for (const { holder, edge } of links) {
    // The members of a pattern are written nowhere.
    if (!holder || (holder.kind === 'collection' && holder.pattern)) continue;
    if (!words.some((word) => edge.code.includes(word))) continue;
    const source = stubs.get(holder.record?.url ?? '')?.source;
    add(source?.path ?? configFile, edge.code, source?.exports.has('__deps__') === false ? 'signature' : 'deps');
  }
  for (const [from, to] of config.aliases) for (const code of [from, to.origin]) add(configFile, code);
  for (const code of config.providers.keys()) add(configFile, code);
  return found;
}

/** @type {(codes: ProjectCodes, draft: Draft, respelling: Respelling, searched: Searched[]) => Promise<void>} */
export async function rewriteCodes(codes, draft, respelling, searched) {
  const { model } = codes;
  const linked = await linkedCodes(codes, respelling);
  /** @type {(path: string) => string[]} */
  const withImported = (path) => [
    path,
    ...model.reader.read(path).imports.flatMap((from) => (from.path ? [model.files.realPath(from.path)] : [])),
  ];
  const holders = linked.map(([path, code]) => ({ path, code, sources: withImported(path) }));
  const linkedIn = new Set(holders.flatMap(({ code, sources }) => sources.map((path) => `${path} ${code}`)));
  /** @type {Set<string>} The codes that were rewritten: by themselves, and with their files. */
  const met = new Set();

  const joined = new RegExp(`${codes.vocabulary.pattern}[\\w.-]*(?:\\$\\{|['"\`]\\s*\\+)|\\}_\\w|\\+\\s*['"]_\\w`);
  for (const path of codes.paths) {
    const file = codes.file(path);
    if (file.failure) draft.note(file, START, `it cannot be read: ${messageOf(file.failure)}`);
    else if (encodingFault(file.text)) draft.note(file, START, 'it is not UTF-8');
    if (!respelling.words.some((word) => file.text.includes(word)) && !joined.test(file.text)) continue;
    const readings = readingsIn(codes, file);
    const sure = new Set(readings.flatMap(({ mention }) => (mention.sure ? [mention.code] : [])));
    for (const reading of readings) {
      const { mention } = reading;
      const edits = respelling.respell(reading);
      if (!edits.length) continue;
      const key = `${path} ${mention.code}`;
      // An exported constant may serve the `__deps__` of a file that imports it.
      const borrowed =
        mention.role === 'other' && linkedIn.has(key) && !sure.has(mention.code) && isStored(file, mention);
      if (mention.sure || borrowed) {
        met.add(key).add(mention.code);
        rewrite(draft, file, mention, edits);
      } else draft.note(file, mention, `'${mention.code}' may be no code`);
    }
    noteUnread(codes, draft, file, respelling);
  }
  const configFile = model.project.configFile && model.files.realPath(model.project.configFile);
  for (const { path, code, sources } of holders) {
    // A plugin may stand anywhere.
    if (path === configFile ? met.has(code) : sources.some((source) => met.has(`${source} ${code}`))) continue;
    draft.note(codes.file(path), START, `it links '${code}', in a way that cannot be rewritten`);
  }
  noteLeftovers(codes, draft, respelling, searched);
}

/** @type {(file: SourceText, mention: Mention) => boolean} Whether it is the value of a name or a key. */
const isStored = ({ text }, { start }) => /(?:[^=!<>]=|:)\s*$/.test(text.slice(Math.max(0, start - 80), start - 1));

/** @type {(codes: ProjectCodes, draft: Draft, file: SourceText, respelling: Respelling) => void} */
function noteUnread(codes, draft, file, { words }) {
  const { error, computed } = codes.findingsIn(file);
  if (error) draft.note(file, { start: error.start, end: error.start }, `it does not parse: ${error.message}`);
  for (const span of computed) {
    // What is spelt out at its start may show that it names something else.
    const [, head = ''] = /^['"`](?:~|\w+:)*([\w.-]*)/.exec(file.text.slice(span.start, span.end)) ?? [];
    if (words.some((word) => word.startsWith(head) || head.startsWith(word)))
      draft.note(file, span, 'a code is computed here');
  }
}

/**
 * Comments, documents, a Dockerfile: nothing tells what the name means there.
 * @type {(codes: ProjectCodes, draft: Draft, respelling: Respelling, searched: Searched[]) => void}
 */
function noteLeftovers(codes, draft, { words, leftover }, searched) {
  /** @type {(folder: string, name: string) => boolean} Whether another project has a root of its own for the name. */
  const isItsOwn = (folder, name) => {
    const prefix = rootFor(codes.config.roots, name)?.prefix.replace(/_$/, '');
    const declared = new RegExp(`['"\`]${escaped(prefix ?? name)}_?['"\`]`);
    const setups = SETUP_FILES.map((setup) => codes.file(join(folder, setup)).text);
    // A path that leads out of that project may make its root the same as this one's.
    return setups.some((text) => declared.test(text) && !/['"`]\.\.[/'"`]/.test(text));
  };
  for (const { file, project } of searched) {
    if (!words.some((word) => file.text.includes(word))) continue;
    for (const { 0: name, index } of file.text.matchAll(leftover)) {
      if (!project || !isItsOwn(project, name))
        draft.note(file, { start: index, end: index + name.length }, `'${name}' is still written here`);
    }
  }
}
