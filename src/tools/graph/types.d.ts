// What `graph --format json` prints, and every other format draws. Version 1 only ever gains fields.
import type { EdgeKind } from '../../core/seam/types.js';

export type Kind = 'singleton' | 'scoped' | 'transient' | 'unowned' | 'as-is' | 'collection' | 'absent' | 'broken';

export interface PictureLink {
  name: string;
  to: string;
  /** Nothing is loaded before a call: `lazy:` and `~`. */
  lazy: boolean;
  optional: boolean;
  faulty: boolean;
  /** Only where `lazy` does not say it all. */
  kind?: Exclude<EdgeKind, 'eager' | 'lazy'>;
}

export interface PictureNode {
  id: string;
  code: string;
  kind: Kind;
  origin: 'module' | 'config' | 'node' | 'npm';
  file: string | null;
  deps: PictureLink[];
  problems: { severity: 'error' | 'warning'; code: string; message: string }[];
}

export interface Picture {
  version: 1;
  entries: string[];
  nodes: PictureNode[];
}
