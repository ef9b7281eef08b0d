// The namespace registry of @teqfw/di 2.x. Its path spells the code by which modules link it.
import { findNamespaces } from '../../../../hosts/packages/namespaces.mjs';
import { readOptions } from '../../../../hosts/packages/options.mjs';
import { findPackages } from '../../../../hosts/packages/packages.mjs';

/** @import Public from '../../../../../types/namespace-registry.js' */
/** @import { RegistryOptions } from '../../../../../types/package-registry.js' */

/** @implements {Public} */
export default class NamespaceRegistry {
  #options;

  /** @param {RegistryOptions} options */
  constructor(options) {
    this.#options = readOptions(options);
  }

  async build() {
    const disk = this.#options.openDisk();
    return findNamespaces(disk, await findPackages(disk, this.#options.appRoot));
  }
}
