// Reads and validates `__deps__`: which dependencies one export has.
import { isFunction, isRecord, isString } from '../base/values.mjs';
import {
  demandExportedFunction,
  entryOf,
  findExported,
  findStatic,
  isRecordOrArray,
  wrongType,
} from './descriptors.mjs';
import { declaresParameter } from './functions.mjs';

/** @import { DepList } from '../../../types.js' */
/** @import { Holder, Part } from './descriptors.mjs' */
/** @import { ModuleRecord } from './types.js' */

/**
 * The key of the first entry that is no code. A hole in an array is such an entry.
 * @param {any} list
 */
export const strayKey = (list) =>
  Object.keys(Array.isArray(list) ? [...list] : list).find((key) => !isString(list[key]));

/**
 * @param {Part} part
 * @returns {DepList}
 */
function checkedList(part) {
  if (!isRecordOrArray(part.value)) throw wrongType(part, '{name: code} or [code]');
  const key = strayKey(part.value);
  if (key === undefined) return /** @type {DepList} */ (part.value);
  const entry = entryOf(part, key);
  const hint = isFunction(entry.value) ? "Name the dependency by its code, such as 'App_Store$'" : undefined;
  throw wrongType(entry, 'a code', hint);
}

/**
 * Whether a `__deps__` holds a list for each export. One that mixes lists and codes is malformed either way, and the
 * answer then only decides which entry the error names.
 * @param {unknown} declared
 */
function isKeyed(declared) {
  if (!isRecord(declared)) return false;
  const values = Object.values(declared);
  return isRecordOrArray(declared.default) || values.filter(isRecordOrArray).length > values.filter(isString).length;
}

/**
 * The dependencies that a function declares in its static `__deps__`.
 * @param {Holder} holder
 * @param {Function} factory
 */
export function readStaticDeps(holder, factory, exportName = 'default') {
  const part = findStatic(holder, '__deps__', factory, exportName);
  return part && checkedList(part);
}

/**
 * The dependencies of one export.
 *
 * 1. A module's `__deps__` that is keyed by export serves the exports that it lists.
 * 2. A flat one serves the default export. A flat object also serves a named export that declares a parameter, unless
 *    that export is one of its own dependencies.
 * 3. Any other export has its static `__deps__`, or no dependencies.
 * @param {ModuleRecord} record
 * @param {string} exportName
 * @param {Function} factory
 * @param {(code: string) => boolean} buildsIt Whether a dependency is this same export.
 * @returns {DepList}
 */
export function readDeps(record, exportName, factory, buildsIt) {
  const exported = findExported(record, '__deps__');
  const fromStatic = () => readStaticDeps(record, factory, exportName);
  if (!exported) return fromStatic() ?? {};

  if (isKeyed(exported.value)) {
    for (const key of Object.keys(exported.value)) {
      const entry = entryOf(exported, key);
      // An array may be meant as one dependency made of several codes, which would then be dropped in silence.
      if (Array.isArray(checkedList(entry))) demandExportedFunction(record, entry);
    }
    return Object.hasOwn(exported.value, exportName) ? exported.value[exportName] : (fromStatic() ?? {});
  }

  const flat = checkedList(exported);
  if (exportName === 'default') return flat;
  if (Array.isArray(flat) || !declaresParameter(factory) || Object.values(flat).some(buildsIt))
    return fromStatic() ?? {};
  // One class's static does not outrank another's.
  return (exported.isStatic && fromStatic()) || flat;
}
