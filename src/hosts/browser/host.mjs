// The host for browsers, and for any other platform that has `import()` and `fetch()`.
import { addressOf, pathToUrl } from './addresses.mjs';
import { diagnose } from './diagnose.mjs';
import { importModule, wouldForget } from './imports.mjs';

/** @type {import('../../core/seam/types.js').Host} */
export const webHost = {
  pathToUrl,

  // The page's import map does this inside import().
  resolveBare: (specifier) => specifier,

  namesPackage: (specifier) => Boolean(addressOf(`${specifier}/`)),
  importModule,
  forbidsRetry: wouldForget,
  isAbsent: async (url, error) => Boolean((await diagnose(url, error)).absent),
  hintFor: async ({ url }, error) => url && (await diagnose(url, error)).hint,

  *platformObjects() {
    // The bundle may also run on Node, which warns whoever reads its `localStorage`.
    const ofPage = globalThis.document ? ['document', 'location', 'history', 'localStorage', 'sessionStorage'] : [];
    for (const name of [...ofPage, 'navigator', 'crypto', 'performance', 'process']) {
      try {
        yield Reflect.get(globalThis, name);
      } catch {
        // A page may be denied its storage.
      }
    }
  },
};
