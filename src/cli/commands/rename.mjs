// `latelink rename`: works out a rename, writes it unless it is a dry run, and prints what it did and what it left.
import { ProjectCodes } from '../../tools/analysis/model/project-codes.mjs';
import { isGenerated } from '../../tools/analysis/mentions/sources.mjs';
import { positionOf } from '../../tools/analysis/problems/locate.mjs';
import { ProjectModel } from '../../tools/analysis/model/model.mjs';
import { applyRename, editableContent } from '../../tools/rename/apply.mjs';
import { edited } from '../../tools/rename/draft.mjs';
import { after } from '../../tools/rename/moves.mjs';
import { BadName, planRename } from '../../tools/rename/plan.mjs';
import { UsageError } from '../../tools/analysis/base/failure.mjs';
import { findProject } from '../../tools/analysis/project/setup.mjs';
import { counted, paintFor, printable } from '../../tools/report/terminal.mjs';

/** @import { SourceText } from '../../tools/analysis/project/types.js' */
/** @import { Edit } from '../../tools/rename/types.js' */
/** @import { Call } from './call.js' */

const LINE_END = /\r\n|\r|\n/;

/** @type {(file: SourceText, edits: Edit[]) => [number, string, string][]} No edit adds a line, or removes one. */
function changedLines({ text }, edits) {
  const lines = edited(text, edits).split(LINE_END);
  return text
    .split(LINE_END)
    .flatMap((old, index) => (old === lines[index] ? [] : [[index + 1, old, lines[index] ?? '']]));
}

/** @param {Call} call */
export default async function rename({ codes: [from, to], flags }) {
  const project = findProject();
  const codes = new ProjectCodes(await ProjectModel.open(project));
  const planned = await planRename(codes, from, to).catch((error) => {
    throw error instanceof BadName ? new UsageError(error.message, error.hint) : error;
  });
  const { edits, moves, notes } = planned;
  const dry = flags['dry-run'];
  if (dry) for (const file of edits.keys()) editableContent(codes, file);
  else {
    // With a handler, a signal waits until all is written.
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});
    applyRename(codes, planned);
  }

  const paint = paintFor(process.stdout);
  /** @param {string} path */
  const show = (path) => printable(project.show(path));
  /** @param {string} path */
  const showNow = (path) => show(dry ? path : after(moves, path));
  const lines = moves.map((move) => `${paint.cyan('move')} ${show(move.from)} → ${show(move.to)}`);
  for (const [file, list] of edits) {
    lines.push(`${paint.cyan('edit')} ${showNow(file.path)}`);
    for (const [number, old, next] of dry ? changedLines(file, list) : [])
      lines.push(
        paint.red(`  ${number} - ${printable(old.trim())}`),
        paint.green(`  ${number} + ${printable(next.trim())}`),
      );
  }
  for (const { at, reason } of notes) {
    const { line, column } = positionOf(at);
    lines.push(`${paint.yellow('look')} ${showNow(at.file.path)}:${line}:${column}: ${printable(reason)}`);
  }
  for (const { path, text } of edits.keys())
    if (isGenerated(text)) lines.push(`${paint.yellow('look')} ${showNow(path)}: generate it again`);
  const tally = `${counted(moves.length, 'move')}, ${counted(edits.size, 'file')} edited`;
  const left = notes.length ? `, ${counted(notes.length, 'place')} to look at` : '';
  lines.push(`${dry ? 'Would rename' : 'Renamed'} '${from}' to '${to}': ${tally}${left}`);
  process.stdout.write(`${lines.join('\n')}\n`);
  return 0;
}
