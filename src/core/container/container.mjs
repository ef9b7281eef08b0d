// The public container. It only checks arguments and locks the configuration, and runtime/ does the work.
import { ASYNC_DISPOSE, ignore, isRecord } from '../base/values.mjs';
import { exists } from '../plan/existence.mjs';
import { overruledSettings } from '../plan/overruled.mjs';
import { construct } from '../runtime/construction.mjs';
import { dispose } from '../runtime/disposal.mjs';
import { get, getSync, load } from '../runtime/requests.mjs';
import { Runtime } from '../runtime/runtime.mjs';
import { start } from '../runtime/start.mjs';
import { copyConfig } from './config.mjs';
import { Configurable } from './configurable.mjs';
import { demand } from '../base/errors.mjs';
import { Emitter } from '../base/events.mjs';
import { inspectNodes } from './inspection.mjs';
import { Scope } from './scope.mjs';
import { SEAM } from './seam-key.mjs';
import { createSeam } from './seam.mjs';

/** @import * as Public from '../../../types.js' */
/** @import { Request } from '../runtime/runtime.mjs' */
/** @import { Seam } from './types.js' */
/** @import { Config } from '../base/types.js' */

/**
 * The container, for any host. Each entry subclasses it with its own.
 * @implements {Public.Container}
 */
export class BaseContainer extends Configurable {
  #events = new Emitter();
  /** @type {Map<string, Request>} The runtime's, so that a built singleton is one look-up away. */
  #requests = new Map();
  /** @type {Runtime | undefined} */
  #runtime;
  /** @type {Seam | undefined} */
  #seam;
  #config;

  /** @param {Config} config */
  constructor(config) {
    super(config);
    this.#config = config;
  }

  get state() {
    return this.#runtime?.root.state ?? 'initial';
  }

  /** Locks the configuration, and gives the scope that has no parent. */
  #activate() {
    if (!this.#runtime) {
      this.#config.locked = true;
      if (this.#config.logging) this.#events.logAll();
      for (const { code, message } of overruledSettings(this.#config)) this.#events.warn(code, message, message);
      this.#runtime = new Runtime(this.#config, this.#events, {
        container: this,
        scopeFor: (state) => new Scope(state),
      });
      this.#requests = this.#runtime.requests;
    }
    return this.#runtime.root;
  }

  /** @type {(code: any) => Promise<any>} */
  get(code) {
    return this.#requests.get(code)?.promise ?? get(this.#activate(), code);
  }

  /** @type {(code: any) => any} */
  getSync(code) {
    return this.#requests.get(code)?.value ?? getSync(this.#activate(), code);
  }

  /** @param {string[]} codes */
  async load(...codes) {
    await load(this.#activate(), codes);
  }

  /**
   * Asking does not lock the configuration, so a plugin can decide by the answer.
   * @param {string} code
   * @returns {Promise<boolean>}
   */
  async has(code) {
    if (this.#runtime) {
      await load(this.#runtime.root, []);
      return exists(this.#runtime.config, this.#events, code, this.#runtime.linker.loader);
    }
    if (!this.#config.setUp) return exists(this.#config, this.#events, code);
    const trial = this.#standIn();
    const answer = trial.load().then(() => trial.has(code));
    return answer.finally(() => trial.dispose().catch(ignore));
  }

  /** @type {(code: any, overrides?: Readonly<Record<string, unknown>>) => Promise<any>} */
  async construct(code, overrides = {}) {
    demand(isRecord(overrides), 'construct() takes {name: value}');
    return construct(this.#activate(), code, overrides);
  }

  /** @type {Public.Container['fork']} */
  fork(options) {
    /** @type {BaseContainer} */
    const fork = new /** @type {any} */ (this.constructor)();
    const { borrowed } = Object.assign(fork.#config, copyConfig(this.#config), { locked: false, setUp: undefined });
    if (!options?.shareSingletons) borrowed.clear();
    else {
      // The fork borrows the singletons built so far, which stay this container's to dispose.
      for (const [key, { done, link, value }] of this.#runtime?.root.instances ?? [])
        if (done && link.recipe.factory) borrowed.set(key, value);
    }
    return fork;
  }

  /** A fork that works whether or not this container has been used. It links the hooks itself if nobody has yet. */
  #standIn() {
    const fork = /** @type {BaseContainer} */ (this.fork());
    if (!this.#runtime?.ready) fork.#config.setUp = this.#config.setUp;
    return fork;
  }

  /** @type {Public.Container['createScope']} */
  createScope(values, options) {
    return new Scope(this.#activate().open(values, options?.name));
  }

  start() {
    return start(this.#activate());
  }

  dispose() {
    return dispose(this.#activate());
  }

  [ASYNC_DISPOSE]() {
    return this.dispose();
  }

  /** @type {Public.Container['on']} */
  on(event, listener) {
    return this.#events.on(event, listener);
  }

  /** @returns {Public.Inspection} */
  inspect() {
    const nodes = this.#runtime ? inspectNodes(this.#runtime) : [];
    return { state: this.state, nodes, warnings: [...this.#events.warnings.values()] };
  }

  get [SEAM]() {
    return (this.#seam ??= createSeam(
      this.#config,
      () => this.#activate(),
      () => this.#standIn(),
    ));
  }
}
