/** @import { Span } from '../analysis/mentions/types.js' */
/** @import { SourceText } from '../analysis/project/types.js' */
/** @import { Edit, Move, Note, Rename } from './types.js' */

/** @type {(text: string, edits: Edit[]) => string} The edits are in order. */
export const edited = (text, edits) =>
  edits.map((edit, index) => text.slice(edits[index - 1]?.end ?? 0, edit.start) + edit.text).join('') +
  text.slice(edits.at(-1)?.end ?? 0);

/** @param {string} text */
export const escaped = (text) => text.replace(/[^\w-]/g, '\\$&');

/** Gathers the parts of a rename. Several steps may come to one place: the first one counts. */
export class Draft {
  /** @type {Map<SourceText, Edit[]>} */
  #edits = new Map();
  /** @type {Note[]} */
  #notes = [];

  /** @type {(file: SourceText, span: Span, text: string) => void} */
  edit(file, { start, end }, text) {
    if (file.text.slice(start, end) === text || this.#edits.get(file)?.some(overlaps({ start, end }))) return;
    if (!this.#edits.get(file)?.push({ start, end, text })) this.#edits.set(file, [{ start, end, text }]);
  }

  /** @type {(file: SourceText, span: Span, reason: string) => void} */
  note(file, { start, end }, reason) {
    this.#notes.push({ at: { file, start, end }, reason });
  }

  /** @type {(moves: Move[]) => Rename} */
  finish(moves) {
    for (const edits of this.#edits.values()) edits.sort((a, b) => a.start - b.start);
    /** @type {Map<SourceText, Note[]>} */
    const notes = new Map();
    for (const note of this.#notes) {
      const { file } = note.at;
      const earlier = notes.get(file) ?? [];
      const handled = [...(this.#edits.get(file) ?? []), ...earlier.map(({ at }) => at)];
      if (!handled.some(overlaps(note.at))) notes.set(file, [...earlier, note]);
    }
    const ordered = [...notes.values()].flatMap((list) => list.sort((a, b) => a.at.start - b.at.start));
    return { edits: this.#edits, moves, notes: ordered };
  }
}

/** @type {(span: Span) => (other: Span) => boolean} */
const overlaps = (span) => (other) => span.start < other.end && other.start < span.end;
