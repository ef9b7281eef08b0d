import { deliver } from './build/instance.mjs';
import { ASYNC_DISPOSE } from './build/lifecycle.mjs';
import { copyConfig } from './config.mjs';
import { Configurable } from './configurable.mjs';
import { demand } from '../container/errors.mjs';
import { Emitter } from './events.mjs';
import { Linker } from './linker.mjs';
import { Scope } from './scope.mjs';
import { ScopeState } from './scope-state.mjs';
import { isRecord } from '../modules/values.mjs';

/** @import * as Public from '../../types.js' */
/** @import { Config, Request } from './internal.js' */

/**
 * The container, for any host. Each entry subclasses it with its own.
 */
export class BaseContainer extends Configurable {
  #events = new Emitter();
  /** @type {Map<string, Request>} */
  #requests = new Map();
  /** @type {ScopeState | undefined} */
  #root;
  #config;

  /** @param {Config} config */
  constructor(config) {
    super(config);
    this.#config = config;
  }

  enableRecovery() {
    return this;
  }

  enableConcurrency() {
    return this;
  }

  get state() {
    return this.#root?.state ?? 'initial';
  }

  #activate() {
    if (!this.#root) {
      this.#config.locked = true;
      if (this.#config.logging) this.#events.logAll();
      this.#root = new ScopeState(new Linker(this.#config, this.#events));
      this.#requests = this.#root.linker.requests;
    }
    return this.#root;
  }

  /** @type {(code: any) => Promise<any>} */
  get(code) {
    return this.#requests.get(code)?.promise ?? this.#activate().get(code);
  }

  /** @type {(code: any) => any} */
  getSync(code) {
    return this.#requests.get(code)?.value ?? this.#activate().getSync(code);
  }

  /** @param {string[]} codes */
  async load(...codes) {
    const root = this.#activate();
    root.guard();
    await root.linker
      .prepareAll(codes.map((code) => root.linker.requestFor(code)))
      .catch((error) => Promise.reject(root.fail(error)));
  }

  /** @param {string} code */
  async has(code) {
    this.#root?.guard();
    // Asking does not lock the configuration, so a plugin can decide by the answer.
    return (this.#root?.linker ?? new Linker(this.#config, this.#events)).has(code);
  }

  /** @type {(code: any, overrides?: Readonly<Record<string, unknown>>) => Promise<any>} */
  async construct(code, overrides = {}) {
    demand(isRecord(overrides), 'construct() takes {name: value}');
    const root = this.#activate();
    root.guard();
    const trail = root.linker.constructionOf(code, overrides);
    await root.linker.prepare(trail);
    return deliver(await root.build(trail, root.site, false));
  }

  /** @type {Public.Container['fork']} */
  fork(options) {
    /** @type {BaseContainer} */
    const fork = new /** @type {any} */ (this.constructor)();
    const config = Object.assign(fork.#config, copyConfig(this.#config), { locked: false });
    if (!options?.shareSingletons) config.borrowed.clear();
    else
      for (const [key, { done, node, value }] of this.#root?.instances ?? [])
        if (done && node.factory) config.borrowed.set(key, value);
    return fork;
  }

  /** @type {Public.Container['createScope']} */
  createScope(values, options) {
    return new Scope(this.#activate(), values, options);
  }

  start() {
    return this.#activate().start();
  }

  dispose() {
    return this.#activate().dispose();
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
    return {
      state: this.state,
      nodes: this.#root?.linker.nodes() ?? [],
      warnings: [...this.#events.warnings.values()],
    };
  }
}
