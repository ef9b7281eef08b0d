// Reads and validates the descriptors, `__deps__` and `__link__`. Each may be an export of the module, or a static
// property of the class or function that is built. The module's export wins for the exports that it serves.
import { LinkError } from '../base/errors.mjs';
import { suggest } from '../base/suggestions.mjs';
import { isFunction, isRecord, isString } from '../base/values.mjs';
import { declaresParameter } from './functions.mjs';

/** @import { DepList } from '../../../types.js' */
/** @import { Facts } from '../base/facts.js' */
/** @import { Lifecycle } from '../base/types.js' */
/** @import { ModuleRecord } from './types.js' */

/** @typedef {'__deps__' | '__link__'} Descriptor */
/** @typedef {{ moduleCode: string, url?: string }} Holder The module or the provider that an error names. */
/** @typedef {{ holder: Holder, descriptor: Descriptor, path: string[], isStatic?: boolean }} Place */

/** @type {Record<string, string>} */
export const LINK_TYPES = {
  scoped: 'boolean',
  freeze: 'boolean',
  init: 'string',
  start: 'string',
  stop: 'string',
  dispose: 'string',
};

/**
 * A module's export. A mock of a module may answer every name, so only its own properties count.
 * @param {ModuleRecord} record
 * @param {string} name
 */
export const ownExport = ({ namespace }, name) => (Object.hasOwn(namespace, name) ? namespace[name] : undefined);

/**
 * A function's static descriptor, its own or inherited. A proxy that answers every name has none.
 * @param {any} factory
 * @param {Descriptor} descriptor
 * @returns {any}
 */
export function staticOf(factory, descriptor) {
  for (let type = factory; isFunction(type); type = Object.getPrototypeOf(type)) {
    if (Object.hasOwn(type, descriptor)) return factory[descriptor];
  }
}

/** @type {(place: Place, key: string) => Place} */
const inside = (place, key) => ({ ...place, path: [...place.path, key] });

/**
 * A place as it would be written in JavaScript, such as `__deps__.default[1]`.
 * @param {Place} place
 */
const nameOf = ({ descriptor, path, isStatic }) =>
  (isStatic ? 'static ' : '') + descriptor + path.map((key) => (/^\d+$/.test(key) ? `[${key}]` : `.${key}`)).join('');

/** @param {unknown} value */
const kindOf = (value) =>
  value == null || value === false ? `${value}` : Array.isArray(value) ? 'an array' : `of type ${typeof value}`;

/**
 * @param {Place} place
 * @param {string} problem
 * @param {{ key?: string, hint?: string }} [details]
 */
function malformed({ holder: { moduleCode, url }, ...where }, problem, { key, hint } = {}) {
  /** @type {Facts} */
  const facts = { ...where, key };
  return new LinkError('E_DESCRIPTOR', `In '${moduleCode}', ${problem}`, { url, hint, facts });
}

/** @param {unknown} value */
const isList = (value) => isRecord(value) || Array.isArray(value);

/**
 * The first entry of a list of dependencies that is no code, as its key and its value. A hole in an array is one.
 * @param {object} list
 */
export const strayEntry = (list) =>
  Object.entries(Array.isArray(list) ? [...list] : list).find(([, code]) => !isString(code));

/**
 * @param {Place} place
 * @param {any} list
 * @returns {DepList}
 */
function checkedList(place, list) {
  if (!isList(list)) {
    throw malformed(place, `${nameOf(place)} must be {name: code} or [code], but is ${kindOf(list)}`);
  }
  const stray = strayEntry(list);
  if (!stray) return list;
  const entry = inside(place, stray[0]);
  const hint = isFunction(stray[1]) ? "Name the dependency by its code, such as 'App_Store$'" : undefined;
  throw malformed(entry, `${nameOf(entry)} must be a code, but is ${kindOf(stray[1])}`, { hint });
}

/**
 * What a function's static descriptor says. It may be keyed by export like a module's, because in CommonJS the
 * function and the module can be one object.
 * @param {Holder} holder
 * @param {Descriptor} descriptor
 * @param {Function} factory
 * @param {string} exportName
 * @returns {[Place, unknown] | undefined}
 */
function findStatic(holder, descriptor, factory, exportName) {
  const declared = staticOf(factory, descriptor);
  if (declared === undefined) return;
  const place = { holder, descriptor, path: [], isStatic: true };
  const key = [exportName, 'default'].find((name) => isRecord(declared) && isList(declared[name]));
  return key ? [inside(place, key), declared[key]] : [place, declared];
}

/**
 * The dependencies that a function declares for itself.
 * @param {Holder} holder
 * @param {Function} factory
 */
export function readStaticDeps(holder, factory, exportName = 'default') {
  const found = findStatic(holder, '__deps__', factory, exportName);
  return found && checkedList(...found);
}

/**
 * The options that a function declares for itself.
 * @param {Holder} holder
 * @param {Function} factory
 */
