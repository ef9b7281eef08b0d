import { deliver } from './build/instance.mjs';
import { ASYNC_DISPOSE } from './build/lifecycle.mjs';
import { parse } from './code/parse.mjs';
import { addAlias, addProvider, copyConfig } from './config.mjs';
import { LinkError, demand } from './errors.mjs';
import { Emitter } from './events.mjs';
import { Linker } from './linker.mjs';
import { createRoot } from './load/roots.mjs';
import { Scope } from './scope.mjs';
import { ScopeState } from './scope-state.mjs';
import { ignore, isFunction, isPromise, isRecord, isString } from './values.mjs';

/** @import * as Public from '../types.js' */
/** @import { Config, Request } from './internal.js' */

const MANIFEST_VERSION = 1;

/**
 * The container, for any host. Each entry subclasses it with its own.
 * @implements {Public.Container}
 */
export class BaseContainer {
  #events = new Emitter();
  /** @type {Map<string, Request>} */
  #requests = new Map();
  /** @type {ScopeState | undefined} */
  #root;
  #config;

  /** @param {Config} config */
  constructor(config) {
    this.#config = config;
  }

  get state() {
    return this.#root?.state ?? 'initial';
  }

  /**
   * The configuration, while it may still change.
   * @param {string} method
   * @param {unknown} [valid]
   * @param {string} [expected]
   */
  #edit(method, valid = true, expected = 'a function') {
    if (this.#root) throw new LinkError('E_LOCKED', `Configuration is locked: ${method}() came after the container was first used`, { hint: 'Call it earlier, or on a fork()' });
    demand(valid, `${method}() takes ${expected}`);
    return this.#config;
  }

  #activate() {
    if (!this.#root) {
      this.#root = new ScopeState(new Linker(this.#config, this.#events));
      this.#requests = this.#root.linker.requests;
    }
    return this.#root;
  }

  /** @param {Parameters<Public.Container['addNamespaceRoot']>} args */
  addNamespaceRoot(...[prefix, target, ext, options]) {
    const { roots, host } = this.#edit('addNamespaceRoot');
    roots.push(createRoot(host, prefix, target, ext ?? '.js', options?.dialect));
    roots.sort((a, b) => b.prefix.length - a.prefix.length);
    return this;
  }

  /** @param {Public.Preprocess} hook */
  addPreprocess(hook) {
    this.#edit('addPreprocess', isHook(hook)).preprocessors.push(hook);
    return this;
  }

  /** @param {Public.Postprocess} hook */
  addPostprocess(hook) {
    this.#edit('addPostprocess', isHook(hook)).postprocessors.push(hook);
    return this;
  }

  /**
   * @param {string} name
   * @param {Public.Wrapper} wrapper
   */
  addWrapper(name, wrapper) {
    const valid = isString(name) && /^[a-z][a-z\d]*$/i.test(name) && isFunction(wrapper);
    this.#edit('addWrapper', valid, 'a name of letters and digits, and a function').wrappers.set(name, wrapper);
    return this;
  }

  /**
   * @param {string} from
   * @param {string} to
   */
  alias(from, to) {
    addAlias(this.#edit('alias'), from, to);
    return this;
  }

  /**
   * @param {string} code
   * @param {Public.Source} source
   */
  provide(code, source) {
    addProvider(this.#edit('provide'), code, source);
    return this;
  }

  /**
   * @param {string} name
   * @param {string} code
   * @param {Public.Placement} [placement]
   */
  contribute(name, code, { order = 0, before = [], after = [], ...unknown } = {}) {
    const valid = [code, before, after].flat().every(isString) && typeof order === 'number' && !Object.keys(unknown).length;
    this.#edit('contribute', valid, 'a name, a code and {order, before, after}')
      .contributions.push({ collection: parse(name).origin, code, order, before, after });
    return this;
  }

  /** @param {Public.Plugin} plugin */
  use(plugin) {
    this.#edit('use', isFunction(plugin), isPromise(plugin) ? 'a function; await it first' : undefined);
    plugin(this);
    return this;
  }

  /** @param {Public.Importer} importer */
  setImporter(importer) {
    this.#edit('setImporter', isFunction(importer)).importer = importer;
    return this;
  }

  /** @param {Config['parser']} parser */
  setParser(parser) {
    this.#edit('setParser', isFunction(parser?.parse), '{parse}').parser = parser;
    return this;
  }

  /** @param {(value: any) => unknown} hardener */
  setHardener(hardener) {
    this.#edit('setHardener', isFunction(hardener)).hardener = hardener;
    return this;
  }

  /** @param {Public.Manifest} manifest */
  useManifest(manifest) {
    const valid = manifest?.version === MANIFEST_VERSION && isRecord(manifest.modules) && isRecord(manifest.graph);
    this.#edit('useManifest', valid, `a manifest of version ${MANIFEST_VERSION}; this one has version ${manifest?.version}`).manifests.push(manifest);
    return this;
  }

  enableLogging() {
    if (!this.#edit('enableLogging').logging) this.#events.logAll();
    this.#config.logging = true;
    return this;
  }

  enableTestMode() {
    this.#edit('enableTestMode').testMode = true;
    return this;
  }

  /**
   * @param {string} code
   * @param {unknown} mock
   * @param {{ freeze?: boolean }} [options]
   */
  register(code, mock, options) {
    const { testMode, mocks, parser } = this.#edit('register');
    demand(testMode, `Cannot register '${code}': test mode is disabled. Call enableTestMode() first`);
    mocks.push({ id: parser.parse(code), value: mock, spy: options?.freeze === false });
    return this;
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
    const loads = codes.map((code) => root.prepare(root.linker.requestFor(code)));
    // All at once, but the first fault in argument order is the one reported.
    for (const load of loads) load.catch(ignore);
    for (const load of loads) await load.catch((error) => root.failWith(error));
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
    const trail = root.linker.constructionOf(code, overrides);
    await root.prepare(trail);
    return deliver(await root.build(trail, root.site, false));
  }

  /** @type {Public.Container['fork']} */
  fork(options) {
    /** @type {BaseContainer} */
    const fork = new (/** @type {any} */ (this.constructor))();
    const config = (fork.#config = copyConfig(this.#config));
    if (config.logging) fork.#events.logAll();
    if (!options?.shareSingletons) config.borrowed.clear();
    else for (const [key, { done, node, value }] of this.#root?.instances ?? []) if (done && node.factory) config.borrowed.set(key, value);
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
    return { state: this.state, nodes: this.#root?.linker.nodes() ?? [], warnings: [...this.#events.warnings.values()] };
  }
}

/** @param {any} hook */
const isHook = (hook) => isFunction(hook) || isFunction(hook?.modify);
