import type { RegistryOptions } from './package-registry.js';

export interface NamespaceEntry {
  readonly prefix: string;
  readonly dirAbs: string;
  /** With its dot. */
  readonly ext: string;
}

/** Lists the namespaces that the packages of the package registry declare. */
export default class NamespaceRegistry {
  constructor(options: RegistryOptions);
  /** Longest prefix first. */
  build(): Promise<readonly NamespaceEntry[]>;
}
