// Asks Node whether a module that it has imported is CommonJS. On Node 20 the namespace does not show that.
const { realpathSync } = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');
const { fileURLToPath } = process.getBuiltinModule('node:url');

/**
 * Whether `exported` is the `module.exports` of the file at `url`. `import()` leaves a CommonJS module in the cache of
 * `require`, under its real path unless symbolic links are preserved.
 * @param {string} url
 * @param {object} exported
 */
export function isCommonJs(url, exported) {
  try {
    const { cache } = createRequire(url);
    const path = fileURLToPath(url);
    return (cache[path] ?? cache[realpathSync(path)])?.exports === exported;
  } catch {
    // It is no file.
    return false;
  }
}
