import { format } from '../codes/format.mjs';
import { LinkError, demand } from '../base/errors.mjs';
import { suggest } from '../base/suggestions.mjs';
import { isRecord } from '../base/values.mjs';
import { faultOf } from './instance.mjs';
import { Work } from './work.mjs';

/** @import { State } from '../../../types.js' */
/** @import { Workload } from './types.js' */
/** @import { Instance } from './instance.mjs' */
/** @import { Runtime } from './runtime.mjs' */

/** These tell the caller what to do next, or repeat an earlier failure. Nothing is broken by them. */
const ADVISORY = ['E_NOT_LOADED', 'E_ASYNC', 'E_FAILED', 'E_DISPOSED'];
/** @type {Map<string, Instance>} Shared by the disposed scopes, which build nothing. */
const NO_INSTANCES = new Map();
const NO_VALUES = {};

/**
 * One scope in the tree of scopes: what it holds, and whether it still serves. The container is the one without a
 * parent. requests.mjs fills it, start.mjs starts it, and disposal.mjs empties it.
 */
export class ScopeState {
  /** @type {State} */
  state = 'active';
  /** @type {ScopeState} */
  root = this;
  /** @type {Map<string, Instance>} The shared instances, by key. */
  instances = new Map();
  /** @type {Instance[]} What it stops and disposes, in the order of their builds. */
  owned = [];
  /** That order may need correcting. */
  reordered = false;
  /** Something in `owned` has a `stop`. */
  stoppable = false;
  /** @type {Work | undefined} Builds, starts and discards in flight. */
  work;
  /** @type {Work | undefined} `inScope:` calls in flight, its descendants' too. */
  jobs;
  /** @type {Set<Workload> | undefined} */
  workloads;
  /** @type {Promise<void> | undefined} Set from the first call of `dispose`. */
  disposal;
  /** @type {ScopeState | undefined} Open children are a linked list: a Set that keeps emptying is rehashed each time. */
  youngest;
  /** @type {ScopeState | undefined} */
  older;
  /** @type {ScopeState | undefined} */
  #younger;
  /** @type {Record<string, unknown>} Those that it inherits too. */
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
    /** A failure rejects its own request, and leaves the scope serving. */
    this.recovers = Boolean(runtime.config.recovery);
  }

  get #label() {
    return this.parent ? (this.name ? `Scope '${this.name}'` : 'Scope') : 'Container';
  }

  guard() {
    if (this.state !== 'active' || this.root.state !== 'active') throw this.refusal();
  }

  /** Why it does not serve. */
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
    if (this.state !== 'active' || ADVISORY.includes(error?.code) || error === this.#failure) return error;
    this.#failure = error;
    if (!recovers) this.#end('failed');
    this.runtime.events.emit('fail', { code: error?.chain?.[0], error });
    return error;
  }

  /** @param {State} state */
  #end(state) {
    if (this.state === 'active' && state === 'disposed') this.#failure = undefined;
    this.state = state;
    if (!this.parent) this.runtime.requests.clear();
  }

  /** Ceases to serve for good, and so does every scope inside it. */
  close() {
    if (this.state === 'disposed') return;
    this.#end('disposed');
    for (const queue = this.youngest ? [this] : []; queue.length;) {
      for (let child = /** @type {ScopeState} */ (queue.pop()).youngest; child; child = child.older) {
        child.#end('disposed');
        queue.push(/** @type {this} */ (child));
      }
    }
  }

  /**
   * Makes disposal wait for some work.
   * @param {Promise<unknown>} promise
   */
  track(promise) {
    (this.work ??= new Work()).add(promise);
  }

  /**
   * @param {Readonly<Record<string, unknown>>} [values]
   * @param {string} [name]
   */
  open(values = NO_VALUES, name) {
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
    if ((child.older = this.youngest)) child.older.#younger = child;
    return (this.youngest = child);
  }

  /**
   * @param {string} code One provided as `{fromScope: true}`.
   * @param {Instance} instance
   */
  valueFor(code, instance) {
    if (Object.hasOwn(this.#values, code)) return this.#values[code];
    const { edge, recipe } = instance.link;
    if (!edge.optional) throw faultOf(instance, 'E_NO_VALUE', `${this.#label} was given no value for '${code}'`);
    // Not kept, so that a holder which does need the value still fails.
    this.instances.delete(recipe.key);
  }

  allValues() {
    return Object.values(this.#values);
  }

  /** Lets go of all that it held, and leaves its parent. */
  forget() {
    this.instances = NO_INSTANCES;
    this.#values = NO_VALUES;
    if (this.older) this.older.#younger = this.#younger;
    if (this.#younger) this.#younger.older = this.older;
    else if (this.parent) this.parent.youngest = this.older;
    this.older = this.#younger = undefined;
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
