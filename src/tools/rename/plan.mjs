// Works out a rename. Its one rule: afterwards, every code and every import leads to what it led to before, or else the
// place is listed, or the rename is refused.
//
// 1. The names are checked, and what would lose a file or change a meaning is refused (modules.mjs, exports.mjs).
// 2. The codes are rewritten (codes.mjs), and the files that package.json and tsconfig.json name (settings.mjs).
// 3. Each module specifier is resolved in the project as it is, and as it will be (afterwards.mjs). One that would lead
//    elsewhere is spelt anew until it arrives, or is listed (imports.mjs). For an export, importers.mjs follows its name.
// 4. The codes are compared in the same way: through hooks and as the edited files spell them (verify.mjs), and as
//    patterns (patterns.mjs).
// 5. Any other mention of a moved path or of the old name is listed, and never edited (paths.mjs).
//
// Nothing is written until apply.mjs, or the editor, gets the result.
import { Failure } from '../analysis/base/failure.mjs';
import { renameExport } from './exports.mjs';
import { renameCollection, renameFolder, renameModule } from './modules.mjs';

/** @import { ProjectCodes } from '../analysis/model/project-codes.mjs' */
/** @import { Rename } from './types.js' */

const FORMS = "Write a module as 'App_User', a folder as 'App_User_', and an export as 'App_User__Factory'";

/** A name that no project could rename. */
export class BadName extends Failure {}

/** @type {(codes: ProjectCodes, written: string) => { kind: string, name: string, exported: string }} */
function classify(codes, written) {
  const [, all, name = '', folder, exported] =
    /^(all:)?(.+?)(?:(_)|__([a-z][a-z\d]*(?:_[a-z\d]+)*))?$/i.exec(written) ?? [];
  if (!codes.isModuleName(name) || (all && (folder || exported)))
    throw new BadName(`'${written}' is not the name of a module, a folder or an export`, FORMS);
  return { kind: all ? 'a collection' : folder ? 'a folder' : exported ? 'an export' : 'a module', name, exported };
}

/**
 * Throws a `Failure` where it would lose a file or change what a code means.
 * @type {(codes: ProjectCodes, from: string, to: string) => Promise<Rename>}
 */
export async function planRename(codes, from, to) {
  const [old, next] = [classify(codes, from), classify(codes, to)];
  if (old.kind !== next.kind) throw new BadName(`'${from}' is ${old.kind}, and '${to}' is ${next.kind}`, FORMS);
  if (from === to) throw new BadName(`The old name and the new one are both '${to}'`);
  if (old.kind === 'a collection') return renameCollection(codes, old.name, next.name);
  if (old.kind === 'a folder') return renameFolder(codes, from, to);
  if (old.kind === 'a module') return renameModule(codes, from, to);
  if (old.name !== next.name) throw new BadName('An export cannot be moved to another module');
  return renameExport(codes, old.name, old.exported, next.exported);
}
