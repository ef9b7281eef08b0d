// Finds the application's own Express. A package manager may have put latelink beside another version, whose routers
// read paths in another syntax.

/** @import { Express } from './framework.js' */

/**
 * The path or URL of the file that is calling `callee` right now, if there is one.
 * @param {Function} callee
 * @returns {string | undefined}
 */
export function fileCalling(callee) {
  const { prepareStackTrace, stackTraceLimit } = Error;
  /** @type {{ stack?: NodeJS.CallSite[] }} */
  const trace = {};
  try {
    // `Reflect.set` does not throw where the built-ins are frozen.
    Reflect.set(Error, 'prepareStackTrace', (/** @type {Error} */ _error, /** @type {unknown} */ sites) => sites);
    Reflect.set(Error, 'stackTraceLimit', 10);
    Error.captureStackTrace(trace, callee);
    // A built-in such as `Array.prototype.map` has no file.
    const files = Array.isArray(trace.stack) ? trace.stack.map((site) => site.getFileName()) : [];
    return files.find(Boolean) ?? undefined;
  } finally {
    Reflect.set(Error, 'prepareStackTrace', prepareStackTrace);
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  }
}

/**
 * The Express that `file` would import. Where it finds none, as in a bundle, this gives the one beside latelink.
 * @param {string | undefined} file
 * @returns {Promise<Express>}
 */
export async function expressFor(file) {
  let requireFromFile;
  try {
    // Bundlers warn of an imported `createRequire` whose argument they cannot read.
    requireFromFile = process.getBuiltinModule('node:module').createRequire(file ?? '');
    requireFromFile.resolve('express');
  } catch {
    // @ts-ignore Express is an optional peer.
    return (await import('express')).default;
  }
  return requireFromFile('express');
}
