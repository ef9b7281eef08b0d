// The methods that configure a container. Each validates its arguments, and writes them to the `Config`.
import { parse } from '../codes/parse.mjs';
import { addAlias, addProvider, editable, parseReplaced } from './config.mjs';
import { demand } from '../base/errors.mjs';
import { MANIFEST_VERSION } from '../modules/manifests.mjs';
import { createRoot } from '../modules/roots.mjs';
import { isFunction, isPromise, isRecord, isString } from '../base/values.mjs';

/** @import * as Public from '../../../types.js' */
/** @import { Config } from '../base/types.js' */

/** @param {any} hook */
const isHook = (hook) => isFunction(hook) || isFunction(hook?.modify);

export class Configurable {
  #config;

  /** @param {Config} config */
  constructor(config) {
    this.#config = config;
  }

  /**
   * Gives the configuration for a method to change, unless it is locked or the method's arguments are wrong.
   * @param {string} method
   * @param {unknown} [valid] Whether the arguments are right.
   * @param {string} [expected] What they should be.
   */
  #edit(method, valid = true, expected = 'a function') {
    editable(this.#config, method);
    demand(valid, `${method}() takes ${expected}`);
    return this.#config;
  }

  /** @param {Parameters<Public.Container['addNamespaceRoot']>} args */
  addNamespaceRoot(...[prefix, target, ext, options]) {
    const { roots, host } = this.#edit('addNamespaceRoot');
    roots.push(createRoot(host, prefix, target, ext ?? '.js', options));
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
    const valid =
      [code, before, after].flat().every(isString) && typeof order === 'number' && !Object.keys(unknown).length;
    const { contributions } = this.#edit('contribute', valid, 'a name, a code and {order, before, after}');
    contributions.push({ collection: parse(name).origin, code, order, before, after });
    return this;
  }

  /** @param {Public.Plugin} plugin */
  use(plugin) {
    this.#edit('use', isFunction(plugin), isPromise(plugin) ? 'a function; await it first' : undefined);
    plugin(/** @type {any} */ (this));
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
    const expected = `a manifest of version ${MANIFEST_VERSION}; this one has version ${manifest?.version}`;
    this.#edit('useManifest', valid, expected).manifests.push(manifest);
    return this;
  }

  enableLogging() {
    this.#edit('enableLogging').logging = true;
    return this;
  }

  enableRecovery() {
    this.#edit('enableRecovery').recovery = true;
    return this;
  }

  enableConcurrency() {
    this.#edit('enableConcurrency').concurrency = true;
    return this;
  }

  disableFreezing() {
    this.#edit('disableFreezing').freezingDisabled = true;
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
    mocks.push({ id: parseReplaced(parser, code), value: mock, freeze: options?.freeze });
    return this;
  }
}
