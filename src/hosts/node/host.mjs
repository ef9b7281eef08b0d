import { isAbsent, suggestModule } from './diagnose.mjs';
import { importInTurn } from './import-queue.mjs';

/** @import { Host } from '../../previous/internal.js' */

// An import of a built-in evaluates all its lazy exports, which every start would pay for.
const { existsSync, realpathSync } = process.getBuiltinModule('node:fs');
const { pathToFileURL } = process.getBuiltinModule('node:url');

/** @type {typeof import('import-meta-resolve') | undefined} */
let packageResolver;

/** @param {string} path */
const isWindowsPath = (path) => /^(?:[a-z]:[\\/]|\\\\)/i.test(path);

/**
 * The `pathname` of a URL is often passed for a path. A folder that really has `%20` in its name comes first.
 * @param {string} path
 */
const isUrlPath = (path) =>
  /^\/.*%[\da-f]{2}/i.test(path) && !existsSync(path) && existsSync(new URL(`file://${path}`));

/** @type {Host} */
export const nodeHost = {
  pathToUrl: (path) =>
    isUrlPath(path) ? `file://${path}` : pathToFileURL(path, isWindowsPath(path) ? { windows: true } : undefined).href,

  // import.meta.resolve takes no parent without a flag.
  resolveBare(specifier, parentUrl) {
    packageResolver ??= process.getBuiltinModule('node:module').createRequire(import.meta.url)('import-meta-resolve');
    const from = parentUrl?.startsWith('file:') ? realUrl(parentUrl) : pathToFileURL('./').href;
    return /** @type {NonNullable<typeof packageResolver>} */ (packageResolver).resolve(specifier, from);
  },

  importModule: importInTurn,

  isAbsent,

  suggestModule,

  isBuiltin({ platform, moduleName, exportName }, value) {
    /** @type {any} */
    const builtin = platform === 'node' && process.getBuiltinModule(moduleName);
    const globals = Object.values(Object.getOwnPropertyDescriptors(globalThis)).map((own) => own.value);
    return [process, performance, ...globals, builtin, builtin?.[exportName ?? 'default']].includes(value);
  },
};

/**
 * Node resolves from where a module really is, which is how pnpm and linked packages find their dependencies.
 * @param {string} url
 */
function realUrl(url) {
  try {
    return pathToFileURL(realpathSync(new URL(url))).href;
  } catch {
    return url;
  }
}
