// The configuration of a container, which every layer of the core reads, and the host that it runs on.
import type {
  Container,
  DepId,
  Dialect,
  FactorySource,
  Importer,
  Manifest,
  Placement,
  Postprocess,
  Preprocess,
  Scope,
  Wrapper,
} from '../../../types.js';

/** All that differs between Node and a browser. */
export interface Host {
  /** Turns a path into a URL. It is never given a URL or a bare specifier. */
  pathToUrl(path: string): string;
  /** Resolves a bare specifier as the module at `parentUrl` would. Throws when it cannot. */
  resolveBare(specifier: string, parentUrl?: string): string;
  /**
   * Imports with `importer`, or with `import()` where there is none. Under recovery, `failures` counts the earlier
   * attempts, so that a host which remembers a failure can get round that.
   */
  importModule(url: string, importer?: Importer, failures?: number): Promise<object>;
  /** Tells a module that is absent from one that is broken. */
  isAbsent(url: string, error: any): Promise<boolean> | boolean;
  /** The existing module under `root` whose name is closest to `moduleName`. */
  suggestModule?(root: Root, moduleName: string): string | undefined;
  /** Whether `value` is a global, or the platform's own object for `id`, which must not be frozen even as a mock. */
  isBuiltin?(id: DepId, value: unknown): boolean;
  /** Whether `exported` is the `module.exports` of the file at `url`. */
  isCommonJs?(url: string, exported: object): boolean;
  /** The platform's objects that `globalThis` does not hold as data: lazy globals, and the built-ins loaded so far. */
  platformObjects?(): Iterable<unknown>;
  /** Calls `task` with `scope` as the ambient scope, where the platform has one. */
  runInScope?<Result>(scope: Scope, task: () => Result): Result;
}

export interface Root {
  prefix: string;
  /** A URL or a bare specifier, ending in a slash. Empty in a bundle that does not know its own URL. */
  base: string;
  ext: string;
  dialect?: Dialect;
}

export type Lifecycle = Omit<FactorySource, 'factory' | 'deps'>;

export interface Parser {
  parse(code: string): DepId;
}

export interface Mock {
  id: DepId;
  value: unknown;
  /** Left unfrozen, so that it can record calls. */
  spy?: boolean;
}

export interface Contribution extends Placement {
  collection: string;
  code: string;
}

/** It has exactly one of `value`, `factory`, `fromScope` and `bind`. */
export interface Provider extends Lifecycle {
  value?: unknown;
  factory?: Function;
  deps?: Readonly<Record<string, string>>;
  fromScope?: true;
  bind?: (container: Container) => unknown;
}

export interface Config {
  host: Host;
  parser: Parser;
  importer?: Importer;
  hardener?: (value: any) => unknown;
  /** Runs before the first request, with a `get` that no hook sees. A fork has none. */
  prelude?: (get: (code: string) => Promise<any>) => Promise<void>;
  locked?: boolean;
  logging?: boolean;
  testMode?: boolean;
  recovery?: boolean;
  concurrency?: boolean;
  /** Nothing is frozen. */
  unfrozen?: boolean;
  /** Freezing comes before the postprocess hooks, not after the wrappers. */
  freezesFirst?: boolean;
  /** Nothing is ever started, stopped or disposed, and so nothing is listed for it. */
  unmanaged?: boolean;
  /** Longest prefix first. */
  roots: Root[];
  preprocessors: Preprocess[];
  postprocessors: Postprocess[];
  mocks: Mock[];
  contributions: Contribution[];
  manifests: Manifest[];
  wrappers: Map<string, Wrapper>;
  aliases: Map<string, DepId>;
  /** By canonical code. */
  providers: Map<string, Provider>;
  /** Singletons of another container, by key. */
  borrowed: Map<string, unknown>;
}
