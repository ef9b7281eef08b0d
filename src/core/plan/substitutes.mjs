// What is served in place of a module: mocks first, then providers.
import { isEmitter, isFunction, isObject } from '../base/values.mjs';
import { format, moduleCodeOf } from '../codes/format.mjs';
import { preprocess } from '../codes/hooks.mjs';

/** @import { DepId } from '../../../types.js' */
/** @import { Config, Host, Mock, Provider } from '../base/types.js' */
/** @import { ModuleRecord } from '../modules/types.js' */

/** @typedef {Provider & Partial<Mock>} Source A provider or a mock. Only a mock has an `id`. */

export class Substitutes {
  /** @type {Map<string, Mock> | undefined} */
  #mocks;
  #config;

  /** @param {Config} config */
  constructor(config) {
    this.#config = config;
  }

  /** The mocks by canonical code. They are indexed on first use, so that a hook which throws on one fails a request. */
  get mocks() {
    return (this.#mocks ??= new Map(
      this.#config.mocks.map((mock) => {
        const id = preprocess(this.#config, mock.id, () => []);
        return [format(id), { ...mock, id }];
      }),
    ));
  }

  /**
   * The mock or provider of exactly this code.
   * @param {string} code
   * @returns {Source | undefined}
   */
  get(code) {
    return this.mocks.get(code) ?? this.#config.providers.get(code);
  }

  /**
   * The mock or provider that serves a code. A provider also serves its code under any wrappers, and gives way to a
   * mock of its whole module.
   * @param {DepId} id
   * @param {string} code
   * @returns {Source | undefined}
   */
  sourceOf(id, code) {
    if (this.mocks.has(moduleCodeOf(id))) return this.mocks.get(code);
    return this.get(code) ?? (id.wrappers.length ? this.#config.providers.get(format(id, [])) : undefined);
  }

  /**
   * The value that was given for the whole module of `id`, as if it had been imported.
   * @param {DepId} id
   * @param {string} [parentUrl] The module that names it, from which a package is resolved.
   * @returns {ModuleRecord | undefined}
   */
  standInFor(id, parentUrl) {
    const moduleCode = moduleCodeOf(id);
    const source = this.get(moduleCode);
    if (!source || !('value' in source)) return;
    const given = Object(this.valueOf(source));
    const asksForDefault = id.platform !== 'teq' && (id.exportName ?? 'default') === 'default';
    const isPartial = asksForDefault && hasRealDefault(this.#config.host, id, given, parentUrl);
    return { moduleCode, namespace: isPartial ? withReplacementsInDefault(given) : given, standIn: true };
  }

  /**
   * The value of a provider or a mock. A mock is frozen here, at its first use.
   * @param {Source} source
   */
  valueOf({ id, value, freeze = !this.#config.freezingDisabled }) {
    if (id && freeze) freezeMock(this.#config.host, id, value);
    return value;
  }
}

/**
 * Whether a stand-in holds the real built-in, or the real exports of a CommonJS package, as its `default`. One that is
 * written `{...os, hostname}` does.
 * @param {Host} host
 * @param {DepId} id
 * @param {any} standIn
 * @param {string} [parentUrl]
 */
function hasRealDefault(host, id, standIn, parentUrl) {
  const exported = Object.hasOwn(standIn, 'default') && standIn.default;
  if (!isObject(exported)) return false;
  if (id.platform === 'node') return host.isBuiltin?.(id, exported);
  try {
    return host.isCommonJs?.(host.resolveBare(id.moduleName, parentUrl), exported);
  } catch {
    // The package is not installed, so nothing in the stand-in came from it.
    return false;
  }
}

/**
 * The named exports of such a module are the members of its default export. So what the stand-in replaces is replaced
 * there too, in a copy or a view that leaves the real one as it is.
 * @param {any} standIn
 */
function withReplacementsInDefault(standIn) {
  const real = standIn.default;
  const replaced = new Map(Object.entries(standIn).filter(([name, value]) => value !== real && value !== real[name]));
  if (!replaced.size) return standIn;
  const patched = isFunction(real)
    ? new Proxy(real, { get: (_, name) => (replaced.has(/** @type {string} */ (name)) ? standIn : real)[name] })
    : { __proto__: real, ...real, ...Object.fromEntries(replaced) };
  return { ...standIn, default: patched };
}

/**
 * @param {Host} host
 * @param {DepId} id
 * @param {any} mock
 */
function freezeMock(host, id, mock) {
  try {
    if (!ArrayBuffer.isView(mock) && !host.isBuiltin?.(id, mock) && !isEmitter(mock)) Object.freeze(mock);
  } catch {
    // A mock that refuses to be frozen serves as it is.
  }
}
