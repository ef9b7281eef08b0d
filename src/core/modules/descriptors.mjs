import { LinkError } from '../base/errors.mjs';
import { suggest } from '../base/suggestions.mjs';
import { declaresParameter } from './functions.mjs';
import { isFunction, isRecord, isString } from '../base/values.mjs';

/** @import { Lifecycle } from '../base/types.js' */
/** @import { Facts } from '../base/facts.js' */
/** @import { ModuleRecord } from './types.js' */

/** @type {Record<string, string>} */
const LINK_TYPES = {
  scoped: 'boolean',
  freeze: 'boolean',
  init: 'string',
  start: 'string',
  stop: 'string',
  dispose: 'string',
};

/**
 * A mock of a module may answer every name, so only own exports count.
 * @param {ModuleRecord} record
 * @param {string} name
 */
export const ownExport = ({ namespace }, name) => (Object.hasOwn(namespace, name) ? namespace[name] : undefined);

/**
 * @param {{ moduleCode: string, url?: string }} holder
 * @param {string} problem
 * @param {Facts} facts
 * @param {string} [hint]
 */
const malformed = ({ moduleCode, url }, problem, facts, hint) =>
  new LinkError('E_DESCRIPTOR', `In '${moduleCode}', ${problem}`, { url, hint, facts });

/**
 * The dependencies of one export, from either form of `__deps__`.
 * @param {ModuleRecord} record
 * @param {string} exportName
 * @param {Function} factory
 * @returns {Record<string, string>}
 */
export function readDeps(record, exportName, factory) {
  const declared = ownExport(record, '__deps__');
  if (declared === undefined) return {};
  if (isCodeMap(declared)) return exportName === 'default' || declaresParameter(factory) ? declared : {};
  if (isRecord(declared) && Object.values(declared).every(isCodeMap))
    return Object.hasOwn(declared, exportName) ? declared[exportName] : {};
  throw malformed(record, '__deps__ must be either {name: code} or {export: {name: code}}', { descriptor: '__deps__' });
}

/**
 * @param {unknown} value
 * @returns {value is Record<string, string>}
 */
export const isCodeMap = (value) => isRecord(value) && Object.values(value).every(isString);

/**
 * @param {{ moduleCode: string, url?: string }} holder
 * @param {object} options
 */
export function checkLifecycle(holder, options) {
  for (const [key, value] of Object.entries(options)) {
    /** @type {Facts} */
    const facts = { descriptor: '__link__', key };
    const type = Object.hasOwn(LINK_TYPES, key) && LINK_TYPES[key];
    if (!type) throw malformed(holder, `'${key}' is no link option`, facts, suggest(key, Object.keys(LINK_TYPES)));
    if (value !== undefined && typeof value !== type) throw malformed(holder, `'${key}' must be a ${type}`, facts);
  }
}

/**
 * What `__link__` says of one export.
 * @param {ModuleRecord} record
 * @param {string} exportName
 * @returns {Lifecycle}
 */
export function readLink(record, exportName) {
  const descriptor = '__link__';
  const declared = ownExport(record, descriptor);
  if (declared === undefined) return {};
  if (!isRecord(declared) || !Object.values(declared).every(isRecord)) {
    throw malformed(record, '__link__ must be {export: {option: value}}', { descriptor });
  }
  for (const [key, options] of Object.entries(declared)) {
    if (!isFunction(ownExport(record, key))) {
      const hint = suggest(key, Object.keys(record.namespace));
      throw malformed(record, `__link__ names '${key}', which is no exported function`, { descriptor, key }, hint);
    }
    checkLifecycle(record, options);
  }
  return Object.hasOwn(declared, exportName) ? declared[exportName] : {};
}
