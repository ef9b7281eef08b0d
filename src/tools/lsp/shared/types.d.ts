// What passes between the server and the process of one project. Paths are real, and URIs are made from them.
import type { Diagnostic, Position, Range, TextEdit } from 'vscode-languageserver';
import type { Move } from '../../rename/types.js';

export interface At {
  path: string;
  position: Position;
}

export type Change =
  /** An open document's text, or none once it is closed. */
  | { kind: 'text'; path: string; text?: string }
  /** On the disk. */
  | { kind: 'changed'; path: string };

export type ToProject = Change | { kind: 'request'; id: number; method: string; params: unknown };

export type FromProject =
  /** `folders` hold its sources, and a change to one of `configFiles` calls for a new process. */
  | { kind: 'opened'; folders: string[]; configFiles: string[] }
  | { kind: 'broken'; diagnostics: [string, Diagnostic[]][] }
  | { kind: 'diagnostics'; diagnostics: [string, Diagnostic[]][] }
  /** `refusal` is a message for the user. */
  | { kind: 'answer'; id: number; result?: unknown; refusal?: string };

export interface Found {
  path: string;
  range: Range;
}

export interface Changes {
  edits: [string, TextEdit[]][];
  moves: Move[];
  /** What was left as it is, a line for each place. */
  notes: string[];
}
