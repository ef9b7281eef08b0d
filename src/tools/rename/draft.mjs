// Gathers the edits and the notes of a rename while it is worked out.
/** @import { Span } from '../analysis/mentions/types.js' */
/** @import { SourceText } from '../analysis/project/types.js' */
/** @import { Edit, Move, Note, Rename } from './types.js' */

/** @type {(text: string, edits: Edit[]) => string} The edits are in order. */
export const edited = (text, edits) =>
  edits.map((edit, index) => text.slice(edits[index - 1]?.end ?? 0, edit.start) + edit.text).join('') +
  text.slice(edits.at(-1)?.end ?? 0);

/** The place of a note about a whole file. */
export const START = { start: 0, end: 0 };

/** @param {string} text As a regular expression that matches just that. */
export const escaped = (text) => text.replace(/[^\w-]/g, '\\$&');

/** Several steps may come to one place: the first one counts. */
export class Draft {
  /** @type {Map<SourceText, Edit[]>} */
  #edits = new Map();
  /** @type {Note[]} */
  #notes = [];

  /** @type {(file: SourceText, span: Span, text: string) => void} */
  edit(file, { start, end }, text) {
    if (file.text.slice(start, end) === text || this.isEdited(file, { start, end })) return;
    if (!this.#edits.get(file)?.push({ start, end, text })) this.#edits.set(file, [{ start, end, text }]);
  }

  /** @type {(file: SourceText, span: Span) => boolean} */
  isEdited(file, span) {
    return Boolean(this.#edits.get(file)?.some(overlaps(span)));
  }

  get editedFiles() {
    return [...this.#edits.keys()];
  }

  /** @param {SourceText} file With the edits so far. */
  textOf(file) {
    return edited(file.text, this.#edits.get(file)?.sort(byStart) ?? []);
  }

  /** @type {(file: SourceText, span: Span, reason: string) => void} It is dropped if the span gets an edit. */
  note(file, { start, end }, reason) {
    this.#notes.push({ at: { file, start, end }, reason });
  }

  /** @type {(moves: Move[]) => Rename} */
  finish(moves) {
    for (const edits of this.#edits.values()) edits.sort(byStart);
    /** @type {Map<SourceText, Note[]>} */
    const notes = new Map();
    for (const note of this.#notes) {
      const { file } = note.at;
      const earlier = notes.get(file) ?? [];
      const handled = [...(this.#edits.get(file) ?? []), ...earlier.map(({ at }) => at)];
      const isRepeat = earlier.some(({ at, reason }) => at.start === note.at.start && reason === note.reason);
      if (!isRepeat && !handled.some(overlaps(note.at))) notes.set(file, [...earlier, note]);
    }
    const ordered = [...notes.values()].flatMap((list) => list.sort((a, b) => byStart(a.at, b.at)));
    return { edits: this.#edits, moves, notes: ordered };
  }
}

/** @type {(a: Span, b: Span) => number} */
const byStart = (a, b) => a.start - b.start;

/** @type {(span: Span) => (other: Span) => boolean} */
const overlaps = (span) => (other) => span.start < other.end && other.start < span.end;
