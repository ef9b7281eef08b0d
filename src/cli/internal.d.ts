// The data that passes between the parts of the command line. None of it is public.
import type { ParseArgsConfig } from 'node:util';
import type { LinkError } from '../seam/shared.mjs';
import type { Config, Edge, Root, Trail } from '../previous/internal.js';
import type { Node } from '../previous/plan/node.mjs';
import type { StaticHost } from '../analysis/project/static-host.mjs';

export interface Command {
  summary: string;
  usage: string;
  /** What `--help` says under the usage line. */
  details: string;
  /** The fewest and the most codes that it takes. */
  codes: [number, number];
  options: Record<string, NonNullable<ParseArgsConfig['options']>[string] & { value?: string; help: string }>;
  load(): Promise<{ default(call: Call): Promise<number | undefined> }>;
}

export interface Call {
  codes: string[];
  flags: Record<string, any>;
  /** What came after `--`. */
  rest: string[];
}

export interface Project {
  folder: string;
  configFile?: string;
  /** A path as the user should see it: relative to where the command was typed. */
  show(path: string): string;
}

export interface SourceText {
  path: string;
  /** Without its byte-order mark. */
  text: string;
}

export interface Place {
  file: SourceText;
  start: number;
  end: number;
}

/** One `import … from` or `export … from`. */
export interface Import {
  specifier: string;
  at: Place;
  names: { name: string; at: Place }[];
  /** The file that it leads to. A built-in or a remote module has none. */
  path?: string;
  /** Why it leads nowhere. */
  failure?: string;
}

export interface Export {
  at?: Place;
  /** Plain data, a stub function or an `Unknown`. */
  value?: unknown;
  /** Set instead of `value` when it is another module's export. */
  via?: { from: Import; name: string };
}

export interface SourceModule extends SourceText {
  exports: Map<string, Export>;
  stars: Import[];
  imports: Import[];
  /** Descriptors that are declared without `export`. */
  unexported?: Map<string, Place>;
  /** It may have more exports than can be seen. */
  open?: boolean;
  error?: { message: string; at: Place; hint?: string };
}

/** A name that a function reads from its first parameter. */
export interface Taken {
  name: string;
  at: Place;
  /** It is destructured with no default. */
  required: boolean;
  /** It stands in the parameter list itself, where a dialect can see it. */
  inSignature: boolean;
  used: boolean;
}

export interface Signature {
  isClass: boolean;
  declaresParameter: boolean;
  /** The parameter's name, where it is not destructured. */
  parameter?: string;
  taken: Taken[];
  /** It may read more names than `taken` holds. */
  open: boolean;
  /** Where the parameter list cannot be read. */
  unreadable?: Place;
  /** Every name that an instance can have, if that is known. */
  members?: Set<string>;
}

/** What the static host knows of a module that it has served. */
export interface Stub {
  namespace: Record<string, unknown>;
  source?: SourceModule;
  exports: Map<string, Export>;
  /** By descriptor name: the parts of it that could not be read. */
  unread: Record<string, Place[]>;
  /** Why there is no source to read. */
  opaque?: string;
}

export interface ListedModule {
  /** Missing when no code can spell the file's name. */
  name?: string;
  path: string;
  root: Root;
}

/** An edge as the commands see it: a `lazy:` link leads straight to its target. */
export interface Link {
  holder?: Node;
  edge: Edge;
  lazy: boolean;
  trail: Trail;
}

export interface Analysis {
  project: Project;
  config: Config;
  host: StaticHost;
  /** Whether the entries were given, instead of being found among the modules. */
  explicit: boolean;
  /** The files under the application's own roots. */
  modules: ListedModule[];
  /** Entries that were found, whose marker is therefore a guess. */
  guessed: Set<Node>;
  /** Each node that was reached, with the links that lead to it, the first one first. */
  nodes: Map<Node, Link[]>;
  links: Link[];
  faults: { fault: LinkError; trail: Trail }[];
}

/** An `E_` code is an error and a `W_` code a warning. */
export interface Problem {
  code: string;
  message: string;
  hint?: string;
  at?: Place;
  trail?: Trail;
  /** What a picture marks. */
  node?: Node;
  edges?: Edge[];
}

export type Kind = 'singleton' | 'scoped' | 'transient' | 'unowned' | 'as-is' | 'collection' | 'absent' | 'broken';

export interface PictureNode {
  id: string;
  code: string;
  kind: Kind;
  origin: 'module' | 'config' | 'node' | 'npm';
  file: string | null;
  deps: { name: string; to: string; lazy: boolean; optional: boolean; faulty: boolean }[];
  problems: { severity: 'error' | 'warning'; code: string; message: string }[];
}

/** What `graph --format json` prints, and every other format draws. */
export interface Picture {
  version: 1;
  entries: string[];
  nodes: PictureNode[];
}
