import { LinkError, isRecord, isString, suggest } from '../seam/shared.mjs';

/** @import { Route } from '../../types/http.js' */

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
 * What `__routes__` says of one export.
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
    const lacking =
      !methods.length || !methods.every(isString) ? 'method' : ['path', 'handler'].find((key) => !isString(route[key]));
    if (lacking) throw badRoutes(origin, `__routes__.${exportName}[${index}] needs a string as '${lacking}'`);
  }
  return declared[exportName];
}
