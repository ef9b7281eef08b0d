// The files that a rename searches for what it leaves behind, and never edits: documents, scripts, hidden files, and
// other projects below this one.
import { basename, join } from 'node:path';
import { isSource, listTree } from '../analysis/mentions/sources.mjs';
import { isWithin } from '../analysis/model/project-codes.mjs';
import { statOf } from '../analysis/source/files.mjs';
import { START } from './draft.mjs';

/** @import { ProjectCodes } from '../analysis/model/project-codes.mjs' */
/** @import { SourceText } from '../analysis/project/types.js' */
/** @typedef {{ file: SourceText, project?: string }} Searched `project` is the folder of the other one that holds it. */

const LARGEST_TEXT = 2 ** 20;

/** These tell of the past, or of packages. */
const RECORDS = /^(?:CHANGELOG.*|.*[.-]lock(?:\.json|\.yaml|b)?|.*\.(?:map|log|tsbuildinfo))$/;

/** Version control, and the caches that are often left out of .gitignore. */
const NOT_WRITTEN_BY_HAND = ['.git', '.hg', '.svn', '.jj', '.yarn', '.pnpm-store', '.cache', '.pnp.cjs'];

/** @param {ProjectCodes} codes The plain names and paths in the project's .gitignore. */
export const ignoredByGit = (codes) =>
  codes
    .file(join(codes.model.project.folder, '.gitignore'))
    .text.split('\n')
    .map((line) => line.trim().replace(/^(?:\*\*)?\/|\/\**$/g, ''));

/**
 * A module outside the project's folder is likely to be shared, with projects that cannot be found from here.
 * @type {(codes: ProjectCodes, draft: import('./draft.mjs').Draft, paths: Iterable<string>) => void}
 */
export function noteShared(codes, draft, paths) {
  const shared = [...paths].find((path) => !isWithin(path, codes.model.files.realPath(codes.model.project.folder)));
  if (shared)
    draft.note(codes.file(shared), START, 'it lies outside this project, so run check in the others that use it');
}

/** @type {(codes: ProjectCodes) => Searched[]} Every text of the project: its sources, and then the rest. */
export function searchedFiles(codes) {
  const ignored = ignoredByGit(codes);
  /** @type {Searched[]} */
  const found = [...codes.paths].map((path) => ({ file: codes.file(path) }));
  /** @type {(path: string, project?: string) => void} */
  const add = (path, project) => {
    if (RECORDS.test(basename(path)) || codes.paths.has(path) || Number(statOf(path)?.size) > LARGEST_TEXT) return;
    const file = codes.file(path);
    if (!file.text.includes('\0')) found.push({ file, project });
  };
  /** @type {(tree: ProjectCodes['tree'], project?: string) => void} */
  const addTree = (tree, project) => {
    for (const path of tree.files) if (tree !== codes.tree || !isSource(path)) add(path, project);
    for (const path of tree.hidden) {
      if (NOT_WRITTEN_BY_HAND.includes(basename(path)) || tree.links.includes(path)) continue;
      // A file such as .env is ignored by git, and matters all the same.
      if (!statOf(path)?.isDirectory()) add(path, project);
      else if (!ignored.includes(basename(path))) addTree(listTree(path), project);
    }
    for (const folder of tree.nested) addTree(listTree(folder), folder);
  };
  addTree(codes.tree);
  return found;
}
