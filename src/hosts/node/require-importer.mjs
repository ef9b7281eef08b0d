import { isUrl } from '../../seam/shared.mjs';
import { importResolved } from './import-queue.mjs';

const { fileURLToPath } = process.getBuiltinModule('node:url');
const { isModuleNamespaceObject } = process.getBuiltinModule('node:util').types;

/** What require() refuses before it runs anything, and import() can do. Any other failure is the module's own. */
const NEEDS_IMPORT = /^ERR_REQUIRE_|^MODULE_NOT_FOUND$/;

/** @type {NodeJS.Require | undefined} */
let requireFile;

/** @type {import('../../../types.js').Importer} */
export function requireImporter(url) {
  // The host has already failed to resolve it; import() from here might find one of latelink's own dependencies.
  if (!isUrl(url)) throw Object.assign(new Error(`Cannot find package '${url}'`), { code: 'ERR_MODULE_NOT_FOUND' });
  // Only these extensions are sure to be ES modules or cheap to tell; a query would be lost on the way to a path.
  if (/^file:[^?#]*\.m?js$/.test(url)) {
    try {
      requireFile ??= process.getBuiltinModule('node:module').createRequire(process.execPath);
      const exported = requireFile(fileURLToPath(url));
      // A promise would call an export named `then`; the stand-in lets the loader refuse it instead.
      if (isModuleNamespaceObject(exported)) return 'then' in exported ? { then: true } : exported;
    } catch (error) {
      if (!NEEDS_IMPORT.test(/** @type {any} */ (error)?.code)) throw error;
    }
  }
  return importResolved(url);
}
