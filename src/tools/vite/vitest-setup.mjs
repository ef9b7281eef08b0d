// Vitest runs this before each test file and rewrites its import() calls, as it does those of the application.

// An import would give a test's mock of these.
const { existsSync } = process.getBuiltinModule('node:fs');
const { fileURLToPath } = process.getBuiltinModule('node:url');

/** @param {string} url */
const notFound = (url) => Object.assign(new Error(`Cannot find '${url}'`), { code: 'ERR_MODULE_NOT_FOUND', url });

/**
 * Tells the plugin which test file links a module. Vite sees only the imports that are written out.
 * @param {string} url
 */
async function announce(url) {
  const { config, filepath } = /** @type {any} */ (globalThis).__vitest_worker__;
  if (config.watch) await import(`/@latelink/linked/${encodeURIComponent(JSON.stringify([url, filepath]))}/`);
}

/**
 * What a `vi.mock` factory gives is no module, and throws when it is asked for an export that it lacks.
 * @param {any} exports
 */
const asModule = (exports) =>
  exports[Symbol.toStringTag] === 'Module'
    ? exports
    : Object.create(null, { ...Object.getOwnPropertyDescriptors(exports), [Symbol.toStringTag]: { value: 'Module' } });

/** @type {import('../../../types.js').Importer} */
async function importThroughVitest(url) {
  if (url.startsWith('file:')) {
    if (!existsSync(fileURLToPath(url))) throw notFound(url);
    await announce(url);
  } else if (!/^[a-z][\w+.-]+:/i.test(url)) {
    // The host could not resolve it. From here, import() might find one of latelink's own dependencies.
    throw notFound(url);
  }
  return asModule(await import(url));
}

// If Node itself runs this file, import() bypasses Vitest, and the host must be left to warn of that.
if ('env' in import.meta) Reflect.set(globalThis, Symbol.for('latelink.importer'), importThroughVitest);
