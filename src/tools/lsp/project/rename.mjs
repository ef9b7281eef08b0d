// Renames from a position in a document, and mends the project for files that the editor moves.
import { positionOf } from '../../analysis/problems/locate.mjs';
import { aliasChain } from '../../analysis/mentions/reading.mjs';
import { editableContent } from '../../rename/apply.mjs';
import { planMoves } from '../../rename/relocation.mjs';
import { planRename } from '../../rename/plan.mjs';
import { codeAt, exportAt } from './subjects.mjs';

/** @import { Place } from '../../analysis/project/types.js' */
/** @import { Move, Rename } from '../../rename/types.js' */
/** @import { At, Changes } from '../shared/types.js' */
/** @import { Session } from './session.mjs' */

/**
 * The name that a rename at a position changes, and what goes before it to make an argument of the command.
 * @type {(session: Session, at: At) => { place: Place, lead: string } | undefined}
 */
function nameAt(session, at) {
  const code = codeAt(session, at);
  if (!code) {
    const declared = exportAt(session, at);
    if (!declared?.name || declared.name === 'default') return undefined;
    const { place, name, moduleName } = declared;
    return { place: { ...place, end: place.start + name.length }, lead: `${moduleName}__` };
  }
  const { file, reading, wrapper, onExport } = code;
  const { id, mention, collection } = reading;
  if (id.platform !== 'teq' || reading.pattern || mention.form === 'pieces') return undefined;
  const exported = wrapper ?? (onExport ? reading.exported : undefined);
  const { start, end } = exported ?? reading.module;
  const lead = collection ? 'all:' : exported ? `${aliasChain(session.model.config, id).at(-1)}__` : '';
  return { place: { file, start: mention.start + start, end: mention.start + end }, lead };
}

/** @type {(place: Place) => string} */
const textAt = ({ file, start, end }) => file.text.slice(start, end);

/** @type {(session: Session, rename: Rename) => Changes} */
function changesOf({ positions, model, codes }, { edits, moves, notes }) {
  // An editor may decode a file that is not UTF-8 in another way, and then counts its columns differently.
  for (const file of edits.keys()) if (!codes.isOpen(file.path)) editableContent(codes, file);
  return {
    edits: [...edits].map(([file, list]) => [
      file.path,
      list.map((edit) => ({ range: positions.rangeOf(file, edit), newText: edit.text })),
    ]),
    moves,
    notes: notes.map(({ at, reason }) => `${model.project.show(at.file.path)}:${positionOf(at).line}: ${reason}`),
  };
}

/** @type {(session: Session, at: At) => unknown} */
export function prepareRename(session, at) {
  const place = nameAt(session, at)?.place;
  return place && { range: session.found(place).range, placeholder: textAt(place) };
}

/** @type {(session: Session, request: At & { newName: string }) => Promise<Changes | undefined>} */
export async function rename(session, request) {
  session.catchUp();
  const name = nameAt(session, request);
  if (!name) return undefined;
  // An editor that asks for no range offers the word under the cursor, which may be the whole code.
  const typed = request.newName.trim().replace(/\$+$/, '');
  const to = typed.startsWith(name.lead) ? typed : name.lead + typed;
  return changesOf(session, await planRename(session.codes, name.lead + textAt(name.place), to));
}

/** @type {(session: Session, request: { moves: Move[] }) => Promise<Changes>} The editor moves the files itself. */
export async function move(session, { moves }) {
  session.catchUp();
  return changesOf(session, await planMoves(session.codes, moves));
}
