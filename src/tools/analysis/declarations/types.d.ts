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
  | 'LinkedWrappers',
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
  /** The folders in which a bare specifier is looked for before `node_modules`. */
  bases: string[];
}
