// One scope in the tree of scopes: what it holds, and whether it still serves. The container is the one without a parent.
import { format } from '../codes/format.mjs';
import { LinkError, demand } from '../base/errors.mjs';
import { suggest } from '../base/suggestions.mjs';
import { isRecord } from '../base/values.mjs';
import { faultOf } from './instance.mjs';
import { join, leave, leaveIfIdle } from './open-scopes.mjs';
import { Work } from './work.mjs';

/** @import { State } from '../../../types.js' */
/** @import { Workload } from './types.js' */
/** @import { Instance } from './instance.mjs' */
/** @import { Runtime } from './runtime.mjs' */

/** These errors tell the caller what to do next, or repeat an earlier failure, so they fail no scope. */
const ADVISORY = ['E_NOT_LOADED', 'E_ASYNC', 'E_FAILED', 'E_DISPOSED'];
/** @type {Map<string, Instance>} Shared by the disposed scopes, which build nothing. */
const NO_INSTANCES = new Map();
const NO_VALUES = {};

/** requests.mjs fills it, start.mjs starts it, and disposal.mjs empties it. */
export class ScopeState {
  /** @type {ScopeState} */
  root = this;
  /** @type {Map<string, Instance>} The shared instances, by key. */
  instances = new Map();
  /** @type {Instance[]} What it stops and disposes, in the order of their builds. */
  owned = [];
  /** A deferred link or a value that is handed on may have made that order wrong, so order.mjs must work it out. */
  reordered = false;
  /** Something in `owned` has a `stop`. */
  stoppable = false;
  /** @type {Work | undefined} Builds, starts and discards in flight. */
  work;
  /** @type {Work | undefined} The `inScope:` calls in flight, here and in the scopes inside. */
  jobs;
  /** @type {Set<Workload> | undefined} */
  workloads;
  /** @type {Promise<void> | undefined} Set from the first call of `dispose`. */
  disposal;
  /** @type {ScopeState | undefined} The last child in its list. open-scopes.mjs keeps this and the next five. */
  youngest;
  /** @type {ScopeState | undefined} */
  older;
  /** @type {ScopeState | undefined} */
  younger;
  isListed = false;
  /** Something in `owned` has a `stop` or a disposer. */
  isHolding = false;
  /** The container opened it for a job or a request, and will dispose it. */
  isManaged = false;
  #hasChildren = false;
  /** @type {State} */
  #state = 'active';
  /** The runtime's `closings` when it last looked at the scopes around it. */
  #closings = 0;
  /** @type {Record<string, unknown>} Its own values, and those that it inherits. */
  #values = NO_VALUES;
  /** @type {unknown} */
  #failure;

  /**
   * @param {Runtime} runtime
   * @param {ScopeState} [parent]
   * @param {string} [name]
   */
  constructor(runtime, parent, name) {
    this.runtime = runtime;
    this.parent = parent;
    this.name = name;
    if (parent) this.root = parent.root;
    this.#closings = runtime.closings;
    /** A failure rejects its own request, and leaves the scope serving. */
    this.recovers = Boolean(runtime.config.recovery);
  }

  /** A closing scope cannot tell the children that it does not list, so they look for themselves. */
  get state() {
    if (this.#closings !== this.runtime.closings) {
      this.#closings = this.runtime.closings;
      let outer = this.parent;
      while (outer && outer.#state !== 'disposed') outer = outer.parent;
      if (outer) this.#end('disposed');
    }
    return this.#state;
  }

  get isForgotten() {
    return this.instances === NO_INSTANCES;
  }

  get #label() {
    return this.parent ? (this.name ? `Scope '${this.name}'` : 'Scope') : 'Container';
  }

  /** Throws unless it still serves. */
  guard() {
    if (this.state !== 'active' || this.root.#state !== 'active') throw this.refusal();
  }

  /** The error that says why it does not serve. */
  refusal() {
    const scope = this.state === 'active' ? this.root : this;
    const failed = scope.state === 'failed';
    const summary = `${scope.#label} is ${failed ? 'in a failed state' : 'disposed'}`;
    return new LinkError(failed ? 'E_FAILED' : 'E_DISPOSED', summary, { cause: scope.#failure });
  }

  /**
   * Ceases to serve, unless it recovers, and gives the error back to be thrown.
   * @param {any} error
   * @param {boolean} [recovers]
   */
  fail(error, recovers = this.recovers) {
    if (this.state !== 'active' || ADVISORY.includes(error?.code)) return error;
    if (!recovers) this.#end('failed');
    if (error === this.#failure) return error;
    this.#failure = error;
    this.runtime.events.emit('fail', { code: error?.chain?.[0], error });
    return error;
  }

  /** @param {State} state */
  #end(state) {
    if (this.#state === 'active' && state === 'disposed') this.#failure = undefined;
    this.#state = state;
    if (!this.parent) this.runtime.requests.clear();
  }

  /** Ceases to serve for good, and so does every scope inside it. */
  close() {
    if (this.state === 'disposed') return;
    this.#end('disposed');
    if (this.#hasChildren) this.runtime.closings++;
  }

  /**
   * Makes disposal wait for some work.
   * @param {Promise<unknown>} promise
   */
  track(promise) {
    const settled = (this.work ??= new Work()).add(promise);
    if (this.isHolding || !this.parent) return;
    join(this);
    settled.then(() => leaveIfIdle(this));
  }

  /**
   * Opens a scope inside this one.
   * @param {Readonly<Record<string, unknown>>} [values]
   * @param {string} [name]
   * @param {boolean} [isManaged]
   */
  open(values = NO_VALUES, name, isManaged = false) {
    this.guard();
    demand(isRecord(values), 'createScope() takes {code: value}');
    const { providers, parser } = this.runtime.config;
    const child = new ScopeState(this.runtime, this, name);
    child.#values = this.parent ? { ...this.#values } : {};
    for (const written of Object.keys(values)) {
      const code = providers.has(written) ? written : format(parser.parse(written));
      if (!providers.get(code)?.fromScope) throw notFromScope(code, [...providers.keys()]);
      child.#values[code] = values[written];
    }
    child.isManaged = isManaged;
    this.#hasChildren = true;
    if (this.runtime.relink) join(child);
    return child;
  }

  /**
   * @param {string} code One provided as `{fromScope: true}`.
   * @param {Instance} instance
   */
  valueFor(code, instance) {
    if (Object.hasOwn(this.#values, code)) return this.#values[code];
    const { edge, recipe } = instance.link;
    if (!edge.optional) throw faultOf(instance, 'E_NO_VALUE', `${this.#label} was given no value for '${code}'`);
    // The absence is not kept, so that a holder which does need the value still fails.
    this.instances.delete(recipe.key);
  }

  allValues() {
    return Object.values(this.#values);
  }

  /** Lets go of all that it held, and leaves its parent. */
  forget() {
    this.instances = NO_INSTANCES;
    this.#values = NO_VALUES;
    leave(this);
  }
}

/**
 * @param {string} code
 * @param {string[]} provided
 */
function notFromScope(code, provided) {
  const others = provided.filter((other) => other !== code);
  return new LinkError('E_CONFIG', `'${code}' is not provided as {fromScope: true}`, { hint: suggest(code, others) });
}
