// Compares what the codes lead to before and after a rename, and lists each one that would lead elsewhere.
import { applyAliases, pathTo, preprocess } from '../../core/seam/linker.mjs';
import { Failure } from '../analysis/base/failure.mjs';
import { findMentions } from '../analysis/mentions/find.mjs';
import { readCode } from '../analysis/mentions/reading.mjs';
import { START, edited } from './draft.mjs';

/** @import { Reading } from '../analysis/mentions/types.js' */
/** @import { ProjectCodes } from '../analysis/model/project-codes.mjs' */
/** @import { Analysis, Link, SourceText } from '../analysis/project/types.js' */
/** @import { Draft } from './draft.mjs' */
/** @import { Job } from './imports.mjs' */
/** @import { Respelling } from './types.js' */

/** @type {(reading: Reading, respelling: Respelling) => string} */
export const codeAfter = (reading, { respell }) => edited(reading.mention.code, respell(reading));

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

/** @type {(job: Job) => Promise<void>} An `npm:` code may name the project's own package, or one of its workspace. */
export async function verifyPackageCodes({ codes, draft, afterwards }) {
  const analysis = await codes.model.analyse();
  for (const link of analysis.links) {
    const { id, code } = link.edge;
    const source = id.platform === 'npm' && sourceOf(codes, analysis, link);
    if (source && !afterwards.arrives(source.file.path, id.moduleName))
      noteCode(draft, source, `'${code}' would lead elsewhere`);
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
