// Compares what the codes lead to before and after a rename, and lists each one that would lead elsewhere.
import { applyAliases, pathTo, preprocess } from '../../core/seam/linker.mjs';
import { Failure } from '../analysis/base/failure.mjs';
import { findMentions } from '../analysis/mentions/find.mjs';
import { readCode } from '../analysis/mentions/reading.mjs';
import { START, edited } from './draft.mjs';
import { after } from './moves.mjs';

/** @import { Pattern, Reading } from '../analysis/mentions/types.js' */
/** @import { ProjectCodes } from '../analysis/model/project-codes.mjs' */
/** @import { Analysis, Link, SourceText } from '../analysis/project/types.js' */
/** @import { Draft } from './draft.mjs' */
/** @import { Job } from './imports.mjs' */
/** @import { Respelling } from './types.js' */

/** @type {(reading: Reading, respelling: Respelling) => string} */
const codeAfter = (reading, { respell }) => edited(reading.mention.code, respell(reading));

/**
 * Reads an edited file again. It must still parse, and a constant that was edited for one code must not change another.
 * @type {(codes: ProjectCodes, draft: Draft, file: SourceText, respelling: Respelling) => void}
 */
export function rereadCodes(codes, draft, file, respelling) {
  const before = codes.findingsIn(file);
  const sure = before.readings.filter(({ mention }) => mention.sure);
  const wanted = sure.map((reading) => codeAfter(reading, respelling));
  const vocabulary = codes.vocabulary.with(wanted.map((code) => code.replace(/^(?:~|\w+:)+/, '')));
  const { mentions, error } = findMentions({ path: file.path, text: draft.textOf(file) }, vocabulary);
  if (error && !before.error) {
    const shown = codes.model.project.show(file.path);
    throw new Failure(`${shown} would no longer parse: ${error.message}`, 'Choose another name');
  }
  const found = new Set(mentions.map(({ code }) => code));
  sure.forEach(({ mention }, index) => {
    if (!found.has(wanted[index])) draft.note(file, mention, `'${mention.code}' is joined from pieces`);
  });
}

/** @type {(codes: ProjectCodes, analysis: Analysis, link: Link) => { file: SourceText, reading?: Reading } | undefined} Where its code is written. */
export function sourceOf(codes, { stubs, callSites }, { holder, edge }) {
  const own = stubs.get(holder?.record?.url ?? '')?.source?.path ?? callSites.get(edge)?.file.path;
  const path = own ?? (holder?.kind === 'collection' ? undefined : holder && codes.model.project.configFile);
  const file = path ? codes.file(codes.model.files.realPath(path)) : undefined;
  return file && { file, reading: codes.findingsIn(file).readings.find(({ mention }) => mention.code === edge.code) };
}

/** @type {(draft: Draft, source: { file: SourceText, reading?: Reading }, reason: string) => void} Even if it is edited. */
export function noteCode(draft, { file, reading }, reason) {
  const { start } = reading?.mention ?? START;
  draft.note(file, { start, end: start }, reason);
}

/**
 * Runs the preprocess hooks on the new names, since a hook may have chosen a module by its old one.
 * @type {(codes: ProjectCodes, draft: Draft, renamed: (moduleName: string) => string | undefined) => Promise<void>}
 */
export async function verifyHooks(codes, draft, renamed) {
  const { config, model } = codes;
  if (!config.preprocessors.length) return;
  const analysis = await model.analyse();
  const onlyHooks = { ...config, aliases: new Map() };
  for (const link of analysis.links) {
    const { edge } = link;
    const reading = readCode(config, edge.code);
    if (!reading || reading.collection) continue;
    const id = applyAliases(config, reading.id);
    const [asked, wanted] = [id, edge.id].map(({ moduleName }) => renamed(moduleName) ?? moduleName);
    if (asked === id.moduleName && wanted === edge.id.moduleName) continue;
    let found = '';
    try {
      const origin = id.origin.replace(id.moduleName, asked);
      found = preprocess(onlyHooks, { ...id, moduleName: asked, origin }, () => pathTo(edge.from)).moduleName;
    } catch {
      // A hook that refuses the new name does not lead to the module either.
    }
    const source = found !== wanted && sourceOf(codes, analysis, link);
    if (source) noteCode(draft, source, `a hook would no longer send '${edge.code}' to '${wanted}'`);
  }
}

