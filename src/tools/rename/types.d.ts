// A rename, worked out but not yet done. None of it is public.
import type { Reading, Span } from '../analysis/mentions/types.js';
import type { Place, SourceText } from '../analysis/project/types.js';

export interface Edit extends Span {
  text: string;
}

/** Of a file or a folder. */
export interface Move {
  from: string;
  to: string;
}

/** A module specifier in a source. The span leaves out the quotes. */
export interface Specifier extends Span {
  /** A `url` is taken letter for letter. A `mock` is the argument of what looks like a test runner's function. */
  kind: 'import' | 'require' | 'url' | 'mock';
  /** Set for a computed one, with what is spelt out at its end. The span then holds only what is spelt out at its start. */
  ending?: string;
}

/** A place that was left as it is, and that the user should look at. */
export interface Note {
  at: Place;
  reason: string;
}

/** How one rename changes codes. */
export interface Respelling {
  /** Every file that may hold such a code has one of these. */
  words: string[];
  /** Matches the old name where it is left over. */
  leftover: RegExp;
  /** The edits to one code, with offsets in that code. */
  respell(reading: Reading): Edit[];
}

export interface Rename {
  /** By the paths that the files have before the moves. Each file's are in order. */
  edits: Map<SourceText, Edit[]>;
  moves: Move[];
  notes: Note[];
}
