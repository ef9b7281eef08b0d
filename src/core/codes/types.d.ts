/**
 * An eager edge injects its target's value. The others inject a way to get it: `lazy:` and `~` (a resolver) load
 * nothing before the call, while `inScope:` and `construct:` are loaded and checked with their holder.
 */
export type EdgeKind = 'eager' | 'lazy' | 'resolver' | 'inScope' | 'construct';
