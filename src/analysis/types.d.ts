// The data that the analysis gives to the commands and the editor server. None of it is public.
import type { LinkError } from '../seam/shared.mjs';
import type { Config } from '../previous/internal.js';
import type { Edge, Node, Root } from '../seam/types.js';
import type { StaticHost } from './project/static-host.mjs';

export type { Config };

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
  realPath: string;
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

/** An edge that was followed, with the nodes at both its ends. */
export interface Link {
  /** An entry has none. */
  holder?: Node;
  edge: Edge;
  node: Node;
  /** The link by which the holder was first reached. */
  parent?: Link;
}

export interface Sources {
  project: Project;
  config: Config;
  host: StaticHost;
  /** The files under the application's own roots. */
  modules: ListedModule[];
}

export interface Analysis extends Sources {
  /** Whether the entries were given, instead of being found among the modules. */
  explicit: boolean;
  /** What the linker was given in place of each module, by URL. */
  stubs: Map<string, Stub>;
  /** Entries that were found, whose marker is therefore a guess. */
  guessed: Set<Node>;
  /** Each node that was reached, with the links that lead to it, the first one first. */
  nodes: Map<Node, Link[]>;
  links: Link[];
  /** Each with the edges from an entry down to it. */
  faults: { fault: LinkError; path: readonly Edge[] }[];
  nodeOf(edge: Edge): Node;
  /** Whether it is scoped, or is transient and eagerly needs what is. */
  needsScope(node: Node): boolean;
}

/** Edits that mend a problem. */
export interface Fix {
  title: string;
  edits: { at: Place; text: string }[];
}

/** An `E_` code is an error and a `W_` code a warning. */
export interface Problem {
  code: string;
  message: string;
  hint?: string;
  fix?: Fix;
  at?: Place;
  /** The edges from an entry down to it. */
  path?: readonly Edge[];
  /** What a picture marks. */
  node?: Node;
  edges?: readonly Edge[];
}
