// What has to change for files and folders to move, whether the command or an editor moves them.
import { dirname, join } from 'node:path';
import { rootFor } from '../../core/seam/shared.mjs';
import { Afterwards } from './afterwards.mjs';
import { noteHalfMoved, noteSource } from './built.mjs';
import { noteShared, searchedFiles } from './bystanders.mjs';
import { rewriteCodes } from './codes.mjs';
import { Draft, START, escaped } from './draft.mjs';
import { mendImports } from './imports.mjs';
import { after } from './moves.mjs';
import { notePaths } from './paths.mjs';
import { verifyPatterns } from './patterns.mjs';
import { mendSettings, noteBrokenSettings } from './settings.mjs';
import { rereadCodes, verifyHooks, verifyNewNames, verifyPackageCodes } from './verify.mjs';

/** @import { Root } from '../../core/seam/types.js' */
/** @import { ProjectCodes } from '../analysis/model/project-codes.mjs' */
/** @import { Searched } from './bystanders.mjs' */
/** @import { Move, Rename, Respelling } from './types.js' */
/** @typedef {(moduleName: string) => string | undefined} Renamed It gives the new name, if the name changes. */

/**
 * @param {string[]} words Module names, or the prefixes of folders.
 * @param {Renamed} renamed
 * @param {boolean} [ofCollection] A collection may have the name of a module, and is another thing.
 * @returns {Respelling}
 */
export function respellingOf(words, renamed, ofCollection = false) {
  const names = words.map(
    (word) => escaped(word) + (word.endsWith('_') ? '[\\w*]+' : '(?![a-zA-Z\\d*]|[_-][a-zA-Z\\d*])'),
  );
  const isNoCollection = '(?:(?<!all:)|(?=[\\w.-]*\\*))';
  return {
    words,
    leftover: new RegExp(`(?<!\\w)${ofCollection ? '' : isNoCollection}(?:${names.join('|') || '(?!)'})`, 'g'),
    respell({ id, collection, pattern, module }) {
      const text = id.platform === 'teq' && (collection && !pattern) === ofCollection && renamed(id.moduleName);
      return text && text !== id.moduleName ? [{ ...module, text }] : [];
    },
  };
}

/**
 * Rewrites the codes whose module gets another name, and verifies them.
 * @param {ProjectCodes} codes
 * @param {Draft} draft
 * @param {Respelling} respelling
 * @param {Searched[]} [searched]
 */
export async function renameInCodes(codes, draft, respelling, searched = searchedFiles(codes)) {
  await rewriteCodes(codes, draft, respelling, searched);
  // One name in the place of another, inside a plain string, changes nothing else.
  for (const file of draft.editedFiles)
    if (codes.findingsIn(file).mentions.some(({ form }) => form !== 'string'))
      rereadCodes(codes, draft, file, respelling);
}

/** @type {(codes: ProjectCodes, moves: Move[], preferred?: Root) => Renamed} It also takes the name in a pattern. */
function renamedBy(codes, moves, preferred) {
  /** @type {(name: string, path: string) => string | undefined} */
  const nameAfter = (name, path) =>
    codes.namesAt(after(moves, path), preferred ?? rootFor(codes.config.roots, name))[0];
  return (name) => {
    const [, folder, starred] = /^([^*]*_)([^_]*\*.*)$/.exec(name) ?? [];
    const path = codes.pathOf(starred ? `${folder}x` : name);
    if (!path || after(moves, path) === path) return undefined;
    // A pattern follows the folder in which it starts.
    if (starred)
      return after(moves, dirname(path)) === dirname(path)
        ? undefined
        : nameAfter(folder, path)?.replace(/x$/, starred);
    // What is provided or aliased under a folder's name does not lie in that folder.
    return codes.model.files.isFile(path) || !codes.isConfigured(name) ? nameAfter(name, path) : undefined;
  };
}

/**
 * @param {ProjectCodes} codes
 * @param {Move[]} moves
 * @param {Root} [preferred] The root under which to name the modules, where several could.
 * @returns {Promise<Rename>}
 */
export async function planMoves(codes, moves, preferred) {
  const draft = new Draft();
  const afterwards = new Afterwards(codes, draft, moves);
  const renamed = renamedBy(codes, moves, preferred);
  /** @type {Map<string, string>} The new name of each module, by its old one. */
  const names = new Map();
  for (const path of afterwards.origins.values()) {
    for (const name of codes.namesAt(path)) {
      const next = renamed(name);
      if (next) names.set(name, next);
      else draft.note(codes.file(path), START, `no code can name '${name}' in its new place`);
      noteSource(codes, draft, path);
    }
  }
  // An optional module that is absent has no file to tell its name, so a folder is searched for by its prefix.
  const prefixes = moves.flatMap(({ from }) =>
    [...codes.roots.keys()].flatMap(({ ext }) => codes.namesAt(join(from, `x${ext}`)).map((name) => name.slice(0, -1))),
  );
  const words = [...names.keys()].map((name) => prefixes.find((prefix) => name.startsWith(prefix)) ?? name);
  const respelling = respellingOf([...new Set(words)], renamed);
  const searched = searchedFiles(codes);
  if (names.size) await renameInCodes(codes, draft, respelling, searched);

  const job = { codes, draft, afterwards };
  mendSettings(codes, draft, moves);
  mendImports(job);
  notePaths(job, searched);
  noteHalfMoved(job);
  noteBrokenSettings(codes, draft);
  noteShared(codes, draft, afterwards.origins.values());

  verifyNewNames(
    codes,
    draft,
    [...afterwards.origins.keys()].flatMap((path) => codes.namesAt(path)),
    respelling,
  );
  await verifyHooks(codes, draft, (name) => names.get(name));
  await verifyPackageCodes(job);
  await verifyPatterns(job, respelling);
  return draft.finish(moves);
}
