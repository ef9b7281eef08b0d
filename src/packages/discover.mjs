import { findNamespaces } from './namespaces.mjs';
import { readOptions } from './options.mjs';
import { findPackages } from './packages.mjs';

/** @type {typeof import('../../types/node.js').discover} */
export async function discover(folder) {
  const { appRoot, openDisk } = readOptions({ appRoot: folder });
  const disk = openDisk();
  const namespaces = await findNamespaces(disk, await findPackages(disk, appRoot, { withExtras: true }));
  return (container) => {
    for (const { prefix, dirAbs, ext } of namespaces) container.addNamespaceRoot(prefix, dirAbs, ext);
  };
}
