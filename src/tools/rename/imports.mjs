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
  return isSame && dirname(to) === dirname(path) ? specifier : respelt(specifier, { from: path, to }, wanted);
}

/** @type {(job: Job, path: string, specifier: string, target: string) => Iterable<string>} The author's manner first. */
function spellingsOf({ codes, afterwards }, path, specifier, target) {
  const moved = after(afterwards.moves, target);
  if (!isRelative(specifier)) return [specifier, ...mappedSpellings(specifier, target, moved)];
  const named = codes.entryAt(resolve(dirname(path), decoded(specifier)));
  const holder = { from: path, to: after(afterwards.moves, path) };
  if (dirname(holder.to) === dirname(path) && moved === target && afterwards.arrives(path, specifier))
    return [specifier];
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

/**
 * What a specifier must become, or else why it is listed.
 * @type {(job: Job, path: string, specifier: string, kind: string) => { text: string } | { reason: string }}
 */
function mended(job, path, specifier, kind) {
  const { codes, afterwards } = job;
  const { files, project } = codes.model;
  if (kind === 'url') {
    if (isRelative(specifier)) return { text: mendPath(job, path, specifier) };
    const isAbsolute = /^(?:\w+:|[/#]|$)/.test(specifier);
    return { text: isAbsolute ? specifier : mendPath(job, path, `./${specifier}`).replace(/^\.\//, '') };
  }
  const required = kind === 'require';
  const [target] = files.resolver.targetsOf(specifier, path, required);
  if (target) {
    for (const text of spellingsOf(job, path, specifier, codes.entryAt(target)))
      if (afterwards.arrives(path, text, { old: specifier, required })) return { text };
    return { reason: `'${specifier}' would no longer lead to ${project.show(target)}` };
  }
  // Many libraries have a `mock`, so its argument counts as a specifier only if it leads to a file.
  if (kind === 'mock') return { text: specifier };
  // A file that is not there may be generated later.
  const text = isRelative(specifier) ? mendPath(job, path, specifier) : specifier;
  /** @param {string} from */
  const findsPackage = (from) => !isRelative(specifier) && isInstalled(packageOf(specifier), from, files);
  const losesPackage = findsPackage(path) && !findsPackage(after(afterwards.moves, path));
  const isCaptured = !afterwards.arrives(path, text, { old: specifier });
  return losesPackage || isCaptured ? { reason: `'${specifier}' would lead elsewhere` } : { text };
}

/** @type {(job: Job) => void} */
export function mendImports(job) {
  const { codes, draft, afterwards } = job;
  // It spares parsing a file that stays where it is. A key of `imports` or `paths` need not spell its file's name.
  const mayChange = afterwards.perFolder((path, written) => {
    if (written.includes('${')) return isRelative(written);
    const specifier = withoutQuery(written);
    return (
      afterwards.mayConcern(decoded(specifier)) || (!isRelative(specifier) && !afterwards.arrives(path, specifier))
    );
  });
  const outcomeOf = afterwards.perFolder((path, kindAndSpecifier) => {
    const [kind, specifier] = kindAndSpecifier.split(/ (.*)/s);
    return mended(job, path, specifier, kind);
  });
  for (const path of codes.paths) {
    const file = codes.file(path);
    const moves = after(afterwards.moves, path) !== path;
    if (path.endsWith('.json') || !(moves || likelySpecifiersIn(file).some((one) => mayChange(path, one)))) continue;
    for (const specifier of specifiersIn(file)) {
      if (specifier.ending !== undefined) {
        mendComputed(job, file, specifier);
        continue;
      }
      const written = withoutQuery(file.text.slice(specifier.start, specifier.end));
      const span = { start: specifier.start, end: specifier.start + written.length };
      const outcome = outcomeOf(path, `${specifier.kind} ${written}`);
      if ('text' in outcome) draft.edit(file, span, outcome.text);
      else draft.note(file, span, outcome.reason);
    }
  }
}
