// Writes problems as text for a terminal, and as JSON.
import { clip } from '../../core/seam/shared.mjs';
import { counted, printable } from './terminal.mjs';
import { positionOf } from '../analysis/problems/locate.mjs';
import { isError, severityOf } from '../analysis/problems/problems.mjs';

/** @import { Place, Problem, Project } from '../analysis/project/types.js' */
/** @import { Paint } from './terminal.mjs' */

const FRAME_WIDTH = 120;
const CHAIN_ENDS = 4;
const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\u3000-\u303f\u30fc\uff01-\uff60]/gu;

/** @param {string} text */
const cellsOf = (text) => [...text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, '').replace(WIDE, '..')].length;

/**
 * @param {Project['show']} show
 * @param {Place} at
 */
export function showPlace(show, at) {
  const { line, column } = positionOf(at);
  return `${show(at.file.path)}:${line}:${column}`;
}

/**
 * The line of a place, cut to a window around it, with a mark under it.
 * @param {Place} at
 * @param {Paint} paint
 * @param {(text: string) => string} highlight
 */
function frame(at, paint, highlight) {
  const {
    file: { text },
    start,
    end,
  } = at;
  const { line, lineStart } = positionOf(at);
  const from = start - lineStart > FRAME_WIDTH - 30 ? start - FRAME_WIDTH / 2 : lineStart;
  const [rest] = text.slice(start, from + FRAME_WIDTH + 1).split(/[\r\n]/);
  const before = printable((from > lineStart ? '…' : '') + text.slice(from, start));
  const after = printable(rest.length + start > from + FRAME_WIDTH ? `${rest.slice(0, -1)}…` : rest);
  const mark = '^'.repeat(cellsOf(after.slice(0, end - start)) || 1);
  return [
    `${paint.dim(`${line} │`)} ${before}${after}`,
    `${paint.dim(`${' '.repeat(`${line}`.length)} │`)} ${' '.repeat(cellsOf(before))}${highlight(mark)}`,
  ];
}

/** @param {Problem} problem */
function chainOf({ path = [] }) {
  const codes = path.map(({ code }) => clip(code));
  if (codes.length > 2 * CHAIN_ENDS + 1)
    codes.splice(CHAIN_ENDS, codes.length - 2 * CHAIN_ENDS, `… ${codes.length - 2 * CHAIN_ENDS} more …`);
  return codes.length > 1 ? codes.join(' → ') : '';
}

/**
 * @param {Problem[]} problems
 * @param {Project['show']} show
 * @param {Paint} paint
 */
export const problemsAsText = (problems, show, paint) =>
  problems
    .map((problem) => {
      const { at, code, message, hint } = problem;
      const highlight = isError(problem) ? paint.red : paint.yellow;
      const place = at ? `${paint.cyan(printable(showPlace(show, at)))} ` : '';
      const chain = chainOf(problem);
      return [
        `${place}${highlight(severityOf(problem))} ${paint.dim(code)} ${paint.bold(printable(message.replace(/\n\s*/g, ' ')))}`,
        ...(at && (at.start || at.end) ? frame(at, paint, highlight) : []),
        ...(chain ? [`${paint.dim('chain:')} ${printable(chain)}`] : []),
        ...(hint ? [`${paint.green('fix:')} ${printable(hint)}`] : []),
      ]
        .join('\n  ')
        .concat('\n\n');
    })
    .join('');

/**
 * Such as `2 errors, 1 warning`.
 * @param {Problem[]} problems
 */
export function tally(problems) {
  const errors = problems.filter(isError).length;
  const warnings = problems.length - errors;
  return [errors && counted(errors, 'error'), warnings && counted(warnings, 'warning')].filter(Boolean).join(', ');
}

/**
 * @param {Problem[]} problems
 * @param {Project['show']} show
 */
export const problemsAsJson = (problems, show) =>
  `${JSON.stringify(
    {
      problems: problems.map((problem) => {
        const { at, code, message, hint = null } = problem;
        const { line = null, column = null } = at ? positionOf(at) : {};
        return {
          severity: severityOf(problem),
          code,
          message,
          file: at ? show(at.file.path) : null,
          line,
          column,
          hint,
        };
      }),
    },
    null,
    2,
  )}\n`;
