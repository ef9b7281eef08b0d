// Lists every other mention of a path that the moves affect: in a script, a glob, a style sheet, a document.
// Nothing tells what such a path is relative to, so it is never edited. It is judged in two steps:
//
// 1. Where it leads to something now, from its file, its package or through the resolver, it must lead there afterwards.
// 2. Where it leads to nothing, as behind a bundler's alias or in a Docker image, its end must not be that of a moved path.
import { isBuiltin } from 'node:module';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { triedByTools } from '../analysis/resolver/endings.mjs';
import { isInstalled, packageOf } from '../analysis/resolver/packages.mjs';
import { isRelative } from '../analysis/resolver/resolver.mjs';
import { statOf } from '../analysis/source/files.mjs';
import { outputHolding } from './built.mjs';
import { START, escaped } from './draft.mjs';
import { after, keepsTarget } from './moves.mjs';
import { withoutExtension } from './spelling.mjs';
import { ownPlaceReadIn, pathsIn } from './written-paths.mjs';

/** @import { Searched } from './bystanders.mjs' */
/** @import { Job } from './imports.mjs' */

/** @param {string} path */
const slashed = (path) => path.replaceAll(sep, '/');

/** @type {(folder: string, glob: string) => RegExp} It matches the files of the glob, and those in its folders. */
function matcherOf(folder, glob) {
  const [, fixed, rest] = /** @type {RegExpExecArray} */ (/^([^*{]*\/|)(.*)$/s.exec(glob));
  const source = rest.replace(/\*\*\/?|\*|\{(.*?)\}|\W/g, (part, choices) => {
    if (choices !== undefined) return `(?:${choices.split(',').map(escaped).join('|')})`;
    return { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*' }[part] ?? escaped(part);
  });
  return new RegExp(`^${escaped(slashed(join(resolve(folder, fixed), sep)))}${source}(?:/|$)`);
}

/** @type {(job: Job, base: string[], glob: string) => boolean | undefined} Whether it would match other files. */
function globBreaks({ afterwards }, base, glob) {
  const fixed = glob.replace(/[^/]*[*{].*/, '');
  const [folder, later] = base.map((one) => resolve(one, fixed));
  if (!statOf(folder)) return undefined;
  if (after(afterwards.moves, folder) !== later && base[0] !== base[1]) return true;
  const [before, now] = base.map((one) => matcherOf(one, glob));
  return [...afterwards.origins].some(([to, from]) => before.test(slashed(from)) !== now.test(slashed(to)));
}

/**
 * Whether a path would lead elsewhere from a folder. There is no answer if it leads to nothing from there.
 * @param {Job} job
 * @param {string[]} base The folder, before and after the rename.
 * @param {string} written
 */
function breaksFrom(job, base, written) {
  if (/[*{]/.test(written)) return globBreaks(job, base, written);
  const { codes, afterwards } = job;
  const [named, later] = base.map((folder) => resolve(folder, written));
  const target = triedByTools(named).find((path) => codes.model.files.isFile(path));
  if (!target) return statOf(named) && after(afterwards.moves, named) !== later;
  const found = triedByTools(later).find((path) => afterwards.isFile(path));
  if (!found || codes.entryAt(found) !== afterwards.placeOf(target)) return true;
  // What was built from a moved file is still there, until the next build.
  return outputHolding(codes, target) ? undefined : false;
}

/** @type {(job: Job) => Set<string>} The name of all that moves, and its last one and two segments, after a slash. */
function endsOfMoved({ afterwards: { origins, moves } }) {
  const paths = [...origins.values(), ...moves.map(({ from }) => from)];
  const spellings = paths
    .map((path) => slashed(withoutExtension(path)))
    .flatMap((one) => [one, one.replace(/\/index$/, '')]);
  const ends = spellings.flatMap((one) => [-1, -2].map((count) => `/${one.split('/').slice(count).join('/')}`));
  return new Set([...paths.map((path) => basename(path)), ...ends]);
}

/** @type {(ends: Set<string>, written: string) => boolean} Two segments must agree, or all but an alias at the start. */
function endsAsMoved(ends, written) {
  if (!written.includes('/')) return ends.has(written);
  // Of a glob, and of a path with a variable at its end, the folder counts.
  const fixed = written.replace(/^(?:\.\.?\/)+/, '').replace(/(?<=.)\/[^/]*(?<!\$)[*{].*|\/(?:\$\{.*)?$/, '');
  const segments = withoutExtension(fixed).split('/');
  if (segments.length < 2 || (segments.length === 2 && !segments[0])) return false;
  return ends.has(`/${segments.slice(segments.length === 2 ? -1 : -2).join('/')}`);
}

/** @type {(job: Job, ends: Set<string>, path: string, written: string) => boolean} */
function breaks(job, ends, path, written) {
  const { codes, afterwards } = job;
  const { files, project } = codes.model;
  const [own, moved] = [path, after(afterwards.moves, path)].map((one) => dirname(one));
  const above = [files.resolver.packages.around(own)?.folder ?? project.folder, project.folder];
  const bases = [[own, moved], ...above.map((folder) => [folder, after(afterwards.moves, folder)])];
  if (!written.includes('${')) {
    // A page names a file from the top of its site, and a tool starts a glob at the top of the package.
    for (const base of /^[/*]/.test(written) ? bases.slice(1) : bases) {
      const verdict = breaksFrom(job, base, written.replace(/^\/+/, ''));
      if (verdict !== undefined) return verdict;
    }
  }
  if (isRelative(written)) {
    const [named, later] = [own, moved].map((folder) => resolve(folder, written));
    return after(afterwards.moves, named) !== later || endsAsMoved(ends, written);
  }
  const [target] = files.resolver.targetsOf(written, path);
  if (target && !afterwards.arrives(path, written)) return true;
  if (target ? !outputHolding(codes, target) : isBuiltin(written) || isInstalled(packageOf(written), path, files))
    return false;
  return endsAsMoved(ends, written);
}

/** @type {(job: Job, searched: Searched[]) => void} */
export function notePaths(job, searched) {
  const { codes, draft, afterwards } = job;
  const { moves } = afterwards;
  const names = moves.flatMap(({ from }) => (codes.model.files.isFile(from) ? basename(from) : []));
  const ends = endsOfMoved(job);
  const isBroken = afterwards.perFolder((path, written) => breaks(job, ends, path, written));
  for (const { file } of searched) {
    const changesFolder = dirname(after(moves, file.path)) !== dirname(file.path);
    for (const { written, ...span } of pathsIn(file, names)) {
      const mayBreak = changesFolder || /[*{]/.test(written) || afterwards.mayConcern(written);
      if (mayBreak && !draft.isEdited(file, span) && isBroken(file.path, written))
        draft.note(file, span, `'${written}' may name what is moved`);
    }
    for (const span of changesFolder ? ownPlaceReadIn(file) : [])
      draft.note(file, span, 'it reads its own place, which changes');
  }
  for (const path of codes.tree.links)
    if (!keepsTarget(moves, path)) draft.note({ path, text: '' }, START, 'this symbolic link leads to what is moved');
}
