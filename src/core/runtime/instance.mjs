// The record of one build: what it gave, whom it was for, and what has happened to it since.
import { LinkError, reachedBy } from '../base/errors.mjs';
import { pathTo } from '../plan/nodes.mjs';
import { frozenWriteHint } from './frozen-writes.mjs';

/** @import { ErrorCode } from '../../../types.js' */
/** @import { Call } from './ownership.mjs' */
/** @import { Link } from './recipe.mjs' */
/** @import { ScopeState } from './scope-state.mjs' */

// What has happened to an instance, as bits of its `flags`. One is made per object, so it is kept small.

/** Its own code has been called. Until it is `DONE`, whatever needs it waits for that code. */
export const RUNNING = 1;
/** Its value is ready for dependants. */
export const DONE = 2;
/** It stands in its scope's list, to be stopped and disposed. */
export const LISTED = 4;
export const STARTED = 8;
export const STOPPED = 16;
/** Its turn at disposal has come, whether or not it had a disposer. */
export const RELEASED = 32;
/** Somebody else holds its value too, so that is not frozen. */
export const SHARED = 64;
/** Its factory only handed the value on, so no `Symbol.dispose` is called for it. */
export const HANDED_ON = 128;
/** The search for another holder of its value reached its limit. */
export const CUT_SHORT = 256;
/** The owner of what it hands on calls the very method that it names as `dispose`. */
export const OWNER_DISPOSES = 512;

/** One build of a node. It knows what it was built for, so overlapping requests share no stack. */
export class Instance {
  /**
   * @param {Link} link
   * @param {Instance | undefined} holder What it is built for. A shared instance forgets that once it is done.
   * @param {ScopeState} scope
   * @param {Instance[]} parts Where it is listed for disposal. That is the scope's list, unless the caller will own
   * it. Then it is a list that is needed only if the build fails.
   */
  constructor(link, holder, scope, parts) {
    this.link = link;
    this.holder = holder;
    this.scope = scope;
    this.parts = parts;
    this.flags = 0;
    /** @type {any} What the factory gave. Lifecycle methods are called on this, never on a wrapper. */
    this.raw = undefined;
    /** @type {any} What dependants get. */
    this.value = undefined;
    /** @type {Promise<void> | undefined} Set while user code is awaited. It has no value, which may be thenable. */
    this.pending = undefined;
    /** @type {Call | undefined} Set while its factory runs, if the result will have to be looked for. */
    this.call = undefined;
  }

  get done() {
    return (this.flags & DONE) !== 0;
  }
}

/**
 * Whether it is what a request or a deferred call asked for, and not an eager dependency of that.
 * @param {Instance} instance
 */
export const isRequested = ({ holder, link }) => !holder || link.edge.kind !== 'eager';

/**
 * The edges from the request down to an instance.
 * @param {Instance} instance
 */
export function pathOf(instance) {
  const below = [];
  for (; !isRequested(instance); instance = /** @type {Instance} */ (instance.holder)) below.push(instance.link.edge);
  return [...pathTo(instance.link.edge), ...below.reverse()];
}

/**
 * @param {Instance} instance
 * @param {ErrorCode} code
 * @param {string} summary
 * @param {unknown} [cause]
 */
export function faultOf(instance, code, summary, cause) {
  const details = { url: instance.link.node.record?.url, hint: frozenWriteHint(instance, cause), cause };
  return reachedBy(new LinkError(code, summary, details), pathOf(instance));
}

/**
 * @param {Instance} instance
 * @param {unknown} cause
 */
export const cannotBuild = (instance, cause) =>
  faultOf(instance, 'E_BUILD', `Cannot build '${instance.link.node.code}'`, cause);
