// The graph. All of it is frozen once made; what changes at run time lives in runtime/.
import type { Container, DepId, DepList, Wrapper } from '../../../types.js';
import type { LinkError } from '../base/errors.mjs';
import type { Lifecycle } from '../base/types.js';
import type { EdgeKind, Pattern } from '../codes/types.js';
import type { ModuleRecord } from '../modules/types.js';

/**
 * Who keeps a value, and disposes it: the container (`$` and as-is values), each scope its own, what it was built
 * for (`$$`), or nobody (`$$$`).
 */
export type Lifetime = 'singleton' | 'scoped' | 'transient' | 'unowned';

/** One identity. It is known from a code alone, before its module is loaded. */
export interface Target {
  /** A collection and a malformed code have a made-up one, whose `moduleName` is their text. */
  readonly id: DepId;
  /** The canonical spelling. */
  readonly code: string;
  /** Unique in the graph. Unlike `code`, it tells apart the versions of one package. */
  readonly key: string;
  /** The module to load. A mock, a provider and a collection have none. */
  readonly record?: ModuleRecord;
  /** It is built for a caller who will own it, whatever its marker says. */
  readonly forCaller?: boolean;
  /** For a collection by name: the codes of its members, in order. */
  readonly contributed?: readonly string[];
  /** For a collection by pattern. */
  readonly pattern?: Pattern;
  /** The module that the pattern leaves out, because it is the holder. */
  readonly excluded?: string;
}

/** One mention of a target: an entry of `__deps__`, a contribution, or a code given to `get`. */
export interface Edge {
  readonly kind: EdgeKind;
  /** The key or the index in `__deps__`; empty for a request. */
  readonly name: string;
  /** As it was written, with its prefixes. */
  readonly code: string;
  /** After aliases and hooks. Its `origin` is this mention's, while the target's id has that of the first mention. */
  readonly id: DepId;
  readonly optional: boolean;
  readonly target: Target;
  /** The edge by which its holder was first reached. */
  readonly from: Edge | undefined;
}

/** What a target gives, and from what. */
interface NodeBase extends Target {
  readonly lifetime: Lifetime;
  /** In declaration order. */
  readonly edges: readonly Edge[];
  readonly wrappers: readonly (readonly [string, Wrapper])[];
}

/** Built by a class or a function, which a module exports or `provide` was given. */
export interface FactoryNode extends NodeBase {
  readonly kind: 'factory';
  readonly factory: Function;
  readonly lifecycle: Lifecycle;
  /** The very object or array in which its dependencies were declared. */
  readonly deps: DepList;
  /** `deps` is an array. The factory then takes one argument for each entry, and the edges are named by index. */
  readonly positional: boolean;
  /** Whether what it builds may be frozen. It may not if it comes from a package, or from a mock that is left unfrozen. */
  readonly ours: boolean;
}

/** Given as it is: a module's export or namespace, or a provided value, a mock, or a singleton that a fork borrows. */
export interface ValueNode extends NodeBase {
  readonly kind: 'export' | 'value';
  readonly value: unknown;
}

/** Provided as `{fromScope: true}`, under the code `provided`. */
export interface ScopeValueNode extends NodeBase {
  readonly kind: 'scopeValue';
  readonly provided: string;
}

/** Provided by an adapter, and made for the container or fork that injects it. */
export interface BoundNode extends NodeBase {
  readonly kind: 'bound';
  readonly bind: (container: Container) => unknown;
}

/** `all:`. Its edges are its members. */
export interface CollectionNode extends NodeBase {
  readonly kind: 'collection';
}

/** What an `optional:` edge leads to when its module does not exist. Its code starts with `optional:`. */
export interface AbsentNode extends NodeBase {
  readonly kind: 'absent';
}

/** It has no edges. */
export interface BrokenNode extends NodeBase {
  readonly kind: 'broken';
  readonly fault: LinkError;
}

export type Node = FactoryNode | ValueNode | ScopeValueNode | BoundNode | CollectionNode | AbsentNode | BrokenNode;

/** Is told of a fault, with the edges from the request down to it. If it does not throw, it is told of every fault. */
export type Report = (fault: LinkError, path: readonly Edge[]) => void;
