// What the supervisor and the application's process tell each other.
import type { Launch } from '../run/entry-file.mjs';
import type { Variables } from '../run/env-file.mjs';

/** All that the command line says about the application. */
export interface Boot {
  launch: Launch;
  /** What the application finds in `process.argv.slice(2)`. */
  args: string[];
  /** The variables of the env files. */
  variables: Variables;
  /** The folder in which the command was typed. */
  typedIn: string;
}

/** Why a boot or a reload failed. */
export interface Fault {
  /** The code of the `LinkError`, if it is one. */
  code?: string;
  text: string;
  hint?: string;
  /** The codes that `check` should look at to explain it. */
  codes: string[];
}

/** How a reload went. With neither a fault nor an obstacle, the new code runs. */
export interface Result {
  fault?: Fault;
  /** Why it takes a new process. */
  obstacle?: string;
  /** Whether any object was stopped or built. */
  touched?: boolean;
  /** The codes of the objects that were replaced or dropped. */
  released?: string[];
  warnings?: string[];
}

export type ToApplication =
  | { boot: Boot }
  | { changed: string[] }
  /** The supervisor got this signal. The application may have got it too. */
  | { signal: NodeJS.Signals }
  | { stop: true };

/** Something that the running code depends on, and that the supervisor must watch. */
export type Dependency =
  /** A file, or with a separator at its end the list of a folder. The stamp is from before it was read. */
  | { path: string; stamp: string }
  /** A path without an extension. A new file of that name could change where an import leads. */
  | { stem: string }
  /** The path by which a file was asked for, where that is not its real path. It may pass through symbolic links. */
  | { named: string }
  /** A package, and the folder from which it was imported. */
  | { packageName: string; from: string }
  /** A file that another thread or process has run since some time, and the roots whose modules it may link. */
  | { entry: string; since: number; roots: RootFolder[] };

export interface RootFolder {
  folder: string;
  ext: string;
}

export type ToSupervisor = Dependency | { booted: { fault?: Fault } } | { reloaded: Result };

/** An import of one of the application's files, which was found or looked for in vain. All paths are absolute. */
export interface Import {
  file: string;
  /** It is absent when a container asked for the file. */
  importer?: string;
  /** The version of the importer. */
  version: number;
  /** The file as it was before it was first read. Only its first import has one. */
  stamp?: string;
  /** The path by which the container asked, where a symbolic link makes that another. */
  alias?: string;
  /** The path that was asked for, without an extension, if it did not name an existing file in full. */
  stem?: string;
  isMissing?: boolean;
}

/** What the hooks report. */
export type Sighting = Import | Extract<Dependency, { packageName: string } | { named: string }>;
