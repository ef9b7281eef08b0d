// Works out which names a module exports, and their values, across files.
import { isFunction } from '../../../core/seam/shared.mjs';
import { lexCommonJs } from './digest.mjs';
import { Unknown, isKnownObject } from './facts.mjs';
import { builtinNamespace } from './platform.mjs';

/** @import { Export, Import, Names, SourceModule } from '../base/types.js' */
/** @import { SourceReader } from './reader.mjs' */

/** @typedef {{ module?: SourceModule, from?: Import, name: string }} Binding An export of a file, or else of what `from` names. */

/** Follows `export *` and re-exports between files, as Node does when it links them. */
export class Exports {
  /** @type {WeakMap<SourceModule, Names>} */
  #names = new WeakMap();
  /** @type {Set<SourceModule>} */
  #entered = new Set();
  #reader;

  /** @param {SourceReader} reader */
  constructor(reader) {
    this.#reader = reader;
  }

  /**
   * The names that `import` can ask of a module, each with the file that lists it.
   * @param {SourceModule} module
   * @returns {Names}
   */
  namesOf(module) {
    let names = this.#names.get(module);
    if (!names) {
      names = module.commonJs ? this.#lexedNames(module) : this.#declaredNames(module);
      if (!this.#entered.size) this.#names.set(module, names);
    }
    return names;
  }

  /**
   * What the linker sees of a module.
   * @param {SourceModule} module
   * @returns {{ exports: Map<string, Export>, open: boolean }}
   */
  valuesOf(module) {
    const { owners, open } = this.namesOf(module);
    /** @type {Map<string, Export>} */
    const exports = new Map(module.commonJs ? module.exports : []);
    for (const [name, owner] of owners) {
      if (exports.has(name) || (module.commonJs && (!module.open || name === '__esModule'))) continue;
      const at = owner.exports.get(name)?.at;
      exports.set(name, {
        at,
        value: (this.#valueOf(this.#bindingOf(owner, name)) ?? { value: new Unknown(at) }).value,
      });
    }
    for (const specifier of module.commonJs?.relays ?? []) {
      const { path } = this.#reader.locate(module, specifier, true);
      for (const name of path ? this.#namesShownBy(this.#reader.read(path)) : [])
        if (!exports.has(name) && name !== '__esModule') exports.set(name, { value: new Unknown() });
    }
    return { exports, open: module.commonJs ? Boolean(module.open) : open };
  }

  /**
   * The value of an import, where it is known.
   * @param {Import} from
   * @param {string} name
   * @returns {{ value?: unknown } | undefined}
   */
  borrow(from, name) {
    if (from.required && from.path?.endsWith('.json')) return this.borrow({ ...from, required: false }, 'default');
    if (from.required && from.path && this.#reader.read(from.path).commonJs)
      return this.#reader.read(from.path).commonJs;
    return this.#valueOf(this.#follow({ from, name }));
  }

  /**
   * Of a module that may or may not be the one that is relayed, any name that its text gives to an export is believed.
   * @param {SourceModule} module
   */
  #namesShownBy(module) {
    const defined = [...module.text.matchAll(/\bexports\s*,\s*['"]([\w$]+)['"]/g)].map(([, name]) => name);
    return [...module.exports.keys(), ...this.namesOf(module).owners.keys(), ...defined];
  }

  /** @param {SourceModule} module */
  #lexedNames(module) {
    /** @type {Names} */
    const names = { owners: new Map([['default', module]]), clashes: new Map(), open: Boolean(module.error) };
    const sources = new Set([module]);
    for (const source of sources) {
      const { exports, reexports } = lexCommonJs(source.text);
      for (const name of exports) names.owners.set(name, module);
      for (const specifier of reexports) {
        const { path } = this.#reader.locate(source, specifier, true);
        if (path && this.#reader.outline(path).commonJs) sources.add(this.#reader.outline(path));
      }
    }
    return names;
  }

  /** @param {SourceModule} module */
  #declaredNames(module) {
    /** @type {Names} */
    const names = { owners: new Map(), clashes: new Map(), open: Boolean(module.open) };
    const { owners, clashes } = names;
    for (const name of module.exports.keys()) owners.set(name, module);
    if (this.#entered.has(module)) return names;
    this.#entered.add(module);
    for (const { path } of module.stars) {
      const starred = path ? this.namesOf(this.#reader.outline(path)) : undefined;
      names.open ||= starred?.open ?? true;
      for (const [name, pair] of starred?.clashes ?? []) if (!module.exports.has(name)) clashes.set(name, pair);
      for (const [name, owner] of starred?.owners ?? []) {
        if (name === 'default' || module.exports.has(name)) continue;
        const other = owners.get(name);
        if (!other) owners.set(name, owner);
        else if (this.#identity(other, name) !== this.#identity(owner, name)) clashes.set(name, [other, owner]);
      }
    }
    this.#entered.delete(module);
    for (const name of clashes.keys()) owners.delete(name);
    return names;
  }

  /**
   * Two `export *` may give one name only if both lead to one variable.
   * @param {SourceModule} owner
   * @param {string} exported
   */
  #identity(owner, exported) {
    const { module, from, name } = this.#bindingOf(owner, exported) ?? { name: exported };
    return `${module?.realPath ?? from?.path ?? from?.url} ${module?.exports.get(name)?.local ?? name}`;
  }

  /**
   * @param {SourceModule} module
   * @param {string} name
   * @param {Set<Export>} [seen]
   * @returns {Binding | undefined}
   */
  #bindingOf(module, name, seen = new Set()) {
    const entry = module.exports.get(name);
    if (!entry?.via) return { module, name };
    return seen.has(entry) ? undefined : this.#follow(entry.via, seen.add(entry));
  }

  /**
   * @param {{ from: Import, name: string }} via
   * @param {Set<Export>} [seen]
   * @returns {Binding | undefined}
   */
  #follow({ from, name }, seen) {
    if (!from.path || name === '*') return { from, name };
    const owner = this.namesOf(this.#reader.outline(from.path)).owners.get(name);
    return owner && this.#bindingOf(owner, name, seen);
  }

  /**
   * @param {Binding | undefined} binding
   * @returns {{ value?: unknown } | undefined}
   */
  #valueOf(binding) {
    const { module, from, name = '' } = binding ?? {};
    if (module) {
      const { commonJs, exports } = this.#reader.read(module.path);
      const entry = commonJs && name === 'default' ? commonJs : exports.get(name);
      // In a cycle of imports, it may not be worked out yet.
      return entry && 'value' in entry ? entry : undefined;
    }
    if (from?.url?.startsWith('node:')) return builtinClasses(from, name);
    const target = from?.path && this.#reader.outline(from.path);
    if (!target) return undefined;
    // A namespace may hold itself, and few of its members are ever wanted.
    const namespace = Object.create(null);
    const own = this.#reader.read(target.path).exports;
    for (const key of this.namesOf(target).owners.keys()) namespace[key] = own.get(key)?.value ?? new Unknown();
    return { value: namespace };
  }
}

/**
 * Of a built-in, only the classes are worth knowing: an application's own may extend them.
 * @param {Import} from
 * @param {string} name
 */
function builtinClasses({ url = '', required }, name) {
  const namespace = builtinNamespace(url);
  const value = namespace[name === '*' ? 'default' : name];
  if (isFunction(value) && (name !== '*' || required)) return { value };
  if (name !== '*' && (name !== 'default' || !isKnownObject(value))) return undefined;
  const classes = Object.keys(namespace).filter((key) => /^[A-Z][a-z]/.test(key) && isFunction(namespace[key]));
  return { value: Object.fromEntries(classes.map((key) => [key, namespace[key]])) };
}
