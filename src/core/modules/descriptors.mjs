// What the two descriptors, `__deps__` and `__link__`, have in common: where one is found, and how an error points into
// it. Each may be an export of the module, or a static property of the class or function that is built. The module's
// export wins for the exports that it serves.
import { LinkError } from '../base/errors.mjs';
import { suggest } from '../base/suggestions.mjs';
import { isFunction, isRecord } from '../base/values.mjs';

/** @import { ModuleRecord } from './types.js' */

/** @typedef {'__deps__' | '__link__'} Descriptor */
/** @typedef {{ moduleCode: string, url?: string }} Holder The module or the provider that an error names. */

/**
 * @typedef {object} Part A descriptor or one of its entries, with the place where it was found.
 * @property {any} value
 * @property {Holder} holder
 * @property {Descriptor} descriptor
 * @property {string[]} path The keys that lead from the descriptor to this part.
 * @property {boolean} [isStatic]
 */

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

/** @param {unknown} value */
export const isRecordOrArray = (value) => typeof value === 'object' && value !== null;

/** @type {(part: Part, key: string) => Part} */
export const entryOf = (part, key) => ({ ...part, value: part.value[key], path: [...part.path, key] });

/**
 * The descriptor that a module exports. After `module.exports = class {…}` the module and its default export are one
 * object, so this may really be a static of that class.
 * @param {ModuleRecord} record
 * @param {Descriptor} descriptor
 * @returns {Part | undefined}
 */
export function findExported(record, descriptor) {
  const value = ownExport(record, descriptor);
  if (value === undefined) return;
  const isStatic = value === staticOf(ownExport(record, 'default'), descriptor);
  return { value, holder: record, descriptor, path: [], isStatic };
}

/**
 * What a function's static descriptor says about it. Since a CommonJS module may be that same function, a static may
 * also be keyed by export, and its keys then name `default` or other members of the function.
 * @param {Holder} holder
 * @param {Descriptor} descriptor
 * @param {any} factory
 * @param {string} exportName
 * @returns {Part | undefined}
 */
export function findStatic(holder, descriptor, factory, exportName) {
  const value = staticOf(factory, descriptor);
  if (value === undefined) return;
  const whole = { value, holder, descriptor, path: [], isStatic: true };
  const keys = isRecord(value) ? Object.keys(value).filter((key) => isRecordOrArray(value[key])) : [];
  const ownKey = [exportName, 'default'].find((name) => keys.includes(name));
  if (ownKey) return entryOf(whole, ownKey);
  const isForOthers = keys.length && keys.every((key) => isFunction(factory[key]));
  return isForOthers ? undefined : whole;
}

/**
 * @param {Part} part
 * @param {string} problem
 * @param {{ key?: string, hint?: string }} [details]
 */
export function malformed({ holder: { moduleCode, url }, descriptor, path, isStatic }, problem, { key, hint } = {}) {
  const facts = { descriptor, path, isStatic, key };
  return new LinkError('E_DESCRIPTOR', `In '${moduleCode}', ${problem}`, { url, hint, facts });
}

/**
 * The error for a part of the wrong type. It names the part as JavaScript would, such as `__deps__.default[1]`.
 * @param {Part} part
 * @param {string} expected
 * @param {string} [hint]
 */
export function wrongType(part, expected, hint) {
  const { value, descriptor, path, isStatic } = part;
  const keys = path.map((key) => (/^\d+$/.test(key) ? `[${key}]` : `.${key}`));
  const name = (isStatic ? 'static ' : '') + descriptor + keys.join('');
  const actual = value == null ? value : Array.isArray(value) ? 'an array' : `of type ${typeof value}`;
  return malformed(part, `${name} must be ${expected}, but is ${actual}`, { hint });
}

/**
 * Refuses a key of a module's descriptor that names nothing which could be built.
 * @param {ModuleRecord} record
 * @param {Part} entry
 */
export function demandExportedFunction(record, entry) {
  const [key] = entry.path;
  // A mock of a module may be its own default export.
  if (isFunction(ownExport(record, key)) || (key === 'default' && isFunction(record.namespace))) return;
  const hint = suggest(key, Object.keys(record.namespace));
  throw malformed(entry, `${entry.descriptor} names '${key}', which is no exported function`, { key, hint });
}
