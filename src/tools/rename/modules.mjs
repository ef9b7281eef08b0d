// Renames of modules and folders, and of the names that only the configuration defines.
import { dirname, join } from 'node:path';
import { didYouMean, nearest, rootFor, splitPrefixes } from '../../core/seam/shared.mjs';
import { isWithin } from '../analysis/model/project-codes.mjs';
import { Failure } from '../analysis/base/failure.mjs';
import { declarationsOf } from '../analysis/resolver/endings.mjs';
import { moveOfSource } from './built.mjs';
import { Draft } from './draft.mjs';
import { after, entryOf, guardLinks, safeMoves } from './moves.mjs';
import { planMoves, renameInCodes, respellingOf } from './relocation.mjs';
import { verifyHooks } from './verify.mjs';

/** @import { ProjectCodes } from '../analysis/model/project-codes.mjs' */
/** @import { Root } from '../../core/seam/types.js' */
/** @import { Move, Rename } from './types.js' */

/** @type {(codes: ProjectCodes, name: string, shown?: string) => { root: Root, path: string }} */
function placeOf(codes, name, shown = name) {
  const root = rootFor(codes.config.roots, name);
  const [folder, path] = [root && codes.roots.get(root), codes.pathOf(name)];
  if (root && folder && path && isWithin(path, folder)) return { root, path };
  const prefixes = [...codes.roots.keys()].map(({ prefix }) => `'${prefix}'`).join(', ');
  throw new Failure(
    folder ? `'${shown}' leads out of its root` : `'${shown}' is under none of the project's own roots`,
    folder ? 'A folder on its way is a symbolic link' : `They are: ${prefixes || 'none'}`,
  );
}

/**
 * Refuses names that would give some code another meaning.
 * @type {(codes: ProjectCodes, start: string, names: string[]) => void} All the names begin with `start`.
 */
function guardNames(codes, start, names) {
  const configured = names.find((name) => codes.isConfigured(name));
  if (configured) throw new Failure(`The configuration already provides or aliases '${configured}'`);
  for (const file of codes.filesWith([start])) {
    for (const { id, mention, collection } of codes.findingsIn(file).readings) {
      if (collection || !splitPrefixes(mention.code).optional || !names.includes(id.moduleName)) continue;
      throw new Failure(
        `${codes.model.project.show(file.path)} has '${mention.code}', which is absent now and would no longer be`,
        'Choose another name, or change that code first',
      );
    }
  }
}

/** @type {(codes: ProjectCodes, wanted: Move[], root: Root) => Promise<Rename>} With the source of the first, if it is built. */
async function moveAll(codes, wanted, root) {
  const all = [...wanted, moveOfSource(codes, wanted[0]) ?? []].flat();
  const moves = all.flatMap((move) => safeMoves(codes, move));
  for (const { from } of all) guardLinks(codes, moves, from);
  return { ...(await planMoves(codes, all, root)), moves };
}

/** @type {(from: Root, to: Root) => void} */
function guardRoots(from, to) {
  if (from.ext === to.ext && Boolean(from.dialect) === Boolean(to.dialect)) return;
  throw new Failure(`The roots '${from.prefix}' and '${to.prefix}' take different kinds of module`);
}

/** @type {(codes: ProjectCodes, from: string, to: string, ofCollection?: boolean) => Promise<Rename>} */
async function renameConfigured(codes, from, to, ofCollection) {
  const role = ofCollection ? /^collection$/ : /^(?:provide|aliasFrom)$/;
  const readings = codes.filesWith([from]).flatMap((file) => codes.findingsIn(file).readings);
  if (!readings.some(({ id, mention }) => id.moduleName === from && role.test(mention.role)))
    throw new Failure(`No source of this project defines '${from}'`, 'It may come from a package, or be computed');
  const draft = new Draft();
  /** @param {string} name */
  const renamed = (name) => (name === from ? to : undefined);
  await renameInCodes(codes, draft, respellingOf([from], renamed, ofCollection));
  if (!ofCollection) await verifyHooks(codes, draft, renamed);
  return draft.finish([]);
}

/** @type {(codes: ProjectCodes, from: string, to: string) => Promise<Rename>} */
export function renameCollection(codes, from, to) {
  if (codes.config.contributions.some(({ collection }) => collection === to))
    throw new Failure(`There is a collection '${to}' already`);
  return renameConfigured(codes, from, to, true);
}

/** @type {(codes: ProjectCodes, from: string, to: string) => Promise<Rename>} */
export async function renameModule(codes, from, to) {
  const { files, modules, project } = codes.model;
  guardNames(codes, to, [to]);
  const [oldPath, newPath] = [from, to].map((name) => codes.pathOf(name));
  if (!oldPath || !files.isFile(oldPath) || files.spellingOnDisk(oldPath) !== oldPath) {
    const names = modules.flatMap(({ name }) => name ?? []);
    if (!codes.isConfigured(from)) {
      const isFolder = names.some((name) => name.startsWith(`${from}_`));
      const hint = isFolder ? `For the folder, write '${from}_'` : didYouMean(nearest(from, names));
      throw new Failure(`There is no module '${from}'`, hint);
    }
    if (newPath && files.isFile(newPath)) throw new Failure(`${project.show(newPath)} exists already`);
    return renameConfigured(codes, from, to);
  }
  const [source, target] = [placeOf(codes, from), placeOf(codes, to)];
  guardRoots(source.root, target.root);
  const moves = [{ from: source.path, to: target.path }];
  const types = { from: declarationsOf(source.path), to: declarationsOf(target.path) };
  if (types.from !== source.path && entryOf(types.from)) moves.push(types);
  return moveAll(codes, moves, target.root);
}

/** @type {(codes: ProjectCodes, from: string, to: string) => Promise<Rename>} Both end in an underscore. */
export async function renameFolder(codes, from, to) {
  const [source, target] = [from, to].map((prefix) => placeOf(codes, `${prefix}x`, prefix));
  const move = { from: dirname(source.path), to: dirname(target.path) };
  const [inner] = [...codes.roots].find(([, folder]) => isWithin(folder, move.from)) ?? [];
  if (inner) throw new Failure(`'${from}' holds the root '${inner.prefix}'`, 'Change a root where it is declared');
  if (!entryOf(move.from)?.isDirectory()) throw new Failure(`There is no folder '${from}'`);
  guardRoots(source.root, target.root);
  const paths = codes.model.files.filesUnder(move.from).map((inside) => join(move.from, ...inside));
  const wanted = paths.flatMap((path) =>
    codes.namesAt(path).flatMap((name) => (name.startsWith(from) ? { name: to + name.slice(from.length), path } : [])),
  );
  const astray = wanted.find(({ name, path }) => codes.pathOf(name) !== after([move], path));
  if (astray) throw new Failure(`'${astray.name}' would belong to another root`);
  guardNames(
    codes,
    to,
    wanted.map(({ name }) => name),
  );
  return moveAll(codes, [move], target.root);
}
