// The main entry in Node: a container with the Node host, which also takes the constructor options of @teqfw/di.
import { applyOptions } from './teqfw-options.mjs';
import { BaseContainer, createConfig } from '../core/seam/linker.mjs';
import { nodeHost } from '../hosts/node/host.mjs';

export { LinkError, parse } from '../core/seam/shared.mjs';

export class Container extends BaseContainer {
  /** @param {import('../../types/teqfw-options.js').ContainerOptions} [options] */
  constructor(options) {
    const config = createConfig(nodeHost);
    super(config);
    if (options !== undefined) applyOptions(this, config, options);
  }
}

export default Container;
