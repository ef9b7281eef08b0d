import { basename, dirname, join, parse, relative, resolve, sep } from 'node:path';
import { decoded, isRelative, specifiersIn, targetOf } from './specifiers.mjs';

/** @import { ProjectCodes } from '../analysis/model/project-codes.mjs' */
/** @import { Draft } from './draft.mjs' */
/** @import { Move } from './types.js' */

/** @type {(moves: Move[], path: string) => string} Where a path is once they are done. */
export function after(moves, path) {
  const move = moves.find(({ from }) => path === from || path.startsWith(from + sep));
  return move ? move.to + path.slice(move.from.length) : path;
}

/** @type {(from: string, to: string) => string} */
const wayTo = (from, to) => relative(dirname(from), to).replaceAll(sep, '/');

/**
 * The path by which to name a file's new place, in the manner in which its old one was named.
 * @param {string} named
 * @param {string} target
 * @param {string} moved
 */
function inSameManner(named, target, moved) {
  if (named === target) return moved;
  const { dir, name } = parse(moved);
  if (named === dirname(target)) return name === 'index' ? dir : join(dir, name);
  // The ending was left out, or is that of the compiled file.
  /** @param {string} path */
  const stem = (path) => path.replace(/(?:\.d)?\.\w+$/, '');
  return stem(moved) + named.slice(stem(target).length);
}

/**
 * @param {ProjectCodes} codes
 * @param {Move[]} moves
 * @param {string} path The file that holds the specifier.
 * @param {string} specifier A relative one.
 */
function mendRelative(codes, moves, path, specifier) {
  const named = codes.entryAt(resolve(dirname(path), decoded(specifier)));
  const target = codes.entryAt(targetOf(specifier, path, codes.model.files) ?? named);
  const [holder, wanted] = [after(moves, path), inSameManner(named, target, after(moves, target))];
  // A roundabout way is the author's own, and stays while it still arrives.
  const isRoundabout = decoded(specifier).replace(/^\.\/|\/$/g, '') !== wayTo(path, named);
  const arrives = resolve(dirname(holder), decoded(specifier)) === wanted;
  if ((holder === path && wanted === named) || (isRoundabout && arrives)) return specifier;
  const way = `${wayTo(holder, wanted) || '.'}${specifier.endsWith('/') ? '/' : ''}`;
  const spelt = way.replace(decoded(specifier) === specifier ? /[%#?'"`\\]/g : /[^\w./-]/gu, (character) =>
    character === "'" ? '%27' : encodeURIComponent(character),
  );
  return isRelative(spelt) ? spelt : `./${spelt}`;
}

/**
 * `#lib/User.mjs` ends as its file's path does. It can be mended while the file stays under what the rest stands for.
 * @param {string} specifier
 * @param {string} target
 * @param {string} moved
 */
function mendMapped(specifier, target, moved) {
  const ending = specifier.endsWith(basename(target)) ? '' : parse(target).ext;
  const [written, path] = [(specifier + ending).split('/'), target.split(sep)];
  const fixed = written.length;
  while (written.length > 1 && written.at(-1) === path.at(-1))
    [written.length, path.length] = [written.length - 1, path.length - 1];
  const way = relative(path.join(sep), moved).replaceAll(sep, '/');
  if (written.length === fixed || way.startsWith('../')) return undefined;
  return [...written, way.slice(0, way.length - ending.length)].join('/');
}

/**
 * Mends the imports of the files that move, and of those that import them.
 * @type {(codes: ProjectCodes, draft: Draft, moves: Move[]) => void}
 */
export function mendImports(codes, draft, moves) {
  const names = moves.map(({ from }) => parse(from)).map(({ name, dir }) => (name === 'index' ? basename(dir) : name));
  const naming = new Set(codes.filesWith(names));
  for (const path of codes.paths) {
    const file = codes.file(path);
    if (!naming.has(file) && after(moves, path) === path) continue;
    for (const { start, end, computed } of specifiersIn(file)) {
      const written = file.text.slice(start, end);
      const specifier = computed ? written.replace(/[^/]*$/, '') : written.replace(/(?<=.)[?#].*/, '');
      const span = { start, end: start + specifier.length };
      if (isRelative(specifier)) draft.edit(file, span, mendRelative(codes, moves, path, specifier));
      else if (basename(path) === 'package.json')
        draft.edit(file, span, mendRelative(codes, moves, path, `./${specifier}`).replace(/^\.\//, ''));
      else {
        const target = computed ? undefined : targetOf(specifier, path, codes.model.files);
        if (!target || after(moves, target) === target) continue;
        const mended = mendMapped(specifier, target, after(moves, target));
        if (mended) draft.edit(file, span, mended);
      }
    }
    noteOtherPaths(draft, file, moves);
  }
}

/**
 * A path in a script, or behind a bundler's alias, is known only by its end.
 * @type {(draft: Draft, file: import('../analysis/project/types.js').SourceText, moves: Move[]) => void}
 */
function noteOtherPaths(draft, file, moves) {
  for (const { 0: written, index } of file.text.matchAll(/(?<![\w@~#$./-])(?!\.\.?\/)[\w@~#$.-]*\/[\w./-]+/g)) {
    const [, rest] = /\/(.*)/.exec(written) ?? [];
    const moving = moves.some(({ from }) => {
      const whole = from.replaceAll(sep, '/');
      const ends = [whole, whole.replace(/\.\w+$/, '')].some((path) => path.endsWith(`/${rest}`));
      return ends || written.includes(`/${basename(from)}/`);
    });
    if (moving) draft.note(file, { start: index, end: index + written.length }, `'${written}' may name what is moved`);
  }
}
