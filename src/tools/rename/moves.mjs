// Moves of files and folders: where a path is once they are done, and which of them are refused.
import { lstatSync, readdirSync, readlinkSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { Failure } from '../analysis/base/failure.mjs';
import { isWithin } from '../analysis/model/project-codes.mjs';

/** @import { ProjectCodes } from '../analysis/model/project-codes.mjs' */
/** @import { Move } from './types.js' */

/** @type {(moves: Move[], path: string) => string} Where a path is once the moves are done. */
export function after(moves, path) {
  const move = moves.find(({ from }) => path.startsWith(from) && (path[from.length] ?? sep) === sep);
  return move ? move.to + path.slice(move.from.length) : path;
}

/** @param {string} path What is there, be it a link that leads nowhere. */
export function entryOf(path) {
  try {
    return lstatSync(path);
  } catch {
    return undefined;
  }
}

/** @param {string} path Whether it is there only because the disk ignores letter case. */
const isMisspelt = (path) =>
  Boolean(entryOf(path)) && !readdirSync(dirname(path)).some((name) => name === basename(path));

/** @param {Move} move Whether it only changes letter case, on a disk that ignores it. */
const isOntoItself = ({ from, to }) =>
  from.toLowerCase() === to.toLowerCase() && entryOf(from)?.ino === entryOf(to)?.ino && isMisspelt(to);

/**
 * Where the disk ignores letter case, a file that is moved to `DB/` lands in `Db/`, and its new code names nothing.
 * @type {(codes: ProjectCodes, move: Move) => void}
 */
function guardLetterCase({ model }, move) {
  for (let path = move.to; dirname(path) !== path && !isWithin(move.from, path); path = dirname(path)) {
    const listed = model.files.spellingOnDisk(path);
    if (basename(listed) === basename(path) || !isMisspelt(path)) continue;
    if (path === move.to && isOntoItself(move)) continue;
    throw new Failure(
      `${model.project.show(listed)} exists already, and this disk takes '${basename(path)}' for it`,
      'Spell the new name as that is spelt, or rename that first',
    );
  }
}

/**
 * The fewest moves that bring a file or a folder to its place, merging it into a folder that is there.
 * @type {(codes: ProjectCodes, move: Move) => Move[]}
 */
export function safeMoves(codes, { from, to }) {
  guardLetterCase(codes, { from, to });
  const present = isOntoItself({ from, to }) ? undefined : entryOf(to);
  if (entryOf(from)?.isDirectory() && (present ? present.isDirectory() : to.startsWith(from + sep))) {
    const names = readdirSync(from).sort();
    return names.flatMap((name) => safeMoves(codes, { from: join(from, name), to: join(to, name) }));
  }
  if (present || codes.model.files.entriesOf(dirname(to)).has(basename(to))) {
    const shown = codes.model.project.show(to);
    throw new Failure(`${shown} exists already`, 'Choose another name, or move that away first');
  }
  return [{ from, to }];
}

/** @type {(moves: Move[], link: string) => boolean} Whether a symbolic link would still lead to what it leads to. */
export function keepsTarget(moves, link) {
  const written = readlinkSync(link);
  return resolve(dirname(after(moves, link)), written) === after(moves, resolve(dirname(link), written));
}

/** @type {(codes: ProjectCodes, moves: Move[], path: string) => void} Refuses to move a link away from its target. */
export function guardLinks(codes, moves, path) {
  const entry = entryOf(path);
  if (entry?.isDirectory()) for (const name of readdirSync(path)) guardLinks(codes, moves, join(path, name));
  if (!entry?.isSymbolicLink() || keepsTarget(moves, path)) return;
  const shown = codes.model.project.show(path);
  throw new Failure(`${shown} is a symbolic link, which would lead elsewhere`, 'Move it by hand');
}
