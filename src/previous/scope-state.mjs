import { adopt, obtain } from './build/build.mjs';
import { deliver } from './build/instance.mjs';
import { createLazy } from './build/lazy.mjs';
import { AT_ONCE, RESOLVED, releaseOwned, startOwned } from './build/lifecycle.mjs';
import { faultOf } from './build/steps.mjs';
import { format } from '../codes/format.mjs';
import { LinkError, demand } from '../container/errors.mjs';
import { suggest } from '../container/suggestions.mjs';
import { SINGLETON, needsScope } from './plan/node.mjs';
import { plan, refuseScoped } from './plan/plan.mjs';
import { ignore, isRecord } from '../modules/values.mjs';

/** @import { State } from '../../types.js' */
/** @import { Instance } from './build/instance.mjs' */
/** @import { Edge, LazyLink, Site, Trail } from './internal.js' */
/** @import { Linker } from './linker.mjs' */

/** These tell the caller what to do next, or repeat an earlier failure. Nothing is broken by them. */
const ADVISORY = /NOT_LOADED|ASYNC|FAILED|DISPOSED/;
/** @type {Map<string, Instance>} Shared by the disposed scopes, which build nothing. */
const NO_INSTANCES = new Map();
const NO_VALUES = {};

/** What a scope holds and whether it still serves. The container is the scope without a parent. */
export class ScopeState {
  /** @type {State} */
  state = 'active';
  /** @type {Map<string, Instance>} The shared instances, by node key. */
  instances = new Map();
  /** @type {Instance[]} What it disposes, oldest first. */
  owned = [];
  /** @type {unknown[] | undefined} Scoped values that a factory may hand on. Frozen ones need no entry: each object is disposed once anyway. */
  unfrozen;
  /** @type {LazyLink[]} */
  lazyLinks = [];
  /** @type {Set<[Instance, Edge]> | undefined} Open `lazy:` calls that were made while their holder was being built. */
  earlyCalls;
  /** @type {Record<string, unknown>} */
  #values = NO_VALUES;
  /** @type {ScopeState | undefined} Open children are a linked list: a Set that keeps emptying is rehashed each time. */
  #youngest;
  /** @type {ScopeState | undefined} */
  #older;
  /** @type {ScopeState | undefined} */
  #younger;
  /** @type {Set<Promise<unknown>> | undefined} */
  #inFlight;
  /** @type {LinkError | undefined} */
  #failure;
  /** @type {Promise<void> | undefined} */
  #closing;
  /** @type {Promise<unknown> | undefined} */
  #starting;
  /** @type {ScopeState} */
  root = this;
  #parent;
  #name;

  /**
   * @param {Linker} linker
   * @param {ScopeState} [parent]
   * @param {string} [name]
   */
  constructor(linker, parent, name) {
    this.linker = linker;
    this.#parent = parent;
    this.#name = name;
    if (parent) this.root = parent.root;
    /** @type {Site} The container does not retain a `$$` that it is asked for. */
    this.site = { scope: this, owned: parent && this.owned, keeper: undefined };
  }

