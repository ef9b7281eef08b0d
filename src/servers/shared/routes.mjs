// Reads and checks a module's `__routes__`, and copies a route for the framework.
import { LinkError, isRecord, isString, suggest } from '../../core/seam/shared.mjs';

/** @import { Route } from '../../../types/http.js' */

/** @typedef {{ code: string, url: string | undefined }} Origin The controller that a fault is reported against. */

/**
 * @param {Origin} origin
 * @param {string} problem
 * @param {{ hint?: string, cause?: unknown }} [details]
 */
export const badRoutes = ({ code, url }, problem, details) =>
  new LinkError('E_DESCRIPTOR', `In controller '${code}', ${problem}`, { chain: [code], url, ...details });

/** @param {Route} route */
export const nameOf = ({ method, path }) => `route '${method} ${path}'`;

/**
 * The routes of one export.
 * @param {Origin} origin
 * @param {Record<string, any>} namespace
 * @param {string} exportName
 * @returns {Route[]}
 */
export function readRoutes(origin, namespace, exportName) {
  const declared = namespace.__routes__;
  if (!isRecord(declared) || !Object.values(declared).every(Array.isArray)) {
    throw badRoutes(origin, `__routes__ is ${declared === undefined ? 'not exported' : 'malformed'}`, {
      hint: `Write: export const __routes__ = { ${exportName}: [{ method, path, handler }] }`,
    });
  }
  if (!Object.hasOwn(declared, exportName)) {
    throw badRoutes(origin, `__routes__ has no key '${exportName}'`, {
      hint: suggest(exportName, Object.keys(declared)),
    });
  }
  for (const [index, route] of declared[exportName].entries()) {
    const methods = [route?.method].flat();
    const hasMethods = methods.length > 0 && methods.every(isString);
    const lacking = hasMethods ? ['path', 'handler'].find((key) => !isString(route[key])) : 'method';
    if (lacking) throw badRoutes(origin, `__routes__.${exportName}[${index}] needs a string as '${lacking}'`);
  }
  return declared[exportName];
}

/**
 * Copies the arrays and plain objects of a route. A framework and its plugins write to a route's hooks, schemas and
 * options, and the module's own route must stay as it is for the next server.
 * @template Value
 * @param {Value} value
 * @param {Map<unknown, any>} [copies] What has been copied so far, since a schema may contain itself.
 * @returns {Value}
 */
export function copyRoute(value, copies = new Map()) {
  if (typeof value !== 'object' || value === null) return value;
  const prototype = Object.getPrototypeOf(value);
  if (!Array.isArray(value) && prototype !== Object.prototype && prototype !== null) return value;
  if (copies.has(value)) return copies.get(value);
  const copy = Array.isArray(value) ? [] : Object.create(prototype);
  copies.set(value, copy);
  // Schema builders keep their marks in symbols, getters and properties that are not enumerable.
  for (const key of Reflect.ownKeys(value)) {
    if (Object.hasOwn(copy, key)) continue;
    const field = /** @type {PropertyDescriptor} */ (Object.getOwnPropertyDescriptor(value, key));
    const data = 'value' in field && { value: copyRoute(field.value, copies), writable: true };
    Object.defineProperty(copy, key, { ...field, ...data, configurable: true });
  }
  return copy;
}
