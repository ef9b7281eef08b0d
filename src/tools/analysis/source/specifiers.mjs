// The reader's way into the resolver.

/** @import { FileCache } from './file-cache.mjs' */

export { isInstalled, packageOf } from '../resolver/packages.mjs';

/** @type {(specifier: string, parent: string, files: FileCache) => import('../resolver/types.js').Located} */
export const locateImported = (specifier, parent, files) => files.resolver.locate(specifier, parent);
/** @type {typeof locateImported} */
export const locateRequired = (specifier, parent, files) => files.resolver.locate(specifier, parent, true);
