import { createConfig } from './config.mjs';
import { BaseContainer } from './container.mjs';
import { demand } from './errors.mjs';
import { webHost } from './load/web-host.mjs';

export { parse } from './code/parse.mjs';
export { LinkError } from './errors.mjs';

export class Container extends BaseContainer {
  /** @param {import('../types/teqfw-options.js').ContainerOptions} [options] */
  constructor({ namespaces = [], preprocessors, postprocessors, hardener } = {}) {
    super(createConfig(webHost));
    demand(!(preprocessors?.length || postprocessors?.length || hardener), 'Hooks given as codes need Node');
    for (const { prefix, target, defaultExt } of namespaces) this.addNamespaceRoot(prefix, target, defaultExt);
  }
}

export default Container;
