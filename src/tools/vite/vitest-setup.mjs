// Gives every container an importer that goes through Vitest. Vitest runs this file before each test file, and before
// a project's `globalSetup`, and rewrites its import() calls as it does those of the application.

// These are not imported, since a test may mock them.
const { existsSync } = process.getBuiltinModule('node:fs');
const { fileURLToPath } = process.getBuiltinModule('node:url');

/** @param {string} url */
const notFound = (url) => Object.assign(new Error(`Cannot find '${url}'`), { code: 'ERR_MODULE_NOT_FOUND', url });

/**
 * Tells the plugin which test file links a module. Vite sees only the imports that are written out.
 * @param {string} url
 */
async function announce(url) {
  // A `globalSetup` runs in no worker, and for no test file.
  const { config, filepath } = Reflect.get(globalThis, '__vitest_worker__') ?? {};
  if (config?.watch) await import(`/@latelink/linked/${encodeURIComponent(JSON.stringify([url, filepath]))}/`);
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

/** Vitest calls it before the `globalSetup` of each project, which may have a Vite configuration of its own. */
export function setup() {
  // If Node itself runs this file, import() bypasses Vitest, and the host must be left to warn of that.
  if ('env' in import.meta) Reflect.set(globalThis, Symbol.for('latelink.importer'), importThroughVitest);
}

setup();
