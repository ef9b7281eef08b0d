import { applyOptions } from '../compat/options.mjs';
import { createConfig } from '../previous/config.mjs';
import { BaseContainer } from '../previous/container.mjs';
import { nodeHost } from '../hosts/node/host.mjs';

export { parse } from '../seam/shared.mjs';
export { LinkError } from '../seam/shared.mjs';

export class Container extends BaseContainer {
  /** @param {import('../../types/teqfw-options.js').ContainerOptions} [options] */
  constructor(options) {
    super(createConfig(nodeHost));
    if (options !== undefined) applyOptions(this, options);
  }
}

export default Container;
