// Makes every module specifier lead, after the moves, to the file that it leads to now, or lists it.
// A new spelling is written only once the resolver has followed it through the project as it will be.
import { dirname, resolve, sep } from 'node:path';
import { isInstalled, packageOf } from '../analysis/resolver/packages.mjs';
import { isRelative, withoutQuery } from '../analysis/resolver/resolver.mjs';
import { after } from './moves.mjs';
import { likelySpecifiersIn, specifiersIn } from './specifiers.mjs';
import { decoded, inSameManner, mappedSpellings, respelt } from './spelling.mjs';

/** @import { ProjectCodes } from '../analysis/model/project-codes.mjs' */
/** @import { SourceText } from '../analysis/project/types.js' */
/** @import { Afterwards } from './afterwards.mjs' */
/** @import { Draft } from './draft.mjs' */
/** @import { Specifier } from './types.js' */
/** @typedef {{ codes: ProjectCodes, draft: Draft, afterwards: Afterwards }} Job */

/** @type {(job: Job, path: string, specifier: string) => string} Mends a relative one that is taken letter for letter. */
function mendPath({ codes, afterwards }, path, specifier) {
  const wanted = afterwards.placeOf(resolve(dirname(path), decoded(specifier)));
  const isSame = wanted === codes.entryAt(resolve(dirname(path), decoded(specifier)));
  const to = after(afterwards.moves, path);
  return isSame && to === path ? specifier : respelt(specifier, { from: path, to }, wanted);
}

/** @type {(job: Job, path: string, specifier: string, target: string) => Iterable<string>} The author's manner first. */
function spellingsOf({ codes, afterwards }, path, specifier, target) {
  const moved = after(afterwards.moves, target);
  if (!isRelative(specifier)) return [specifier, ...mappedSpellings(specifier, target, moved)];
  const named = codes.entryAt(resolve(dirname(path), decoded(specifier)));
  const holder = { from: path, to: after(afterwards.moves, path) };
  if (holder.to === path && moved === target && afterwards.arrives(path, specifier)) return [specifier];
  // Another file may have come to hide it, and then only its whole name arrives.
  const ways = [inSameManner(named, target, moved), moved].map((wanted) => respelt(specifier, holder, wanted));
  return ways.flatMap((way) => [way, way.replace(/\/$/, '')]);
}

/** @type {(job: Job, file: SourceText, specifier: Specifier) => void} One such as `./Jobs/${name}.mjs`. */
function mendComputed(job, file, { start, end, ending = '' }) {
  const [, folder, rest] = /** @type {RegExpExecArray} */ (/^(.*\/|)(.*)$/s.exec(file.text.slice(start, end)));
  if (!isRelative(folder)) return;
  job.draft.edit(file, { start, end: start + folder.length }, mendPath(job, file.path, folder));
  const before = job.codes.entryAt(resolve(dirname(file.path), decoded(folder)));
  const [head, moved] = [before + sep + rest, job.afterwards.placeOf(before)];
  for (const [to, from] of job.afterwards.origins) {
    if (!from.startsWith(head) || !from.replaceAll(sep, '/').endsWith(ending)) continue;
    if (to !== moved + from.slice(before.length))
      return job.draft.note(file, { start: end, end }, 'a path is computed here, and may name what is moved');
  }
}

/** @type {(job: Job, file: SourceText, specifier: Specifier) => void} */
function mend(job, file, { start, end, kind }) {
  const { codes, draft, afterwards } = job;
  const { files, project } = codes.model;
  const { path } = file;
  const specifier = withoutQuery(file.text.slice(start, end));
  const span = { start, end: start + specifier.length };
  if (kind === 'url') {
    if (isRelative(specifier)) draft.edit(file, span, mendPath(job, path, specifier));
    else if (/^(?!\w+:)[^/#]/.test(specifier))
      draft.edit(file, span, mendPath(job, path, `./${specifier}`).replace(/^\.\//, ''));
    return;
  }
  const required = kind === 'require';
  const [target] = files.resolver.targetsOf(specifier, path, required);
  if (target) {
    for (const spelling of spellingsOf(job, path, specifier, codes.entryAt(target)))
      if (afterwards.arrives(path, spelling, { old: specifier, required })) return draft.edit(file, span, spelling);
    return draft.note(file, span, `'${specifier}' would no longer lead to ${project.show(target)}`);
  }
  // Many libraries have a `mock`, so its argument counts as a specifier only if it leads to a file.
  if (kind === 'mock') return;
  // A file that is not there may be generated later.
  const mended = isRelative(specifier) ? mendPath(job, path, specifier) : specifier;
  const [had, has] = [path, after(afterwards.moves, path)].map((from) =>
    isInstalled(packageOf(specifier), from, files),
  );
  if (!afterwards.arrives(path, mended, { old: specifier }) || (had && !has && !isRelative(specifier)))
    draft.note(file, span, `'${specifier}' would lead elsewhere`);
  else draft.edit(file, span, mended);
}

/** @type {(job: Job) => void} */
export function mendImports(job) {
  const { codes, afterwards } = job;
  /** @type {Map<string, boolean>} By folder and specifier. */
  const verdicts = new Map();
  /** @type {(path: string, written: string) => boolean} For a file that stays where it is. */
  const mayChange = (path, written) => {
    const specifier = withoutQuery(written);
    if (written.includes('${') ? isRelative(written) : afterwards.mayConcern(decoded(specifier))) return true;
    if (isRelative(specifier)) return false;
    // A key of `imports` or `paths` need not spell its file's name.
    const key = `${dirname(path)}\0${specifier}`;
    if (!verdicts.has(key)) verdicts.set(key, !afterwards.arrives(path, specifier));
    return Boolean(verdicts.get(key));
  };
  for (const path of codes.paths) {
    const file = codes.file(path);
    const moves = after(afterwards.moves, path) !== path;
    if (path.endsWith('.json') || !(moves || likelySpecifiersIn(file).some((one) => mayChange(path, one)))) continue;
    for (const specifier of specifiersIn(file))
      (specifier.ending === undefined ? mend : mendComputed)(job, file, specifier);
  }
}
