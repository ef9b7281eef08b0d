// What a manifest holds, as plain data: the Vite plugin gets it from another process. None of it is public.

export interface ListedImport {
  moduleCode: string;
  /** A package's name, or a URL that is no file. Without one, the module is imported by its path. */
  specifier?: string;
  path?: string;
}

export interface GraphEntry {
  module?: string;
  needs: string[];
}

export interface Contents {
  modules: ListedImport[];
  graph: [code: string, entry: GraphEntry][];
  /** By the module part of each pattern, the modules that it matches. */
  patterns: [pattern: string, modules: string[]][];
  /** The modules that are free to be absent, and are. */
  absent: string[];
  /** The packages that are needed, and that Node cannot find. A bundler may. */
  unresolved: string[];
  /** The codes that do not always load with a dependant: entries, lazy targets, and what may be replaced. */
  starts: string[];
}
