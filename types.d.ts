/// <reference lib="esnext.disposable" />
/// <reference path="./types/globals.d.ts" />
/// <reference path="./types/teqfw-globals.d.ts" />
import type { Code, Linked, Mock } from './types/linked.js';
import type { ContainerOptions } from './types/teqfw-options.js';

export type * from './types/linked.js';

/** A parsed code. Its identity is every field but `origin`. */
export interface DepId {
  readonly moduleName: string;
  readonly platform: 'teq' | 'node' | 'npm';
  readonly exportName: string | null;
  /** `'A'`: as it is. `'F'`: built. */
  readonly composition: 'A' | 'F';
  /** `'S'` for `$`, `'T'` for `$$`, `null` for as-is codes and `$$$`. */
  readonly life: 'S' | 'T' | null;
  readonly wrappers: readonly string[];
  readonly origin: string;
}

/** Reads a code, or throws a `LinkError` that gives the position and what was expected. */
export function parse(code: string): DepId;

export type ErrorCode =
  | 'E_SYNTAX'
  | 'E_NO_ROOT'
  | 'E_NOT_FOUND'
  | 'E_LOAD'
  | 'E_NO_EXPORT'
  | 'E_DESCRIPTOR'
  | 'E_CYCLE'
  | 'E_BUILD'
  | 'E_WRAPPER'
  | 'E_LIFETIME'
  | 'E_THENABLE'
  | 'E_LOCKED'
  | 'E_FAILED'
  | 'E_DISPOSED'
  | 'E_LIMIT'
  | 'E_CONFIG'
  | 'E_HOOK'
  | 'E_NOT_LOADED'
  | 'E_ASYNC'
  | 'E_NO_VALUE'
  | 'E_START'
  | 'E_DISPOSE';

export interface LinkErrorDetails {
  chain?: readonly string[];
  /** The name under which the last code of the chain was declared. */
  via?: string;
  url?: string;
  hint?: string;
  cause?: unknown;
}

export class LinkError extends Error {
  constructor(code: ErrorCode, summary: string, details?: LinkErrorDetails);
  readonly code: ErrorCode;
  /** The codes from the root down to the fault. */
  readonly chain: readonly string[];
  readonly url: string | undefined;
  readonly hint: string | undefined;
}

/** The dependencies of one class or function: an object gives one argument, and an array gives one for each code. */
export type DepList = Readonly<Record<string, string>> | readonly string[];

/** A module's `__deps__`: flat, or keyed by export name. */
export type Deps = DepList | Readonly<Record<string, DepList>>;

/** What `__link__` may say of one export. */
export interface LinkOptions {
  /** A `$` gives one object for each scope, instead of one for the container. */
  scoped?: boolean;
  /** `false` leaves the object unfrozen. `true` also freezes an emitter or a proxy, and holds after `disableFreezing()`. */
  freeze?: boolean;
  /** The method to await before the object is injected. */
  init?: string;
  /** The method that `container.start()` calls. Only singletons are started. */
  start?: string;
  /** The method that ends what `start` began. It runs before anything is disposed. */
  stop?: string;
  /** A method name, or `false` for an object that is somebody else's to dispose. */
  dispose?: string | false;
}

export interface FactorySource extends Omit<LinkOptions, 'dispose'> {
  factory: ((...deps: any[]) => unknown) | (new (...deps: any[]) => unknown);
  /** Without it, the factory's static `__deps__` counts. */
  deps?: DepList;
  /** A method name, a function that is given the value, or `false` for an object that is somebody else's to dispose. */
  dispose?: string | false | ((value: any) => unknown);
}

export type Source = { value: unknown } | FactorySource | { fromScope: true };

export interface Placement {
  order?: number;
  before?: string | readonly string[];
  after?: string | readonly string[];
}

/** Where a hook function is called. */
export interface HookContext {
  readonly depId: DepId;
  /** What asked for it; `null` for the code given to `get`. */
  readonly parent: DepId | null;
  readonly root: DepId;
  /** From the root down to `depId`. */
  readonly stack: readonly DepId[];
}

/** A chunk's `stack` holds the codes from the root down to what asked for `depId`. */
export type Preprocess =
  ((depId: DepId, context: HookContext) => DepId) | { modify(depId: DepId, originalId: DepId, stack: string[]): DepId };

export type Postprocess =
  ((value: any, context: HookContext) => unknown) | { modify(value: any, depId: DepId, stack: string[]): unknown };

