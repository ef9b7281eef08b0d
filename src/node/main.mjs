import { applyOptions } from '../compat/options.mjs';
import { createConfig } from '../config.mjs';
import { BaseContainer } from '../container.mjs';
import { nodeHost } from './host.mjs';

export { parse } from '../code/parse.mjs';
export { LinkError } from '../errors.mjs';

export class Container extends BaseContainer {
  /** @param {import('../../types/teqfw-options.js').ContainerOptions} [options] */
  constructor(options) {
    super(createConfig(nodeHost));
    if (options !== undefined) applyOptions(this, options);
  }
}

export default Container;
