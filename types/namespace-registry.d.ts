import type { RegistryOptions } from './package-registry.js';

export interface NamespaceEntry {
  readonly prefix: string;
  readonly dirAbs: string;
  /** With its dot. */
  readonly ext: string;
}

/** Lists the namespaces declared by the application and its transitive `dependencies`. */
export default class NamespaceRegistry {
  constructor(options: RegistryOptions);
  /** Longest prefix first. */
  build(): Promise<readonly NamespaceEntry[]>;
}
