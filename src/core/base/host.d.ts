// What the core asks of the platform that it runs on.
import type { DepId, Dialect, Importer, Scope } from '../../../types.js';

/** All that differs between Node and a browser. */
export interface Host {
  /** Turns a path into a URL. It is never given a URL or a bare specifier. */
  pathToUrl(path: string): string;
  /** Resolves a bare specifier, such as `kit/part`, as the module at `parentUrl` would. Throws when it cannot. */
  resolveBare(specifier: string, parentUrl?: string): string;
  /** Whether a root such as `kit/src` means a package, and not the folder of that name beside its `base`. */
  namesPackage?(specifier: string, folderUrl: string): boolean;
  /**
   * Imports with `importer`, or with `import()` where there is none. Under recovery, `failures` counts the earlier
   * attempts, so that a host which remembers a failure can get round that. It is left out exactly when `importer` is
   * a function of a manifest.
   */
  importModule(url: string, importer?: Importer, failures?: number): Promise<object>;
  /** Whether the module that failed with `error` must not be imported again, by whatever route. */
  forbidsRetry?(error: unknown): boolean;
  /**
   * Loads what some edges need in a fixed order, in place of the linker's concurrent discovery. It gives nothing where
   * the order is not the host's to decide, as under an application's own importer.
   */
  discoverInOrder?(linker: object, edges: readonly object[], importer?: Importer): Promise<void> | undefined;
  /** Why a loader must not import a module that it meets for the first time, if there is a reason. */
  objectionTo?(loader: object, record: ModulePlace): string | undefined;
  /** Tells a module that is absent from one that is broken. */
  isAbsent(url: string, error: any): Promise<boolean> | boolean;
  /** The cause of a failed import, where the host can learn more than the error says. */
  hintFor?(record: ModulePlace, error: any): Promise<string | undefined> | string | undefined;
  /**
   * The path of each module under a root, as its folders and then its name without the extension. Only the subfolders
   * that `enters` accepts are read. It gives nothing where the root is no folder on this disk, and throws where a
   * folder cannot be read.
   */
  listModules?(root: Root, enters: (folders: readonly string[]) => boolean): string[][] | undefined;
  /** The existing module under `root` whose name is closest to `moduleName`. */
  suggestModule?(root: Root, moduleName: string): string | undefined;
  /** Whether `value` is a global, or the platform's own object for `id`, which must not be frozen even as a mock. */
  isBuiltin?(id: DepId, value: unknown): boolean;
  /** Whether `exported` is the `module.exports` of the file at `url`. */
  isCommonJs?(url: string, exported: object): boolean;
  /** Whether `value` is a proxy, which the language itself cannot tell. */
  isProxy?(value: object): boolean;
  /** The platform's objects that `globalThis` does not hold as data: lazy globals, and the built-ins loaded so far. */
  platformObjects?(): Iterable<unknown>;
  /** A store whose value follows a task through all that it awaits, as AsyncLocalStorage does. */
  createContext?<Value>(): {
    run<Result>(value: Value, task: () => Result): Result;
    getStore(): Value | undefined;
    disable(): void;
  };
  /** Calls `listener` once if the process runs out of work. Returns the function that cancels this. */
  onIdle?(listener: () => void): () => void;
  /** Calls `task` with `scope` as the ambient scope, where the platform has one. */
  runInScope?<Result>(scope: Scope, task: () => Result): Result;
}

/** The place of the modules whose names begin with `prefix`. */
export interface Root {
  prefix: string;
  /** A URL or a bare specifier, ending in a slash. Empty in a bundle that does not know its own URL. */
  base: string;
  /** The URL from which a `base` that is a bare specifier is resolved. By default it is the working directory. */
  from?: string;
  ext: string;
  dialect?: Dialect;
}

/** Which module is meant, and where it is. */
export interface ModulePlace {
  /** The code of the whole module, such as `App_Main` or `node:fs`. */
  moduleCode: string;
  url?: string;
  root?: Root;
}
