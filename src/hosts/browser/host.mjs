import { isUrl, messageOf } from '../../core/seam/shared.mjs';

/** @import { Host } from '../../core/seam/types.js' */

/** @type {Map<string, unknown>} The last failure of each import. */
const errors = new Map();
/** @type {Map<string, Promise<object>>} Modules that loaded, or are loading, under a new address. */
const refetched = new Map();
let refetches = 0;

/**
 * import() alone would resolve a path against the library's own address, which may be a CDN.
 * @param {string} path
 */
const pathToUrl = (path) => new URL(path, globalThis.document?.baseURI ?? globalThis.location?.href ?? 'file:///').href;

/**
 * The platform's `import()`, which takes JSON only when told to expect it.
 * @param {string} url
 * @returns {Promise<object>}
 */
export const importNatively = (url) =>
  /\.json($|[?#])/.test(url)
    ? import(/* @vite-ignore */ /* webpackIgnore: true */ url, { with: { type: 'json' } })
    : import(/* @vite-ignore */ /* webpackIgnore: true */ url);

/** @returns {{ imports?: Record<string, string>, integrity?: object }[]} */
const importMaps = () =>
  [...(globalThis.document?.querySelectorAll('script[type=importmap]') ?? [])].map((map) => JSON.parse(map.innerHTML));

/**
 * Where the page fetches a specifier from, if anywhere. A classic script or a bundle has no `import.meta.resolve` to ask.
 * @param {string} specifier
 */
function addressOf(specifier) {
  let address = isUrl(specifier) && specifier;
  let longest = 0;
  for (const { imports = {} } of importMaps()) {
    for (const name in imports) {
      const key = /^[./]/.test(name) ? pathToUrl(name) : name;
      if (key.length > longest && (key.endsWith('/') ? specifier.startsWith(key) : specifier === key)) {
        longest = key.length;
        address = pathToUrl(imports[name] + specifier.slice(longest));
      }
    }
  }
  return address;
}

/**
 * A browser may remember a failed fetch for the life of the page. A fragment makes it ask for the same file again.
 * @param {string} url
 * @param {unknown} error
 */
async function refetch(url, error) {
  const address = addressOf(url);
  // Under a new address the module would escape its hash in the import map.
  if (!address || importMaps().some((map) => map.integrity)) throw error;
  // Where a browser forgets failures, a static import would later make a second instance. So the new address is
  // taken only if the old one still fails once the server is back.
  if (!(await fetch(address)).ok) throw error;
  return importNatively(url).catch(() => importNatively(`${address}#${++refetches}`));
}

/** @type {Host} */
export const webHost = {
  pathToUrl,

  // The page's import map does this inside import().
  resolveBare: (specifier) => specifier,

  namesPackage: (specifier) => Boolean(addressOf(`${specifier}/`)),

  async importModule(url, importer, failures) {
    if (importer) return importer(url);
    try {
      return await (refetched.get(url) ?? importNatively(url));
    } catch (error) {
      // A module that was fetched, and then threw, throws the very same error each time. It must not run again.
      const isFetchFailure = error instanceof TypeError && error !== errors.get(url);
      errors.set(url, error);
      if (!failures || !isFetchFailure) throw error;
      if (!refetched.has(url)) {
        const loading = refetch(url, error);
        refetched.set(url, loading);
        loading.catch(() => refetched.delete(url));
      }
      return /** @type {Promise<object>} */ (refetched.get(url));
    }
  },

  async isAbsent(url, error) {
    const message = messageOf(error);
    // As in "Cannot find package 'kit'", for `kit/part`.
    const isNamed = message.split(/["'“”]/).some((quoted) => `${url}/`.startsWith(`${quoted}/`));
    if (url.startsWith('node:')) return true;
    if (error?.code === 'ERR_MODULE_NOT_FOUND') return error.url === url || isNamed;
    if (!(error instanceof TypeError)) return false;
    try {
      const address = addressOf(url);
      if (!address) return isNamed && /specifier|Module name/.test(message);
      // A browser reports a missing module and a missing import inside it alike, so the server is asked.
      const { ok, status, headers } = await fetch(address);
      // Servers of single-page applications answer every unknown path with the page, and object stores with 403.
      return ok ? /html/.test(`${headers.get('content-type')}`) : [403, 404, 410].includes(status);
    } catch {
      return false;
    }
  },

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