export type Wrapper = (value: any, context: { readonly depId: DepId }) => unknown;

/** Gives a module's namespace for its URL or bare specifier. */
export type Importer = (url: string) => object | Promise<object>;

export type Plugin = (container: Container) => unknown;

/** How the modules under one root write their codes and declare their dependencies. */
export interface Dialect {
  parse(code: string): DepId;
  /** What to construct or call for an export, and with what. `undefined` leaves the module to `__deps__`. */
  describe(exported: any, namespace: any): { factory: Function; deps: Record<string, string> } | undefined;
}

export interface RootOptions {
  dialect?: Dialect | undefined;
  /** What a relative `target` starts from: write `import.meta.url`. */
  base?: string | URL | undefined;
}

/** The default export of a file written by `latelink manifest`. */
export interface Manifest {
  readonly version: number;
  /** By module code, such as `App_Main` or `node:fs`. */
  readonly modules: Readonly<Record<string, () => Promise<object>>>;
  /** By code: its module, and the codes that load with it. */
  readonly graph: Readonly<Record<string, { readonly module?: string; readonly needs: readonly string[] }>>;
  /** The modules that `optional:` links named, and that did not exist. */
  readonly absent?: readonly string[];
  /** By the module part of a pattern, such as `App_Handler_*`: the modules that it matched. */
  readonly patterns?: Readonly<Record<string, readonly string[]>>;
}

export interface Timing {
  readonly code: string;
  /** Milliseconds. */
  readonly duration: number;
}

export interface Warning {
  readonly code: string;
  readonly message: string;
}

export interface Events {
  load: Timing & { readonly url: string };
  build: Timing;
  start: Timing;
  stop: Timing;
  dispose: Timing;
  fail: { readonly code: string | undefined; readonly error: LinkError };
  warn: Warning;
}

export type State = 'initial' | 'active' | 'failed' | 'disposed';

export interface Inspection {
  state: State;
  nodes: { code: string; url: string | null; life: DepId['life']; built: boolean; deps: string[] }[];
  warnings: Warning[];
}

/** What a container and a scope can both do. */
export interface Resolver extends AsyncDisposable {
  readonly state: State;
  get<C extends string>(code: Code<C>): Promise<Linked<C>>;
  getSync<C extends string>(code: Code<C>): Linked<C>;
  /** `values` fills the codes that were provided as `{fromScope: true}`. */
  createScope(values?: Readonly<Record<string, unknown>>, options?: { name?: string }): Scope;
  dispose(): Promise<void>;
}

export interface Scope extends Resolver {
  readonly name: string | undefined;
}

export interface Container extends Resolver {
  addNamespaceRoot(prefix: string, target: string | URL, ext?: string, options?: RootOptions): this;
  addPreprocess(hook: Preprocess): this;
  addPostprocess(hook: Postprocess): this;
  addWrapper(name: string, wrapper: Wrapper): this;
  alias(from: string, to: string): this;
  provide(code: string, source: Source): this;
  contribute(name: string, code: string, placement?: Placement): this;
  use(plugin: Plugin): this;
  setImporter(importer: Importer): this;
  setParser(parser: { parse(code: string): DepId }): this;
  setHardener(hardener: (value: any) => unknown): this;
  useManifest(manifest: Manifest): this;
  enableLogging(): this;
  /** A failed request rejects alone, and the next one tries again. */
  enableRecovery(): this;
  /** Builds and starts independent async singletons at the same time. */
  enableConcurrency(): this;
  /** Only what says `freeze: true` is frozen. Forks inherit it. */
  disableFreezing(): this;
  enableTestMode(): this;
  /** `freeze: false` leaves the mock able to record calls. */
  register<C extends string>(code: C, mock: Mock<C>, options?: { freeze?: boolean }): this;

  load(...codes: string[]): Promise<void>;
  has(code: string): Promise<boolean>;
  construct<C extends string>(code: Code<C>, overrides?: Readonly<Record<string, unknown>>): Promise<Linked<C>>;
  fork(options?: { shareSingletons?: boolean }): Container;
  start(): Promise<void>;
  /** Returns the function that unsubscribes. */
  on<Name extends keyof Events>(event: Name, listener: (event: Events[Name]) => unknown): () => void;
  inspect(): Inspection;
}

export const Container: { new (options?: ContainerOptions): Container; readonly prototype: Container };

export default Container;
