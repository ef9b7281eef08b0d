// What the supervisor and the application's process tell each other.

export interface Launch {
  code: string;
  timeout: number | undefined;
  /** Those of the env files. */
  variables: [name: string, value: string][];
  /** What the application finds in `process.argv`, after the path of Node. */
  argv: string[];
}

/** A boot or a reload that failed. */
export interface Fault {
  /** The `LinkError`'s, if it is one. */
  code?: string;
  text: string;
  hint?: string;
  /** What `check` should look at. */
  codes: string[];
}

export interface Result {
  fault?: Fault;
  /** Why it takes a new process. */
  obstacle?: string;
  /** Whether any object was stopped or built. */
  touched?: boolean;
  released?: string[];
  warnings?: string[];
}

export type ToApplication = { launch: Launch } | { changed: string[] } | { signal: NodeJS.Signals };

export type ToSupervisor = { file: string; stamp: string } | { booted: Result } | { reloaded: Result };

/** A module that was resolved, or looked for in vain. Both are paths. */
export interface Import {
  file: string;
  /** Absent when the linker asked. */
  importer?: string;
  /** The importer's version. */
  version: number;
  /** The file as it was before its first reading. Only its first import has one. */
  stamp?: string;
  /** The path by which the linker asked, where a symbolic link makes it another. */
  alias?: string;
}
