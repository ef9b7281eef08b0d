import { createConfig } from './config.mjs';
import { BaseContainer } from './container.mjs';
import { webHost } from './load/web-host.mjs';

export { parse } from './code/parse.mjs';
export { LinkError } from './errors.mjs';

export class Container extends BaseContainer {
  constructor() {
    super(createConfig(webHost));
  }
}

export default Container;
