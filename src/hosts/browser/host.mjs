import { isUrl, messageOf } from '../../seam/shared.mjs';

/** @type {import('../../previous/internal.js').Host} */
export const webHost = {
  // import() alone would resolve a path against the library's own address, which may be a CDN.
  pathToUrl: (path) => new URL(path, globalThis.document?.baseURI ?? globalThis.location?.href ?? 'file:///').href,

  // The page's import map does this inside import().
  resolveBare: (specifier) => specifier,

  importModule: async (url, importer) =>
    importer ? importer(url) : import(/* @vite-ignore */ /* webpackIgnore: true */ url),

  // A browser reports a missing module and a missing import inside it alike, so the server is asked.
  async isAbsent(url, error) {
    const message = messageOf(error);
    if (url.startsWith('node:') || (error?.code === 'ERR_MODULE_NOT_FOUND' && error.url === url)) return true;
    if (!(error instanceof TypeError)) return false;
    const address = isUrl(url) ? url : /https?:\S+/.exec(message)?.[0];
    if (!address) return /specifier/.test(message) && message.split(/["'“”]/).includes(url);
    try {
      const { ok, status, headers } = await fetch(address);
      // Servers of single-page applications answer every unknown path with the page.
      return ok ? /html/.test(`${headers.get('content-type')}`) : status === 404 || status === 410;
    } catch {
      return false;
    }
  },
};
