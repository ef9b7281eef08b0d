// A root may be a compiler's output. The next build would undo a rename that leaves the sources as they are.
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { isSource } from '../analysis/mentions/sources.mjs';
import { isWithin } from '../analysis/model/project-codes.mjs';
import { sourcesOf } from '../analysis/resolver/endings.mjs';
import { ignoredByGit } from './bystanders.mjs';
import { START } from './draft.mjs';
import { after, entryOf } from './moves.mjs';
import { withoutExtension } from './spelling.mjs';

/** @import { ProjectCodes } from '../analysis/model/project-codes.mjs' */
/** @import { Draft } from './draft.mjs' */
/** @import { Move } from './types.js' */

/** @type {(codes: ProjectCodes, path: string) => Move[]} From the `outDir` that holds it, to where its sources may be. */
const compilationsOf = ({ model }, path) =>
  model.files.resolver.tsconfigs.serving(dirname(path)).flatMap(({ path: file, config }) => {
    const { outDir, rootDir } = config.compilerOptions ?? {};
    const from = outDir && resolve(dirname(file), outDir);
    if (!from || !isWithin(path, from) || isWithin(file, from)) return [];
    // Without `rootDir`, the compiler takes the folder that all the sources share.
    const folders = rootDir
      ? [rootDir]
      : [...(config.include ?? []).map((glob) => glob.replace(/\*.*/, '')), 'src', '.'];
    return folders.map((folder) => ({ from, to: resolve(dirname(file), folder) }));
  });

/** @type {(codes: ProjectCodes, path: string) => string | undefined} The folder of build output that holds a path. */
export function outputHolding(codes, path) {
  const ignored = ignoredByGit(codes).flatMap((name) =>
    /^\w/.test(name) ? join(codes.model.project.folder, name) : [],
  );
  const folders = [...compilationsOf(codes, path).map(({ from }) => from), ...codes.tree.outputs, ...ignored];
  return folders.find((folder) => path.startsWith(folder + sep));
}

/**
 * The move of the source from which tsc builds a file or a folder: beside it, or where tsconfig.json says.
 * @type {(codes: ProjectCodes, move: Move) => Move | undefined}
 */
export function moveOfSource(codes, move) {
  const ways = compilationsOf(codes, move.from).map(({ from, to }) => ({
    from: join(to, relative(from, move.from)),
    to: join(to, relative(from, move.to)),
  }));
  const typed = [move, ...ways].flatMap(({ from, to }) =>
    sourcesOf(from).map((source, index) => ({ from: source, to: sourcesOf(to)[index] })),
  );
  return [...typed, ...ways].find(({ from }) => entryOf(from));
}

/**
 * Points to the likely source of a file that some other tool has built.
 * @type {(codes: ProjectCodes, draft: Draft, path: string) => void}
 */
export function noteSource(codes, draft, path) {
  const root = [...codes.roots.values()].find((folder) => isWithin(path, folder));
  if (!root || moveOfSource(codes, { from: path, to: path })) return;
  if (!outputHolding(codes, path) && !/^\/\/# sourceMappingURL=/m.test(codes.file(path).text)) return;
  const tail = withoutExtension(path.slice(root.length));
  const twins = codes.tree.files.filter(
    (other) => isSource(other) && !isWithin(other, root) && withoutExtension(other).endsWith(tail),
  );
  const built = codes.model.project.show(path);
  for (const twin of twins) draft.note(codes.file(twin), START, `${built} may be built from it, so rename it too`);
  if (!twins.length) draft.note(codes.file(path), START, 'it is build output, so rename its source too');
}

/**
 * An editor may move a source without what tsc built from it, or the other way round. The codes then do not follow.
 * @type {(job: import('./imports.mjs').Job) => void}
 */
export function noteHalfMoved({ codes, draft, afterwards }) {
  /** @param {string} path */
  const moves = (path) => after(afterwards.moves, path) !== path;
  for (const { name, path } of codes.model.modules) {
    const source = name && afterwards.mayConcern(basename(path)) && moveOfSource(codes, { from: path, to: path })?.from;
    if (source && moves(source) !== moves(codes.entryAt(path)))
      draft.note(codes.file(source), START, `'${name}' is built from it, and only 'latelink rename' moves both`);
  }
}
