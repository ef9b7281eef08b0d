// The only syntax in the portable core that is newer than ES2022. A page loads this file when it first links JSON, so
// that a browser which cannot parse it loses nothing else.

/**
 * @param {string} url
 * @returns {Promise<object>}
 */
export default (url) => import(/* @vite-ignore */ /* webpackIgnore: true */ url, { with: { type: 'json' } });