  get #label() {
    return this.#parent ? (this.#name ? `Scope '${this.#name}'` : 'Scope') : 'Container';
  }

  guard() {
    if (this.state === 'active' && this.root.state === 'active') return;
    const stopped = this.state === 'active' ? this.root : this;
    const failed = stopped.state === 'failed';
    throw new LinkError(
      failed ? 'E_FAILED' : 'E_DISPOSED',
      `${stopped.#label} is ${failed ? 'in a failed state' : 'disposed'}`,
      { cause: stopped.#failure },
    );
  }

  /**
   * Stops serving, and gives the error back to be thrown.
   * @param {any} error
   */
  fail(error) {
    if (this.state === 'active' && !ADVISORY.test(error.code)) {
      this.#stop('failed');
      this.#failure = error;
      this.linker.events.emit('fail', { code: error.chain?.[0], error });
    }
    return error;
  }

  /** @param {State} state */
  #stop(state) {
    this.state = state;
    if (!this.#parent) this.linker.requests.clear();
  }

  /**
   * @param {Trail} trail A planned one.
   * @param {Site} site
   */
  #obtain(trail, site) {
    this.guard();
    if (!this.#parent && needsScope(trail.edge.node)) refuseScoped(trail, 'The container');
    const instance = obtain(trail.edge, site);
    if (instance.pending) this.#track(instance.pending);
    return instance;
  }

  /**
   * Makes disposal wait for some work.
   * @param {Promise<unknown>} work
   */
  #track(work) {
    /** @type {Promise<unknown>} */
    const settled = work.catch(ignore).then(() => this.#inFlight?.delete(settled));
    (this.#inFlight ??= new Set()).add(settled);
  }

  /**
   * @param {Trail} trail A planned one.
   * @param {Site} site
   * @param {boolean} fatal Whether a failure is this scope's too.
   */
  async build(trail, site, fatal) {
    try {
      const instance = this.#obtain(trail, site);
      if (instance.pending) await instance.pending;
      adopt(site, instance);
      return instance;
    } catch (error) {
      throw fatal ? this.fail(error) : error;
    }
  }

  /** @param {string} code */
  async get(code) {
    this.guard();
    const request = this.linker.requestFor(code);
    // Always at least one turn, so that a constructor which calls get() never meets a half-built graph.
    await (request.edge.node.planned ||
      this.linker.prepare(request).catch((error) => Promise.reject(this.fail(error))));
    const value = deliver(await this.build(request, this.site, true));
    if (request.edge.node.lifetime === SINGLETON) request.promise ??= Promise.resolve(value);
    return value;
  }

  /** @param {string} code */
  getSync(code) {
    this.guard();
    const request = this.linker.requestFor(code);
    try {
      if (!request.edge.node.planned) plan(this.linker.graph, request, false);
      const instance = this.#obtain(request, this.site);
      if (instance.pending) {
        // The build goes on, for a later get() to share. Nobody will get a `$$`, so it is disposed here.
        const orphans = instance.owned === instance.scope.owned ? [] : instance.owned;
        this.#track(
          instance.pending.then(
            () => this.discard(orphans),
            (error) => this.fail(error),
          ),
        );
        throw new LinkError('E_ASYNC', `'${code}' is built asynchronously`, {
          chain: [code],
          hint: `Await get('${code}')`,
        });
      }
      if (instance.node.lifetime === SINGLETON) request.value = instance.value;
      return instance.value;
    } catch (error) {
      throw this.fail(error);
    }
  }

  /**
   * Disposes what was built for a caller who will never get it.
   * @param {Instance[]} orphans
   */
  discard(orphans) {
    this.#track(Promise.resolve(releaseOwned(this, [], orphans)));
  }

  /**
   * @param {Edge} edge
   * @param {Instance} instance
   */
  defer(edge, instance) {
    return createLazy(edge, instance);
  }

  /**
   * @param {string} code One provided as `{fromScope: true}`.
   * @param {Instance} instance
   */
  valueFor(code, instance) {
    for (let scope = /** @type {ScopeState | undefined} */ (this); scope; scope = scope.#parent) {
      if (Object.hasOwn(scope.#values, code)) return scope.#values[code];
    }
    if (!instance.edge.optional)
      throw faultOf(instance, 'E_NO_VALUE', `${this.#label} was given no value for '${code}'`);
    // Not kept, so that a holder which does need the value still fails.
    this.instances.delete(instance.node.key);
  }

  /**
   * @param {Readonly<Record<string, unknown>>} values
   * @param {string} [name]
   */
  open(values, name) {
    this.guard();
    demand(isRecord(values), 'createScope() takes {code: value}');
    const { providers, parser } = this.linker.config;
    const child = new ScopeState(this.linker, this, name);
    child.#values = {};
    for (const written of Object.keys(values)) {
      const code = providers.has(written) ? written : format(parser.parse(written));
      if (!providers.get(code)?.fromScope) {
        throw new LinkError('E_CONFIG', `'${code}' is not provided as {fromScope: true}`, {
          hint: suggest(
            code,
            [...providers.keys()].filter((other) => other !== code),
          ),
        });
      }
      child.#values[code] = values[written];
    }
    if ((child.#older = this.#youngest)) child.#older.#younger = child;
    this.#youngest = child;
    return child;
  }

  async start() {
    this.guard();
    const starting = Promise.resolve(this.#starting).then(() => startOwned(this));
    this.#track((this.#starting = starting));
    try {
      await starting;
    } catch (error) {
      this.fail(error);
      // Disposers' failures go out as events; the caller needs the first cause.
      if (this.state === 'failed') await this.dispose().catch(ignore);
      throw error;
    }
  }

  /**
   * Only the first caller hears of failures; the others just wait.
   * @param {unknown} [when]
   */
  dispose(when) {
    if (this.#closing) return this.#closing.catch(ignore);
    this.#stop('disposed');
    // Set before any disposer runs, since one may call this again.
    this.#closing = RESOLVED;
    // The turn lets a build that is on the stack right now finish, or join those in flight.
    return (this.#closing =
      when === AT_ONCE ? (this.#release([]) ?? RESOLVED) : RESOLVED.then(() => this.#release([])));
  }

  /**
   * @param {LinkError[]} errors
   * @returns {Promise<void> | void}
   */
  #release(errors) {
    const earlier = this.#inFlight?.size
      ? Promise.all(this.#inFlight)
      : this.#youngest?.dispose().catch((failure) => errors.push(...failure.errors));
    if (earlier) return earlier.then(() => this.#release(errors));
    return releaseOwned(this, errors)?.then(() => this.#forget(errors)) ?? this.#forget(errors);
  }

  /** @param {LinkError[]} errors */
  #forget(errors) {
    // Without lazy links `owned` is empty by now. Emptying in place costs a call into the engine.
    if (this.lazyLinks.length) this.owned.length = this.lazyLinks.length = 0;
    this.instances = NO_INSTANCES;
    this.#values = NO_VALUES;
    if (this.#older) this.#older.#younger = this.#younger;
    if (this.#younger) this.#younger.#older = this.#older;
    else if (this.#parent) this.#parent.#youngest = this.#older;
    this.unfrozen = this.#older = this.#younger = undefined;
    if (errors.length) throw new AggregateError(errors, errors.map(({ message }) => message).join('\n'));
  }
}
