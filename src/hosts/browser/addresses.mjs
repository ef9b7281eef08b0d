// Works out where a page fetches a module from.
import { isUrl } from '../../core/seam/shared.mjs';

/**
 * import() alone would resolve a path against the library's own address, which may be a CDN.
 * @param {string} path
 */
export const pathToUrl = (path) =>
  new URL(path, globalThis.document?.baseURI ?? globalThis.location?.href ?? 'file:///').href;

/** @returns {{ imports?: Record<string, string>, integrity?: object }[]} */
const importMaps = () =>
  [...(globalThis.document?.querySelectorAll('script[type=importmap]') ?? [])].map((map) => JSON.parse(map.innerHTML));

/** Whether the page checks its modules against hashes. Those hold only for `import()` of the listed address. */
export const checksIntegrity = () => importMaps().some((map) => map.integrity);

/**
 * Where the page fetches a specifier from, if anywhere. A classic script or a bundle has no `import.meta.resolve`.
 * @param {string} specifier
 */
export function addressOf(specifier) {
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
