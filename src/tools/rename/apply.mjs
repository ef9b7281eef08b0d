// Writes a rename to the disk: all of it, or nothing.
import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { messageOf } from '../../core/seam/shared.mjs';
import { isWithin } from '../analysis/model/project-codes.mjs';
import { Failure } from '../analysis/base/failure.mjs';
import { edited } from './draft.mjs';
import { after, entryOf } from './moves.mjs';

/** @import { ProjectCodes } from '../analysis/model/project-codes.mjs' */
/** @import { SourceText } from '../analysis/project/types.js' */
/** @import { Rename } from './types.js' */

/** @type {(path: string, ending: string) => string} */
const beside = (path, ending) => join(dirname(path), `.${basename(path)}.${process.pid}.${ending}`);

/** @type {(codes: ProjectCodes, path: string, error: unknown, hint?: string) => Failure} */
const cannotWrite = ({ model }, path, error, hint = 'Nothing was changed') =>
  new Failure(`Cannot write ${model.project.show(path)}: ${messageOf(error)}`, hint);

/**
 * A file as the disk has it, with its byte-order mark. It throws unless edits to `text` are right for that file.
 * @type {(codes: ProjectCodes, file: SourceText) => string}
 */
export function editableContent(codes, { path, text }) {
  try {
    fs.accessSync(path, fs.constants.W_OK);
    const bytes = fs.readFileSync(path);
    if (!isUtf8(bytes)) throw new Error('it is not UTF-8, so its other bytes would not be kept');
    const present = bytes.toString();
    if (present.replace(/^\uFEFF/, '') !== text) throw new Error('it has changed meanwhile');
    return present;
  } catch (error) {
    throw cannotWrite(codes, path, error);
  }
}

/** @type {(steps: (() => void)[]) => string[]} Takes each step, whatever became of the others, and gives the failures. */
const attemptAll = (steps) =>
  steps.flatMap((step) => {
    try {
      step();
      return [];
    } catch (error) {
      return [messageOf(error)];
    }
  });

/** @type {(folder: string, keeps: (folder: string) => boolean) => void} Removes it, and those above, while empty. */
function prune(folder, keeps) {
  try {
    for (; !keeps(folder); folder = dirname(folder)) fs.rmdirSync(folder);
  } catch {
    // It holds something else.
  }
}

/**
 * The new texts go beside the old ones first, so that every later step is a
 * renaming of files, which needs no space and can be undone. It never yields, so no signal's handler runs in between.
 * @type {(codes: ProjectCodes, rename: Rename) => void}
 */
export function applyRename(codes, { edits, moves }) {
  const contents = [...edits].map(([file, list]) => {
    const present = editableContent(codes, file);
    return [file.path, present.slice(0, present.length - file.text.length) + edited(file.text, list)];
  });
  /** @type {(() => void)[]} */
  const undo = [];
  /** @type {(from: string, to: string) => void} */
  const move = (from, to) => {
    fs.renameSync(from, to);
    undo.push(() => fs.renameSync(to, from));
  };
  let current = '';
  try {
    for (const [path, content] of contents) {
      const draft = beside((current = path), 'new');
      undo.push(() => fs.rmSync(draft, { force: true }));
      // A copy has the mode of the original.
      fs.copyFileSync(current, draft);
      fs.writeFileSync(draft, content);
    }
    for (const { path } of edits.keys()) {
      move((current = path), beside(path, 'old'));
      move(beside(path, 'new'), path);
    }
    for (const { from, to } of moves) {
      current = to;
      let present = dirname(to);
      while (!entryOf(present) && dirname(present) !== present) present = dirname(present);
      undo.push(() => prune(dirname(to), (folder) => folder === present));
      fs.mkdirSync(dirname(to), { recursive: true });
      // A disk that ignores letter case may take a change of case alone for no change, and do nothing.
      const via = from.toLowerCase() === to.toLowerCase() ? beside(from, 'moving') : from;
      if (via !== from) move(from, via);
      move(via, to);
    }
  } catch (error) {
    const failures = attemptAll(undo.reverse());
    const hint = failures.length ? `These steps of undoing it failed too: ${failures.join('; ')}` : undefined;
    throw cannotWrite(codes, current, error, hint);
  }
  // The rename is done, even if an old text cannot be removed.
  attemptAll(
    contents.map(
      ([path]) =>
        () =>
          fs.rmSync(after(moves, beside(path, 'old'))),
    ),
  );
  const folders = [...codes.roots.values()];
  for (const { from } of moves) prune(dirname(from), (folder) => folders.some((root) => isWithin(root, folder)));
}
