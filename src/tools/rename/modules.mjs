// Renames of modules and folders, and of the names that only the configuration defines.
import { dirname, join } from 'node:path';
import { didYouMean, nearest, rootFor, splitPrefixes } from '../../core/seam/shared.mjs';
import { isWithin } from '../analysis/model/project-codes.mjs';
import { Failure } from '../analysis/base/failure.mjs';
import { rewriteCodes } from './codes.mjs';
import { Draft, escaped } from './draft.mjs';
import { after, mendImports } from './imports.mjs';
import { entryOf, guardLinks, safeMoves } from './moves.mjs';

/** @import { ProjectCodes } from '../analysis/model/project-codes.mjs' */
/** @import { Root } from '../../core/seam/types.js' */
/** @import { Move, Rename, Respelling } from './types.js' */

/**
 * @param {string[]} words Module names, or the prefixes of folders.
 * @param {(moduleName: string) => string | undefined} renamed
 * @param {boolean} [ofCollection] A collection may have the name of a module, and is another thing.
 * @returns {Respelling}
 */
function respelling(words, renamed, ofCollection = false) {
  const names = words.map((word) => escaped(word) + (word.endsWith('_') ? '\\w+' : '(?![a-zA-Z\\d]|[_-][a-zA-Z\\d])'));
  return {
    words,
    leftover: new RegExp(`(?<!\\w${ofCollection ? '' : '|all:'})(?:${names.join('|') || '(?!)'})`, 'g'),
    respell({ id, collection, module }) {
      const text = id.platform === 'teq' && collection === ofCollection && renamed(id.moduleName);
      return text && text !== id.moduleName ? [{ ...module, text }] : [];
    },
  };
}

/** @type {(codes: ProjectCodes, moves: Move[]) => { name: string, path: string }[]} Once for each of its names. */
const movingModules = (codes, moves) =>
  [...new Set(codes.model.modules.map(({ path }) => codes.entryAt(path)))]
    .filter((path) => after(moves, path) !== path)
    .flatMap((path) => codes.namesAt(path).map((name) => ({ name, path })));

/**
 * What has to change for files and folders to move.
 * @param {ProjectCodes} codes
 * @param {Move[]} moves
 * @param {Root} [preferred] The root under which to name them, where several could.
 * @returns {Promise<Rename>}
 */
export async function planMoves(codes, moves, preferred) {
  const draft = new Draft();
  /** @param {string} name */
  const renamed = (name) => {
    const path = codes.pathOf(name);
    if (!path || after(moves, path) === path) return undefined;
    // What is provided or aliased under a folder's name does not lie in that folder.
    if (!codes.model.files.isFile(path) && codes.isConfigured(name)) return undefined;
    return codes.namesAt(after(moves, path), preferred ?? rootFor(codes.config.roots, name)).at(0);
  };
  /** @type {string[]} */
  const words = [];
  for (const { name, path } of movingModules(codes, moves)) {
    if (renamed(name)) words.push(name);
    else draft.note(codes.file(path), { start: 0, end: 0 }, `no code can name '${name}' in its new place`);
  }
  // An optional module that is absent has no file to tell its name.
  const folders = moves.flatMap(({ from }) =>
    [...codes.roots.keys()].flatMap(({ ext }) => codes.namesAt(join(from, `x${ext}`)).map((name) => name.slice(0, -1))),
  );
  const beside = words.filter((word) => !folders.some((folder) => word.startsWith(folder)));
  const occupied = folders.filter((folder) => words.some((word) => word.startsWith(folder)));
  if (words.length) await rewriteCodes(codes, draft, respelling([...occupied, ...beside], renamed));
  mendImports(codes, draft, moves);
  return draft.finish(moves);
}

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

/** @type {(codes: ProjectCodes, name: string) => void} Refuses a name that would give some code another meaning. */
function guardName(codes, name) {
  if (codes.isConfigured(name)) throw new Failure(`The configuration already provides or aliases '${name}'`);
  for (const file of codes.filesWith([name])) {
    for (const { id, mention, collection } of codes.findingsIn(file).readings) {
      if (collection || id.moduleName !== name || !splitPrefixes(mention.code).optional) continue;
      throw new Failure(
        `${codes.model.project.show(file.path)} has '${mention.code}', which is absent now and would no longer be`,
        'Choose another name, or change that code first',
      );
    }
  }
}

