// Tells what a failed import means in Node: whether the module is absent, and what to do about it.
import { isUrl, messageOf } from '../../core/seam/shared.mjs';
import { diagnose } from '../browser/diagnose.mjs';

const { existsSync } = process.getBuiltinModule('node:fs');
const { URL } = process.getBuiltinModule('node:url');

const NOT_FOUND = ['ERR_MODULE_NOT_FOUND', 'MODULE_NOT_FOUND', 'ENOENT', 'ENOTDIR'];

/**
 * A missing import inside a module fails with the same code as a missing module, so the code alone is not enough.
 * @param {string} url
 * @param {any} error
 */
export function isAbsent(url, error) {
  if (url.startsWith('node:')) return !process.getBuiltinModule(url);
  if (/^https?:/.test(url) && error instanceof TypeError)
    return diagnose(url, error).then(({ absent = false }) => absent);
  if (!NOT_FOUND.includes(error?.code)) return false;
  if (url.startsWith('file:')) return !existsSync(new URL(url));
  if (isUrl(url)) return (error.url ?? url) === url;
  // A package that is installed but lacks its entry file is named by its path.
  const packageName = url.split('/', url.startsWith('@') ? 2 : 1).join('/');
  // Yarn Plug'n'Play sets the name in no quotes.
  const mentions = [`'${packageName}'`, `'${url}'`, `access ${packageName},`, `access ${packageName} (`];
  return mentions.some((mention) => messageOf(error).includes(mention));
}

/**
 * Adds what to do, where Node's message does not say.
 * @param {any} error
 */
export function withRemedy(error) {
  if (error?.code === 'ERR_UNKNOWN_FILE_EXTENSION' && /\.[cm]?ts$/.test(error.message))
    error.message += '. TypeScript needs Node 22.18 or later, or a loader such as tsx';
  return error;
}
