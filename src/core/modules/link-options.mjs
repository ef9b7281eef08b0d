// Reads and validates `__link__`: the options that say how one export is kept, started and disposed.
import { suggest } from '../base/suggestions.mjs';
import { isRecord } from '../base/values.mjs';
import { demandExportedFunction, entryOf, findExported, findStatic, malformed, wrongType } from './descriptors.mjs';

/** @import { Lifecycle } from '../base/types.js' */
/** @import { Holder, Part } from './descriptors.mjs' */
/** @import { ModuleRecord } from './types.js' */

/** @type {Record<string, string>} Each option, with the type of its value. `dispose` may also be `false`. */
export const LINK_TYPES = {
  scoped: 'boolean',
  freeze: 'boolean',
  init: 'string',
  start: 'string',
  stop: 'string',
  dispose: 'string',
};

/**
 * @param {Part} part
 * @returns {Lifecycle}
 */
function checkedOptions(part) {
  if (!isRecord(part.value)) throw wrongType(part, '{option: value}');
  for (const [key, value] of Object.entries(part.value)) {
    const entry = entryOf(part, key);
    if (!Object.hasOwn(LINK_TYPES, key)) {
      throw malformed(entry, `'${key}' is no link option`, { key, hint: suggest(key, Object.keys(LINK_TYPES)) });
    }
    const mayBeFalse = key === 'dispose';
    if (value === undefined || typeof value === LINK_TYPES[key] || (mayBeFalse && value === false)) continue;
    throw malformed(entry, `'${key}' must be a ${LINK_TYPES[key]}${mayBeFalse ? ', or false' : ''}`, { key });
  }
  return part.value;
}

/**
 * Validates the options that were given to `provide`.
 * @param {Holder} holder
 * @param {object} value
 */
export const checkLifecycle = (holder, value) => checkedOptions({ value, holder, descriptor: '__link__', path: [] });

/**
 * The options that a function declares in its static `__link__`.
 * @param {Holder} holder
 * @param {Function} factory
 */
export function readStaticLink(holder, factory, exportName = 'default') {
  const part = findStatic(holder, '__link__', factory, exportName);
  return part && checkedOptions(part);
}

/**
 * The options of one export: its entry in the module's `__link__`, or else its static `__link__`.
 * @param {ModuleRecord} record
 * @param {string} exportName
 * @param {Function} factory
 * @returns {Lifecycle}
 */
export function readLink(record, exportName, factory) {
  const exported = findExported(record, '__link__');
  if (exported && isRecord(exported.value) && Object.values(exported.value).every(isRecord)) {
    for (const key of Object.keys(exported.value)) {
      demandExportedFunction(record, entryOf(exported, key));
      checkedOptions(entryOf(exported, key));
    }
    if (Object.hasOwn(exported.value, exportName)) return exported.value[exportName];
  } else if (exported && !exported.isStatic) {
    throw malformed(exported, '__link__ must be {export: {option: value}}');
  }
  return readStaticLink(record, factory, exportName) ?? {};
}
