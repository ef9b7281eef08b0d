// Renames in this process, on projects that are written for one test.
import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { ProjectModel } from '../../../src/tools/analysis/model/model.mjs';
import { ProjectCodes } from '../../../src/tools/analysis/model/project-codes.mjs';
import { findProject } from '../../../src/tools/analysis/project/setup.mjs';
import { applyRename } from '../../../src/tools/rename/apply.mjs';
import { planRename } from '../../../src/tools/rename/plan.mjs';
import { config } from '../../support/cli.mjs';
import { writeTree } from '../../support/files.mjs';

export const project = (files) => writeTree({ 'latelink.config.mjs': config(), ...files });

/** Every file's text, and every folder. */
export const treeOf = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true }).map((entry) => {
      const path = join(entry.parentPath, entry.name);
      return [relative(folder, path).replaceAll('\\', '/'), entry.isFile() ? readFileSync(path, 'utf8') : null];
    }),
  );

/** A process imports a configuration only once, so each step works on a copy. */
export const copyOf = (tree) => writeTree(Object.fromEntries(Object.entries(tree).filter(([, text]) => text !== null)));

export const codesIn = async (folder) => new ProjectCodes(await ProjectModel.open(findProject(folder)));

export async function rename(folder, from, to) {
  const codes = await codesIn(folder);
  const planned = await planRename(codes, from, to);
  applyRename(codes, planned);
  return planned.notes
    .map(({ at, reason }) => `${relative(folder, at.file.path).replaceAll('\\', '/')}: ${reason}`)
    .sort();
}

/** In the files' names and texts, `«old|new»` marks all that may change. It renames there and back, and gives the notes. */
export async function roundTrip(from, to, files) {
  const side = (pick) =>
    Object.fromEntries(
      Object.entries({ 'latelink.config.mjs': config(), ...files }).map((entry) =>
        entry.map((text) => text.replace(/«(.*?)\|(.*?)»/g, pick)),
      ),
    );
  const [before, after] = [side('$1'), side('$2')];
  const [forth, back] = [writeTree(before), writeTree(after)];
  const notes = await rename(forth, from, to);
  assert.deepEqual(treeOf(forth), treeOf(back));
  await rename(back, to, from);
  assert.deepEqual(treeOf(back), treeOf(writeTree(before)));
  return notes;
}
