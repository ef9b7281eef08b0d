// Spells a specifier for a file's new place, in the manner in which its author spelt the old one.
import { basename, dirname, join, parse, resolve, sep } from 'node:path';
import { relativeSpecifier } from '../analysis/resolver/resolver.mjs';

/** @param {string} path Without its extension, which for a declaration file has two parts. */
export const withoutExtension = (path) => path.replace(/(?:\.d)?\.\w+$/, '');

/** @param {string} specifier */
export function decoded(specifier) {
  try {
    return decodeURIComponent(specifier);
  } catch {
    return specifier;
  }
}

/**
 * The path by which to name a file's new place.
 * @param {string} named The path that the old specifier spells.
 * @param {string} target The file that it led to.
 * @param {string} moved
 */
export function inSameManner(named, target, moved) {
  if (named === target) return moved;
  const { dir, name } = parse(moved);
  if (named === dirname(target)) return name === 'index' ? dir : join(dir, name);
  // The extension was left out, or is that of the compiled file.
  return withoutExtension(moved) + named.slice(withoutExtension(target).length);
}

/**
 * A relative specifier, changed so that it spells the path `wanted`.
 * @param {string} specifier
 * @param {{ from: string, to: string }} holder The file that holds it, before and after the rename.
 * @param {string} wanted
 */
export function respelt(specifier, holder, wanted) {
  const plain = decoded(specifier);
  const [before, now] = [holder.from, holder.to].map((path) => resolve(dirname(path), plain));
  /** @param {string} way */
  const trimmed = (way) => way.replace(/^\.\/|\/$/g, '');
  // A roundabout way is the author's own, and stays while it still arrives.
  const isRoundabout = trimmed(plain) !== trimmed(relativeSpecifier(holder.from, before));
  if (now === wanted && (isRoundabout || dirname(holder.from) === dirname(holder.to))) return specifier;
  const way = relativeSpecifier(holder.to, wanted) + (specifier.endsWith('/') ? '/' : '');
  return way.replace(plain === specifier ? /[%#?'"`\\]/g : /[^\w./-]/gu, (character) =>
    character === "'" ? '%27' : encodeURIComponent(character),
  );
}

/**
 * What a specifier such as `#lib/User.js` or `@/Lib/User` might become: a start of it, and then an end of the new path.
 * Only the resolver can tell which of them arrives.
 * @param {string} specifier
 * @param {string} target
 * @param {string} moved
 */
export function* mappedSpellings(specifier, target, moved) {
  const written = specifier.split('/');
  const [, sigil, first] = /** @type {RegExpExecArray} */ (/^(\W*)(.*)/s.exec(written[0]));
  const heads = written.slice(1).map((_, index) => `${written.slice(0, -1 - index).join('/')}/`);
  // With `#*` or `baseUrl`, even the first segment is a part of the path.
  if (withoutExtension(target).split(sep).includes(withoutExtension(first))) heads.push(sigil);
  const last = written.length > 1 ? written[written.length - 1] : first;
  const namesFolder = last === basename(dirname(target)) && parse(target).name === 'index';
  const path = inSameManner(namesFolder ? dirname(target) : join(dirname(target), last), target, moved).split(sep);
  for (const head of heads) for (let kept = 1; kept < path.length; kept++) yield head + path.slice(-kept).join('/');
}
