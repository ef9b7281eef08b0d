// A project as the analysis has read and linked it. The types of the layers below pass through here.
import type { Config, Edge, LinkError, Node } from '../../../core/seam/types.js';
import type {
  CallSite as WrittenRequest,
  Correction,
  Link,
  ListedModule,
  Place,
  Problem,
  Project,
  Stub,
} from '../base/types.js';
import type { StaticHost } from './static-host.mjs';

export type * from '../base/types.js';

export interface CallSite extends WrittenRequest {
  /** Tells it from every other site, and stays the same when an edit only moves it. */
  key: string;
}

export interface Sources {
  project: Project;
  config: Config;
  host: StaticHost;
  /** The files under the application's own roots. */
  modules: ListedModule[];
}

export interface Analysis extends Sources {
  /** Whether the entries were given, instead of being found among the modules. */
  explicit: boolean;
  /** What the linker was given in place of each module, by URL. */
  stubs: Map<string, Stub>;
  /** Entries that were found, whose marker is therefore a guess. */
  guessed: Set<Node>;
  /** Each node that was reached, with the links that lead to it, the first one first. */
  nodes: Map<Node, Link[]>;
  links: Link[];
  /** Each with the edges from an entry down to it. */
  faults: { fault: LinkError; path: readonly Edge[] }[];
  /** For an edge that leads nowhere, a code that would link in its place. */
  corrections: Map<Edge, Correction>;
  /** Where the source asks for an entry. */
  callSites: Map<Edge, Place>;
  /** For the edge of each controller, the nodes that pass it to an adapter. Its link has no holder. */
  controllers: Map<Edge, Node[]>;
  /** The mocks that `link` would refuse. */
  mockProblems: Problem[];
  nodeOf(edge: Edge): Node;
  /** Whether it is scoped, or is transient and eagerly needs what is. */
  needsScope(node: Node): boolean;
}
