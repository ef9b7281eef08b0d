// The entry `latelink/v1` for Node.
import { nodeHost } from '../../hosts/node/host.mjs';
import { LegacyConfig } from './config.mjs';
import { LegacyContainer } from './container.mjs';

export { dialect } from './dialect.mjs';
export { default as Replace } from './replace.mjs';

export class Container extends LegacyContainer {
  constructor() {
    super(nodeHost);
  }
}

export class Config extends LegacyConfig {
  constructor() {
    super(new Container());
  }
}

export default Container;
