// The configuration of a container, which every layer of the core reads.
import type {
  Container,
  DepId,
  DepList,
  FactorySource,
  Importer,
  Manifest,
  Placement,
  Postprocess,
  Preprocess,
  Wrapper,
} from '../../../types.js';
import type { Host, Root } from './host.js';

export type * from './host.js';

/** The link options of one factory, from `__link__` or from `provide`. */
export type Lifecycle = Omit<FactorySource, 'factory' | 'deps'>;

export interface Parser {
  parse(code: string): DepId;
}

export interface Mock {
  id: DepId;
  value: unknown;
  /** What `register` was told. Unless it says, a mock is frozen where built objects are. */
  freeze?: boolean;
}

export interface Contribution extends Placement {
  collection: string;
  code: string;
}

/** It has exactly one of `value`, `factory`, `fromScope` and `bind`. */
export interface Provider extends Lifecycle {
  value?: unknown;
  factory?: Function;
  deps?: DepList;
  fromScope?: true;
  bind?: (container: Container) => unknown;
  /** The module of the code that it provides. */
  moduleCode?: string;
  /** The alias that this module had when `provide` was called. The later call wins, so the code does not follow it. */
  overrides?: DepId;
}

export interface Config {
  host: Host;
  parser: Parser;
  importer?: Importer;
  hardener?: (value: any) => unknown;
  /** Runs before the first request, with a `get` that no hook sees. A fork has none. */
  setUp?: (get: (code: string) => Promise<any>) => Promise<void>;
  locked?: boolean;
  logging?: boolean;
  testMode?: boolean;
  recovery?: boolean;
  concurrency?: boolean;
  /** Set by `disableFreezing()`: only what says `freeze: true` is frozen. */
  freezingDisabled?: boolean;
  /** Nothing is frozen, whatever it says. */
  unfrozen?: boolean;
  /** As in 1.x, freezing comes before the postprocess hooks, not after the wrappers. */
  freezesFirst?: boolean;
  /** As in 1.x, nothing is ever started, stopped or disposed, so no list of owned objects is kept. */
  unmanaged?: boolean;
  /** Longest prefix first. */
  roots: Root[];
  preprocessors: Preprocess[];
  postprocessors: Postprocess[];
  mocks: Mock[];
  contributions: Contribution[];
  manifests: Manifest[];
  wrappers: Map<string, Wrapper>;
  /** From the code of a whole module to the module that serves it. */
  aliases: Map<string, DepId>;
  /** By canonical code. */
  providers: Map<string, Provider>;
  /** The singletons that a fork shares with its parent, by their targets' keys. */
  borrowed: Map<string, unknown>;
}