/** @type {(from: Root, to: Root) => void} */
function guardRoots(from, to) {
  if (from.ext === to.ext && Boolean(from.dialect) === Boolean(to.dialect)) return;
  throw new Failure(`The roots '${from.prefix}' and '${to.prefix}' take different kinds of module`);
}

/** @type {(codes: ProjectCodes, from: string, to: string, ofCollection?: boolean) => Promise<Rename>} */
async function renameWord(codes, from, to, ofCollection) {
  const role = ofCollection ? /^collection$/ : /^(?:provide|aliasFrom)$/;
  const readings = codes.filesWith([from]).flatMap((file) => codes.findingsIn(file).readings);
  if (!readings.some(({ id, mention }) => id.moduleName === from && role.test(mention.role)))
    throw new Failure(`No source of this project defines '${from}'`, 'It may come from a package, or be computed');
  const draft = new Draft();
  await rewriteCodes(
    codes,
    draft,
    respelling([from], (name) => (name === from ? to : undefined), ofCollection),
  );
  return draft.finish([]);
}

/** @type {(codes: ProjectCodes, from: string, to: string) => Promise<Rename>} */
export function renameCollection(codes, from, to) {
  if (codes.config.contributions.some(({ collection }) => collection === to))
    throw new Failure(`There is a collection '${to}' already`);
  return renameWord(codes, from, to, true);
}

/** @type {(codes: ProjectCodes, from: string, to: string) => Promise<Rename>} */
export async function renameModule(codes, from, to) {
  const { files, modules, project } = codes.model;
  guardName(codes, to);
  const [oldPath, newPath] = [from, to].map((name) => codes.pathOf(name));
  if (!oldPath || !files.isFile(oldPath) || files.spellingOnDisk(oldPath) !== oldPath) {
    const names = modules.flatMap(({ name }) => name ?? []);
    if (!codes.isConfigured(from)) {
      const isFolder = names.some((name) => name.startsWith(`${from}_`));
      const hint = isFolder ? `For the folder, write '${from}_'` : didYouMean(nearest(from, names));
      throw new Failure(`There is no module '${from}'`, hint);
    }
    if (newPath && files.isFile(newPath)) throw new Failure(`${project.show(newPath)} exists already`);
    return renameWord(codes, from, to);
  }
  const [source, target] = [placeOf(codes, from), placeOf(codes, to)];
  guardRoots(source.root, target.root);
  const [oldTypes, newTypes] = [source, target].map(({ path }) => path.replace(/\.([cm]?)js$/, '.d.$1ts'));
  const moves = [{ from: source.path, to: target.path }];
  if (oldTypes !== source.path && entryOf(oldTypes)) moves.push({ from: oldTypes, to: newTypes });
  for (const move of moves) guardLinks(codes, safeMoves(codes, move), move.from);
  return planMoves(codes, moves, target.root);
}

/** @type {(codes: ProjectCodes, from: string, to: string) => Promise<Rename>} Both end in an underscore. */
export async function renameFolder(codes, from, to) {
  const [source, target] = [from, to].map((prefix) => placeOf(codes, `${prefix}x`, prefix));
  const move = { from: dirname(source.path), to: dirname(target.path) };
  const [inner] = [...codes.roots].find(([, folder]) => isWithin(folder, move.from)) ?? [];
  if (inner) throw new Failure(`'${from}' holds the root '${inner.prefix}'`, 'Change a root where it is declared');
  if (!entryOf(move.from)?.isDirectory()) throw new Failure(`There is no folder '${from}'`);
  guardRoots(source.root, target.root);
  const moves = safeMoves(codes, move);
  guardLinks(codes, moves, move.from);
  for (const { name, path } of movingModules(codes, [move])) {
    if (!name.startsWith(from)) continue;
    const wanted = to + name.slice(from.length);
    if (codes.pathOf(wanted) !== after([move], path)) throw new Failure(`'${wanted}' would belong to another root`);
    guardName(codes, wanted);
  }
  return { ...(await planMoves(codes, [move], target.root)), moves };
}