export function readStaticLink(holder, factory, exportName = 'default') {
  const found = findStatic(holder, '__link__', factory, exportName);
  return found && checkedOptions(...found);
}

/**
 * Whether a module's descriptor is really a static of its default export, as after `module.exports = class {…}`.
 * @param {ModuleRecord} record
 * @param {Descriptor} descriptor
 */
const isStaticOfDefault = (record, descriptor) =>
  ownExport(record, descriptor) === staticOf(ownExport(record, 'default'), descriptor);

/**
 * Whether a `__deps__` holds a list for each export. In one that mixes lists and codes, the majority decides which
 * entry the error blames.
 * @param {Record<string, unknown>} declared
 */
function isKeyed(declared) {
  const values = Object.values(declared);
  return isList(declared.default) || values.filter(isList).length > values.filter(isString).length;
}

/**
 * The dependencies of one export.
 * @param {ModuleRecord} record
 * @param {string} exportName
 * @param {Function} factory
 * @param {(code: string) => boolean} [buildsIt] Whether a dependency is this same export.
 * @returns {DepList}
 */
export function readDeps(record, exportName, factory, buildsIt = () => false) {
  const declared = ownExport(record, '__deps__');
  const own = () => readStaticDeps(record, factory, exportName);
  if (declared === undefined) return own() ?? {};
  const isStatic = isStaticOfDefault(record, '__deps__');
  /** @type {Place} */
  const place = { holder: record, descriptor: '__deps__', path: [], isStatic };

  if (isRecord(declared) && isKeyed(declared)) {
    for (const [key, list] of Object.entries(declared)) {
      checkedList(inside(place, key), list);
      // It may be meant as one dependency that is a list of codes, and would then be dropped in silence.
      if (Array.isArray(list)) demandFunction(inside(place, key), record, key);
    }
    if (Object.hasOwn(declared, exportName)) return declared[exportName];
    return (!(isStatic && staticOf(factory, '__deps__') === declared) && own()) || {};
  }

  const flat = checkedList(place, declared);
  if (exportName === 'default') return flat;
  const serves = !Array.isArray(flat) && declaresParameter(factory) && !Object.values(flat).some(buildsIt);
  return serves && !isStatic ? flat : (own() ?? (serves ? flat : {}));
}

/**
 * @param {Place} place
 * @param {ModuleRecord} record
 * @param {string} key
 */
function demandFunction(place, record, key) {
  if (isFunction(ownExport(record, key)) || (record.standIn && key === 'default')) return;
  const hint = suggest(key, Object.keys(record.namespace));
  throw malformed(place, `${place.descriptor} names '${key}', which is no exported function`, { key, hint });
}

/**
 * @param {Place} place
 * @param {unknown} options
 * @returns {Lifecycle}
 */
function checkedOptions(place, options) {
  if (!isRecord(options)) {
    throw malformed(place, `${nameOf(place)} must be {option: value}, but is ${kindOf(options)}`);
  }
  for (const [key, value] of Object.entries(options)) {
    const entry = inside(place, key);
    if (!Object.hasOwn(LINK_TYPES, key)) {
      throw malformed(entry, `'${key}' is no link option`, { key, hint: suggest(key, Object.keys(LINK_TYPES)) });
    }
    const mayBeFalse = key === 'dispose';
    if (value === undefined || typeof value === LINK_TYPES[key] || (mayBeFalse && value === false)) continue;
    throw malformed(entry, `'${key}' must be a ${LINK_TYPES[key]}${mayBeFalse ? ', or false' : ''}`, { key });
  }
  return options;
}

/**
 * Validates the options that were given to `provide`.
 * @param {Holder} holder
 * @param {object} options
 */
export const checkLifecycle = (holder, options) =>
  checkedOptions({ holder, descriptor: '__link__', path: [] }, options);

/**
 * The link options of one export.
 * @param {ModuleRecord} record
 * @param {string} exportName
 * @param {Function} factory
 * @returns {Lifecycle}
 */
export function readLink(record, exportName, factory) {
  const declared = ownExport(record, '__link__');
  const own = () => readStaticLink(record, factory, exportName);
  if (declared === undefined) return own() ?? {};
  const isStatic = isStaticOfDefault(record, '__link__');
  /** @type {Place} */
  const place = { holder: record, descriptor: '__link__', path: [], isStatic };

  if (!isRecord(declared) || !Object.values(declared).every(isRecord)) {
    if (isStatic) return own() ?? {};
    throw malformed(place, '__link__ must be {export: {option: value}}');
  }
  for (const [key, options] of Object.entries(declared)) {
    demandFunction(inside(place, key), record, key);
    checkedOptions(inside(place, key), options);
  }
  if (Object.hasOwn(declared, exportName)) return declared[exportName];
  return (!(isStatic && staticOf(factory, '__link__') === declared) && own()) || {};
}
