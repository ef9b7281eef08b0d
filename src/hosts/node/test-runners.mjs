// What the Node host knows of Vitest and Jest, which load an application's modules in place of Node.

// `latelink/vite` sets the first, anew for each test file.
const RUNNER_IMPORTER = Symbol.for('latelink.importer');
const WARNED = Symbol.for('latelink.warnedOfVitest');

/** @returns {import('../../../types.js').Importer | undefined} Vitest's own `import()`, where the plugin is in use. */
export const runnerImporter = () => Reflect.get(globalThis, RUNNER_IMPORTER);

export const isInVitest = () => '__vitest_worker__' in globalThis;

/**
 * Vitest leaves installed packages to Node, so it loses nothing by those.
 * @param {string} url
 */
export function warnOfVitest(url) {
  if (!url.startsWith('file:') || url.includes('/node_modules/') || WARNED in globalThis) return;
  Reflect.set(globalThis, WARNED, true);
  console.warn(
    'latelink: linked modules bypass Vitest, so vi.mock, coverage and watch mode miss them. ' +
      "Add the plugin: import latelink from 'latelink/vite', then plugins: [latelink()]",
  );
}

/**
 * Jest loads modules itself, with its own mappings, and its `resolve` does take a parent.
 * @returns {((specifier: string, parentUrl: string) => string) | undefined}
 */
export function jestResolver() {
  // A bundle may have no `import.meta`. Inside `try`, and read member by member, it draws no warning from a bundler.
  try {
    // @ts-expect-error `jest` is Jest's own addition.
    return import.meta.jest && import.meta.resolve;
  } catch {
    return undefined;
  }
}
