// Gives the problems that `check` finds as diagnostics, and their fixes as edits.
import { join } from 'node:path';
import { isError } from '../../analysis/problems/problems.mjs';
import { isFile } from '../../analysis/source/files.mjs';
import { realPath } from '../shared/uris.mjs';

/** @import { Diagnostic, Position, Range, TextEdit } from 'vscode-languageserver' */
/** @import { Place, Problem, Project, SourceText } from '../../analysis/project/types.js' */
/** @import { Positions } from './positions.mjs' */
/** @import { Session } from './session.mjs' */

const UNNECESSARY = 1;

/** @type {(project: Project, positions: Positions, problem: Problem) => [string, Diagnostic]} */
function diagnosticOf({ folder, configFile }, positions, problem) {
  const { code, message, hint } = problem;
  /** @type {Place} What has no place is the project's own fault. */
  const at = problem.at ?? { file: { path: configFile ?? join(folder, 'package.json'), text: '' }, start: 0, end: 0 };
  const diagnostic = {
    range: positions.rangeOf(at.file, at),
    severity: /** @type {1 | 2} */ (isError(problem) ? 1 : 2),
    code,
    source: 'latelink',
    message: hint ? `${message}\n${hint}` : message,
    ...(code === 'W_UNUSED' && { tags: [/** @type {1} */ (UNNECESSARY)] }),
  };
  return [realPath(at.file.path), diagnostic];
}

/** @type {(project: Project, positions: Positions, problems: Problem[]) => [string, Diagnostic[]][]} By file. */
export function diagnosticsOf(project, positions, problems) {
  /** @type {Map<string, Diagnostic[]>} */
  const byPath = new Map();
  for (const problem of problems) {
    const [path, diagnostic] = diagnosticOf(project, positions, problem);
    if (!byPath.get(path)?.push(diagnostic)) byPath.set(path, [diagnostic]);
  }
  return [...byPath];
}

/** @type {(first: Position, second: Position) => boolean} */
const isBefore = (first, second) => (first.line - second.line || first.character - second.character) < 0;

/** @type {(session: Session, file: SourceText) => boolean} Whether the file still has that text. */
const isPresent = ({ model: { files }, codes }, { path, text }) =>
  (isFile(path) || codes.isOpen(files.realPath(path))) && files.text(path) === text;

/**
 * The fixes for the problems that a range touches.
 * @param {Session} session
 * @param {{ path: string, range: Range }} request
 */
export async function fixes(session, { path, range }) {
  return (await session.problems()).flatMap((problem) => {
    if (!problem.fix) return [];
    const [where, diagnostic] = diagnosticOf(session.model.project, session.positions, problem);
    if (where !== path || isBefore(diagnostic.range.end, range.start) || isBefore(range.end, diagnostic.range.start))
      return [];
    // The fix may lie in a file that has changed on the disk unnoticed. The editor asks again after new diagnostics.
    const stale = problem.fix.edits.find(({ at }) => !isPresent(session, at.file));
    if (stale) {
      session.apply({ kind: 'changed', path: stale.at.file.path });
      return [];
    }
    /** @type {Map<string, TextEdit[]>} */
    const edits = new Map();
    for (const { at, text } of problem.fix.edits) {
      const found = session.found(at);
      edits.set(found.path, [...(edits.get(found.path) ?? []), { range: found.range, newText: text }]);
    }
    return [{ title: problem.fix.title, diagnostic, changes: { edits: [...edits], moves: [], notes: [] } }];
  });
}
