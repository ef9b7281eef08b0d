import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { messageOf } from '../../core/seam/shared.mjs';
import { isWithin } from '../analysis/model/project-codes.mjs';
import { Failure } from '../analysis/base/failure.mjs';
import { edited } from './draft.mjs';

/** @import { ProjectCodes } from '../analysis/model/project-codes.mjs' */
/** @import { SourceText } from '../analysis/project/types.js' */
/** @import { Edit, Rename } from './types.js' */

/** @type {(path: string, ending: string) => string} */
const beside = (path, ending) => join(dirname(path), `.${basename(path)}.${process.pid}.${ending}`);

/** @type {(file: SourceText, edits: Edit[]) => string} */
function contentOf({ path, text }, edits) {
  fs.accessSync(path, fs.constants.W_OK);
  const bytes = fs.readFileSync(path);
  if (!isUtf8(bytes)) throw new Error('it is not UTF-8, so its other bytes would not be kept');
  const present = bytes.toString();
  if (present.replace(/^\uFEFF/, '') !== text) throw new Error('it has changed meanwhile');
  return present.slice(0, present.length - text.length) + edited(text, edits);
}

/** @type {(folder: string, keeps: (folder: string) => boolean) => void} Removes it, and those above, while empty. */
function prune(folder, keeps) {
  try {
    for (; !keeps(folder); folder = dirname(folder)) fs.rmdirSync(folder);
  } catch {
    // It holds something else.
  }
}

/**
 * Writes all of a rename, or nothing. The new texts go beside the old ones first, so that every later step is a
 * renaming of files, which needs no space and can be undone. It never yields, so no signal's handler runs in between.
 * @type {(codes: ProjectCodes, rename: Rename) => void}
 */
export function applyRename({ model, roots }, { edits, moves }) {
  /** @type {(() => void)[]} */
  const undo = [];
  /** @type {(from: string, to: string) => void} */
  const move = (from, to) => {
    fs.renameSync(from, to);
    undo.push(() => fs.renameSync(to, from));
  };
  /** @type {string[]} */
  let backups = [];
  let current = '';
  try {
    for (const [file, list] of edits) {
      const draft = beside((current = file.path), 'new');
      const content = contentOf(file, list);
      undo.push(() => fs.rmSync(draft, { force: true }));
      // A copy has the mode of the original.
      fs.copyFileSync(current, draft);
      fs.writeFileSync(draft, content);
    }
    for (const { path } of edits.keys()) {
      move((current = path), beside(path, 'old'));
      backups.push(beside(path, 'old'));
      move(beside(path, 'new'), path);
    }
    for (const { from, to } of moves) {
      current = to;
      const made = fs.mkdirSync(dirname(to), { recursive: true });
      if (made) undo.push(() => prune(dirname(to), (folder) => folder.length < made.length));
      move(from, to);
      backups = backups.map((path) => (isWithin(path, from) ? to + path.slice(from.length) : path));
    }
  } catch (error) {
    for (const step of undo.reverse()) step();
    throw new Failure(`Cannot write ${model.project.show(current)}: ${messageOf(error)}`, 'Nothing was changed');
  }
  for (const path of backups) fs.rmSync(path);
  const folders = [...roots.values()];
  for (const { from } of moves) prune(dirname(from), (folder) => folders.some((root) => isWithin(root, folder)));
}
