// The main entry outside Node, and the source of the browser bundles: a container with the web host.
import { BaseContainer, createConfig } from './core/seam/linker.mjs';
import { demand } from './core/seam/shared.mjs';
import { webHost } from './hosts/browser/host.mjs';

export { LinkError, parse } from './core/seam/shared.mjs';

export class Container extends BaseContainer {
  /** @param {import('../types/teqfw-options.js').ContainerOptions} [options] */
  constructor({ namespaces = [], preprocessors, postprocessors, hardener } = {}) {
    super(createConfig(webHost));
    demand(!(preprocessors?.length || postprocessors?.length || hardener), 'Hooks given as codes need Node');
    for (const { prefix, target, defaultExt } of namespaces) this.addNamespaceRoot(prefix, target, defaultExt);
  }
}

export default Container;
