// The package registry of @teqfw/di 2.x. Its path spells the code by which modules link it.
import { readOptions } from '../../../../hosts/packages/options.mjs';
import { findPackages } from '../../../../hosts/packages/packages.mjs';

/** @import Public, { RegistryOptions } from '../../../../../types/package-registry.js' */

/**
 * @template Json
 * @param {Json} value
 */
function freezeDeeply(value) {
  if (typeof value === 'object' && value) Object.values(value).forEach(freezeDeeply);
  return Object.freeze(value);
}

/** @implements {Public} */
export default class PackageRegistry {
  #options;

  /** @param {RegistryOptions} options */
  constructor(options) {
    this.#options = readOptions(options);
  }

  async build() {
    const packages = await findPackages(this.#options.openDisk(), this.#options.appRoot);
    return freezeDeeply(
      packages.map(({ name, rootAbs, rootReal, packageJson, needs }) => ({
        name,
        rootAbs,
        rootReal,
        packageJson,
        dependencies: [...new Set(needs.map((need) => need.rootReal))],
      })),
    );
  }
}
