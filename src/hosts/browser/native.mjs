// The platform's own `import()`, in a form that bundlers leave alone.

/**
 * @param {string} url
 * @returns {Promise<any>}
 */
export const importScript = (url) => import(/* @vite-ignore */ /* webpackIgnore: true */ url);

/** @param {string} url `import()` takes JSON only when it is told to expect it. */
export const isJson = (url) => /\.json($|[?#])/.test(url);
