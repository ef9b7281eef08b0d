import { LinkError } from '../../container/errors.mjs';
import { suggest } from '../../container/suggestions.mjs';
import { declaresParameter } from '../../modules/functions.mjs';
import { isFunction, isRecord, isString } from '../../modules/values.mjs';

/** @import { Lifecycle, ModuleRecord } from '../internal.js' */

/** @type {Record<string, string>} */
const LINK_TYPES = { scoped: 'boolean', freeze: 'boolean', init: 'string', start: 'string', dispose: 'string' };

/**
 * A mock of a module may answer every name, so only own exports count.
 * @param {ModuleRecord} record
 * @param {string} name
 */
export const ownExport = ({ namespace }, name) => (Object.hasOwn(namespace, name) ? namespace[name] : undefined);

/**
 * @param {{ moduleCode: string, url?: string }} holder
 * @param {string} problem
 * @param {string} [hint]
 */
const malformed = ({ moduleCode, url }, problem, hint) =>
  new LinkError('E_DESCRIPTOR', `In '${moduleCode}', ${problem}`, { url, hint });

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
  throw malformed(record, '__deps__ must be either {name: code} or {export: {name: code}}');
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
    if (!Object.hasOwn(LINK_TYPES, key))
      throw malformed(holder, `'${key}' is no link option`, suggest(key, Object.keys(LINK_TYPES)));
    if (value !== undefined && typeof value !== LINK_TYPES[key])
      throw malformed(holder, `'${key}' must be a ${LINK_TYPES[key]}`);
  }
}

/**
 * What `__link__` says of one export.
 * @param {ModuleRecord} record
 * @param {string} exportName
 * @returns {Lifecycle}
 */
export function readLink(record, exportName) {
  const declared = ownExport(record, '__link__');
  if (declared === undefined) return {};
  if (!isRecord(declared) || !Object.values(declared).every(isRecord))
    throw malformed(record, '__link__ must be {export: {option: value}}');
  for (const [name, options] of Object.entries(declared)) {
    if (!isFunction(ownExport(record, name)))
      throw malformed(
        record,
        `__link__ names '${name}', which is no exported function`,
        suggest(name, Object.keys(record.namespace)),
      );
    checkLifecycle(record, options);
  }
  return Object.hasOwn(declared, exportName) ? declared[exportName] : {};
}
