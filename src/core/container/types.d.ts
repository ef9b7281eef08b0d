// What code outside the core may ask of a container. None of it is public. The bundles keep every name in this file.
import type { Container, Scope } from '../../../types.js';
import type { Edge, Node } from '../plan/types.js';
import type { Delivery, Workload } from '../runtime/types.js';

/** An edge whose target is loaded and checked, with all that the target eagerly needs. */
export interface Planned {
  readonly edge: Edge;
  readonly node: Node;
}

/** What `seamOf(container)` gives. It works on a container of the bundle, or of another copy, too. */
export interface Seam {
  /** What the first `dispose()` gave. `state` stays `'active'` while services stop and drain. */
  readonly disposal: Promise<void> | undefined;
  /** Whether a build or a start is in flight. */
  readonly busy: boolean;
  /** Provides a code whose value is made once for each container or fork that injects it. A repeat is ignored. */
  provideBound(code: string, bind: (container: Container) => unknown): void;
  /** A fork that works whether or not this container has been used, which a plain one with linked hooks does not. */
  standIn(): Container;
  /** Leaves unfrozen all that this container and its forks build. */
  disableFreezing(): void;
  /** Loads and checks a code as `load` does, and fails the container as `load` does. */
  plan(code: string): Promise<Planned>;
  /** The eager dependencies in declaration order; for a collection, its members. No hook runs again. */
  dependenciesOf(planned: Planned): Planned[];
  /** Builds the singletons that name a `start` at or under it, through eager, `inScope:` and `construct:` edges. */
  buildStartable(planned: Planned): Promise<void>;
  /** Loads all that the requests so far lead to, lazily too, and gives the edges. It builds and fails nothing. */
  explore(): Promise<Edge[]>;
  /** What an edge leads to, once its module is loaded. */
  nodeAt(edge: Edge): Node | undefined;
  /** Gets the value from `scope`, or from the container. It gives a promise only when user code did. */
  obtain(planned: Planned, scope?: Scope): Delivery | Promise<Delivery>;
  /** As `createScope`, for a scope in which a failure rejects alone, as under `enableRecovery()`. */
  openScope(values: Readonly<Record<string, unknown>>, name: string): Scope;
  /** Disposes a scope with no turn's delay, for a caller with no build on its stack. No promise means that it is done. */
  close(scope: Scope): Promise<void> | undefined;
  /** Makes disposal wait for a workload. Returns the function that removes it. */
  addWorkload(workload: Workload): () => void;
}
