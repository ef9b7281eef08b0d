import { findNamespaces } from './namespaces.mjs';
import { readOptions } from './options.mjs';
import { findPackages } from './packages.mjs';

/**
 * What an application and everything installed for it declare.
 * @param {string | URL} folder
 */
export async function namespacesOf(folder) {
  const { appRoot, openDisk } = readOptions({ appRoot: folder });
  const disk = openDisk();
  return findNamespaces(disk, await findPackages(disk, appRoot, { withExtras: true }));
}
