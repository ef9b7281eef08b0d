// Reads the roots of a package that is written for `@teqfw/di` 1.x, and has no configuration of ours.
import { join, resolve } from 'node:path';
import { LinkError, isString } from '../../../core/seam/shared.mjs';
import { declarationsIn } from '../../../hosts/packages/namespaces.mjs';
import { readOptions } from '../../../hosts/packages/options.mjs';
import { readPackageJson } from '../../../hosts/packages/package-json.mjs';
import { findPackages } from '../../../hosts/packages/packages.mjs';
import { isFile } from '../source/files.mjs';

/** @import { Dialect, Plugin } from '../../../../types.js' */
/** @import { Disk } from '../../../hosts/packages/disk.mjs' */

/**
 * @param {Disk} disk
 * @param {string} folder
 */
async function autoloadOf(disk, folder) {
  const file = join(folder, 'teqfw.json');
  const autoload = isFile(file) && (await readPackageJson(disk, file))['@teqfw/di']?.autoload;
  if (!autoload) return undefined;
  const { ns, path, ext = '.js' } = autoload;
  if (![ns, path, ext].every(isString)) throw new LinkError('E_CONFIG', `In ${file}, autoload must be {ns, path, ext}`);
  return { ns, path: resolve(folder, path), ext };
}

/**
 * A package written for `@teqfw/di` 1.x names its root in teqfw.json, and so do the plugins that it depends on.
 * @param {string} folder
 * @returns {Promise<{ plugin: Plugin, dialect: Dialect } | undefined>} Nothing for any other package.
 */
export async function legacyNamespaces(folder) {
  const disk = readOptions({ appRoot: folder }).openDisk();
  const packageJson = await readPackageJson(disk, join(folder, 'package.json'));
  if (declarationsIn(packageJson).some(({ list }) => list) || !(await autoloadOf(disk, folder))) return undefined;
  // 1.x never asked for its dependencies to be installed; a code that needs a missing one is reported in its own place.
  const packages = await findPackages(disk, folder).catch(() => [{ rootAbs: folder }]);
  const roots = await Promise.all(packages.map(({ rootAbs }) => autoloadOf(disk, rootAbs)));
  const { dialect } = await import('../../../compat/v1/node.mjs');
  const { ownModule } = await import('../../../compat/v1/own-modules.mjs');
  /** @type {Plugin} */
  const plugin = (container) => {
    for (const root of roots) if (root) container.addNamespaceRoot(root.ns, root.path, root.ext, { dialect });
    // The library's own modules are known by this place, although they have no files.
    if (!roots.some((root) => root?.ns === 'TeqFw_Di_' || root?.ns === 'TeqFw_Di'))
      container.addNamespaceRoot('TeqFw_Di_', join(folder, 'node_modules/@teqfw/di/src'), '.js', { dialect });
    container.setImporter(async (url) => ownModule('', url) ?? import(url));
  };
  return { plugin, dialect };
}
