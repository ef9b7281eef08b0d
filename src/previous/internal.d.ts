// The data that passes between the steps. None of it is public.
import type {
  DepId,
  Dialect,
  FactorySource,
  Importer,
  Manifest,
  Placement,
  Postprocess,
  Preprocess,
  Source,
  Wrapper,
} from '../../types.js';
import type { Instance } from './build/instance.mjs';
import type { LinkError } from '../container/errors.mjs';
import type { Node } from './plan/node.mjs';
import type { ScopeState } from './scope-state.mjs';

/** All that differs between Node and a browser. */
export interface Host {
  /** Turns a path into a URL. It is never given a URL or a bare specifier. */
  pathToUrl(path: string): string;
  /** Resolves a bare specifier as the module at `parentUrl` would. Throws when it cannot. */
  resolveBare(specifier: string, parentUrl?: string): string;
  /** Imports with `importer`, or with `import()` where there is none. */
  importModule(url: string, importer?: Importer): Promise<object>;
  /** Tells a module that is absent from one that is broken. */
  isAbsent(url: string, error: any): Promise<boolean> | boolean;
  /** The existing module under `root` whose name is closest to `moduleName`. */
  suggestModule?(root: Root, moduleName: string): string | undefined;
  /** Whether `value` is a global, or the platform's own object for `id`, which must not be frozen even as a mock. */
  isBuiltin?(id: DepId, value: unknown): boolean;
}

export interface Root {
  prefix: string;
  /** A URL or a bare specifier, ending in a slash. */
  base: string;
  ext: string;
  dialect?: Dialect;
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

export interface Config {
  host: Host;
  parser: { parse(code: string): DepId };
  importer?: Importer;
  hardener?: (value: any) => unknown;
  locked?: boolean;
  logging?: boolean;
  testMode?: boolean;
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
  providers: Map<string, Source & { fromScope?: true }>;
  /** Singletons of another container, by node key. */
  borrowed: Map<string, unknown>;
}

/** One per module. Until it has a `namespace`, every request that needs it tries to load it. */
export interface ModuleRecord {
  /** The code of the whole module, such as `App_Main` or `node:fs`. */
  moduleCode: string;
  url?: string;
  root?: Root;
  namespace?: any;
  /** The namespace is a mock or a provided value. */
  standIn?: boolean;
  fault?: LinkError;
  /** The fault is that the module itself does not exist. */
  absent?: boolean;
  loading?: Promise<void>;
  /** Why a bare specifier did not resolve. */
  unresolved?: unknown;
}

/** One request for a node: an entry of `__deps__`, a contribution, or a code given to `get`. */
export interface Edge {
  name: string;
  /** As it was written. */
  code: string;
  node: Node;
  optional: boolean;
  /** After preprocessing. A node is shared, so only here is `origin` that of this request. */
  id: DepId;
}

/** A step along a chain of requests, from which errors and hooks learn how they were reached. */
export interface Trail {
  edge: Edge;
  parent?: Trail;
}

/** A code given to `get`. A built singleton is answered from here alone. */
export interface Request extends Trail {
  value: unknown;
  promise: Promise<unknown> | undefined;
}

/** Collects the instances that must outlive it. */
export interface Keeper {
  needs?: Instance[];
}

/** What an instance is built for: another instance, a `lazy:` link, or a scope. */
export interface Site extends Partial<Trail> {
  scope: ScopeState;
  /** Where its `$$` dependencies are listed for disposal. */
  owned: Instance[] | undefined;
  keeper: Keeper | undefined;
}

/** A `lazy:` link as disposal sees it. */
export interface LazyLink {
  holder: Keeper;
  deferred: Edge;
  /** What its calls gave. */
  targets: Set<Instance>;
}

/** How far `buildPlain` came at one level: either a dependency stopped it, or its own factory did. */
export interface Detour {
  deps: Record<string, unknown>;
  index: number;
  inner?: Detour;
  /** Repeats the factory's outcome without calling it again. */
  replay?(): unknown;
}

export type Lifecycle = Omit<FactorySource, 'factory' | 'deps'>;

/** What runs between construction and freezing. A step that returns a promise holds back the next. */
export type Step = (instance: Instance) => Promise<unknown> | undefined | void;
