import { lstatSync, readdirSync, readlinkSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isWithin } from '../analysis/model/project-codes.mjs';
import { Failure } from '../analysis/base/failure.mjs';
import { after } from './imports.mjs';

/** @import { ProjectCodes } from '../analysis/model/project-codes.mjs' */
/** @import { Move } from './types.js' */

/** @param {string} path What is there, be it a link that leads nowhere. */
export function entryOf(path) {
  try {
    return lstatSync(path);
  } catch {
    return undefined;
  }
}

/** @param {Move} move Whether it only changes letter case, on a disk that ignores it. */
const isOntoItself = ({ from, to }) =>
  from.toLowerCase() === to.toLowerCase() &&
  entryOf(from)?.ino === entryOf(to)?.ino &&
  !readdirSync(dirname(to)).includes(basename(to));

/**
 * The fewest moves that bring a file or a folder to its place, merging it into a folder that is there.
 * @type {(codes: ProjectCodes, move: Move) => Move[]}
 */
export function safeMoves(codes, { from, to }) {
  const { show } = codes.model.project;
  const present = isOntoItself({ from, to }) ? undefined : entryOf(to);
  if (entryOf(from)?.isDirectory() && (present ? present.isDirectory() : isWithin(to, from))) {
    const names = readdirSync(from).sort();
    return names.flatMap((name) => safeMoves(codes, { from: join(from, name), to: join(to, name) }));
  }
  if (present || codes.model.files.entriesOf(dirname(to)).has(basename(to)))
    throw new Failure(`${show(to)} exists already`, 'Choose another name, or move that away first');
  return [{ from, to }];
}

/** @type {(codes: ProjectCodes, moves: Move[], path: string) => void} Refuses to move a link away from its target. */
export function guardLinks(codes, moves, path) {
  const entry = entryOf(path);
  if (entry?.isDirectory()) for (const name of readdirSync(path)) guardLinks(codes, moves, join(path, name));
  if (!entry?.isSymbolicLink()) return;
  const written = readlinkSync(path);
  if (resolve(dirname(after(moves, path)), written) === after(moves, resolve(dirname(path), written))) return;
  throw new Failure(
    `${codes.model.project.show(path)} is a symbolic link, which would lead elsewhere`,
    'Move it by hand',
  );
}
