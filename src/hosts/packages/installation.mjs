// Joins the steps of discovery: check the options, list the packages, read their namespaces.
import { findNamespaces } from './namespaces.mjs';
import { readOptions } from './options.mjs';
import { AT_RUN_TIME, findPackages } from './packages.mjs';

/**
 * What an application and everything installed for it declare.
 * @param {string | URL} folder
 */
export async function namespacesOf(folder) {
  const { appRoot, openDisk } = readOptions({ appRoot: folder });
  const disk = openDisk();
  return findNamespaces(disk, await findPackages(disk, appRoot, AT_RUN_TIME));
}
