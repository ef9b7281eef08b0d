// What `latelink types` writes, and what it reads of the configuration and the compiler's settings. None of it is public.

/**
 * What a generated file says: by interface of types/linked.d.ts, then by key, the members of a union, as source text.
 */
export type Declarations = Record<
  | 'LinkedModules'
  | 'LinkedAliases'
  | 'LinkedDeps'
  | 'LinkedCycles'
  | 'LinkedCollections'
  | 'LinkedProviders'
  | 'LinkedWrappers'
  | 'LinkedCalls',
  Map<string, string[]>
>;

/** One way in which the configuration may call a method. */
export interface Choice {
  method: string;
  /** The first argument. */
  name: string;
  /** What the second may be. */
  targets: string[];
  /** The call may not happen at all. */
  conditional: boolean;
}

/** What a project's `jsconfig.json` or `tsconfig.json` means for the generated file. */
export interface Compilation {
  /** Whether importing a file of the project leaves the set of checked files as it is. */
  covers(path: string): boolean;
  /** The configuration's file name, if it plainly leaves a file out. */
  omitting(path: string): string | undefined;
  /** Whether the compiler would read, and check, the JavaScript of a package that has no declarations. */
  readsPackages: boolean;
  /** The configuration's file name, if the compiler would report no error in a `.d.ts` file. */
  skipsDeclarations: string | undefined;
  /** Where `paths` and `baseUrl` make the compiler look for a package, before `node_modules`. */
  pathsOf(specifier: string): string[];
}
