// The parts of a code that are not public.
import type { DepId } from '../../../types.js';

/**
 * An eager edge injects its target's value. The others inject a way to get it: `lazy:` and `~` (a resolver) load
 * nothing before the call, while `inScope:` and `construct:` are loaded and checked with their holder.
 */
export type EdgeKind = 'eager' | 'lazy' | 'resolver' | 'inScope' | 'construct';

/** What follows `all:` when it has a star, such as `App_Handler_*$`. */
export interface Pattern {
  /** The part that is matched against module names: `App_Handler_*`. */
  readonly modules: string;
  /** The export, marker and wrappers that each member's code ends with: `$`. */
  readonly suffix: string;
  /** `modules`, split at its underscores. The last is never `**`. */
  readonly segments: readonly string[];
  /** What the members' ids have in common. Its `moduleName` is `modules`. */
  readonly id: DepId;
}