/** @type {(codes: ProjectCodes) => Promise<{ file: SourceText, reading: Reading, pattern: Pattern }[]>} Each that is used. */
export async function patternsIn(codes) {
  const written = codes
    .filesWith(['all:'])
    .flatMap((file) => codes.findingsIn(file).readings.map((reading) => ({ file, reading })));
  // A package may hold one, and so may a constant that is joined from pieces.
  const analysis = await codes.model.analyse();
  const linked = analysis.links.flatMap((link) => {
    const isUnseen =
      link.node.kind === 'collection' && !written.some(({ reading }) => reading.mention.code === link.edge.code);
    const [source, reading] = isUnseen ? [sourceOf(codes, analysis, link), readCode(codes.config, link.edge.code)] : [];
    return source && reading ? { file: source.file, reading: source.reading ?? reading } : [];
  });
  return [...written, ...linked].flatMap((use) =>
    use.reading.pattern ? { ...use, pattern: use.reading.pattern } : [],
  );
}

/**
 * A pattern must have the same files as its members, in the same order.
 * @type {(job: Job, respelling: Respelling) => Promise<void>}
 */
export async function verifyPatterns({ codes, draft, afterwards }, respelling) {
  const uses = await patternsIn(codes);
  if (!uses.length) return;
  const { moves, origins } = afterwards;
  const staying = codes.model.modules.filter(({ path }) => after(moves, codes.entryAt(path)) === codes.entryAt(path));
  /** @type {(path: string, now: string) => { name: string, path: string }[]} A member is known by where it is now. */
  const named = (path, now) => codes.namesAt(path).map((name) => ({ name, path: now }));
  const before = [...staying, ...[...origins.values()].flatMap((from) => named(from, from))];
  const later = [...staying, ...[...origins].flatMap(([to, from]) => named(to, from))];

  for (const { file, reading, pattern } of uses) {
    const { code, role } = reading.mention;
    /** @type {(modules: { name?: string, path: string }[], pattern?: Pattern) => string[]} */
    const members = (modules, pattern) =>
      modules
        .filter(
          ({ name, path }) =>
            name && pattern && codes.matches(pattern, name) && (role !== 'deps' || path !== file.path),
        )
        .sort((a, b) => (String(a.name) < String(b.name) ? -1 : 1))
        .map(({ path }) => path);
    const had = members(before, pattern);
    const has = members(later, readCode(codes.config, codeAfter(reading, respelling))?.pattern);
    if (had.join('\0') === has.join('\0')) continue;
    /** @type {(verb: string, paths: string[], others: Set<string>) => string[]} */
    const changed = (verb, paths, others) => {
      const [first, ...more] = paths.filter((path) => !others.has(path));
      return first
        ? [`${verb} ${codes.model.project.show(first)}${more.length ? ` and ${more.length} more` : ''}`]
        : [];
    };
    const change = [...changed('lose', had, new Set(has)), ...changed('gain', has, new Set(had))].join(', and ');
    noteCode(draft, { file, reading }, `'${code}' would ${change || 'give its members in another order'}`);
  }
}

/**
 * A code that already has one of the new names leads to nothing now, or to what the configuration gives.
 * @type {(codes: ProjectCodes, draft: Draft, names: string[], respelling: Respelling) => void}
 */
export function verifyNewNames(codes, draft, names, { respell }) {
  const taken = new Set(names);
  // The names in one folder share their start, and one search for that is enough.
  const words = names.length > 1 ? [...new Set(names.map((name) => name.replace(/[^_]*$/, '')))] : names;
  for (const file of codes.filesWith(words)) {
    for (const reading of codes.findingsIn(file).readings) {
      if (reading.collection || !reading.mention.sure || !taken.has(reading.id.moduleName) || respell(reading).length)
        continue;
      noteCode(draft, { file, reading }, `'${reading.mention.code}' would come to name what is moved`);
    }
  }
}
