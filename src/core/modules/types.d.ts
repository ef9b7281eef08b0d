// What the loader knows of one module.
import type { LinkError } from '../base/errors.mjs';
import type { ModulePlace } from '../base/types.js';

/** One per module, written only by the loader. Until it has a `namespace`, each request that needs it tries to load it. */
export interface ModuleRecord extends ModulePlace {
  /** The exports that its author meant. */
  namespace?: any;
  /** What `import()` gave, which differs for CommonJS. */
  imported?: object;
  /** The namespace is a mock or a provided value. */
  standIn?: boolean;
  fault?: LinkError;
  /** The fault is that the module itself does not exist. */
  absent?: boolean;
  loading?: Promise<void>;
  /** How many attempts to load it have ended since the first that failed, that one included. */
  failures?: number;
  /** Why a bare specifier did not resolve. */
  unresolved?: unknown;
  /** Why the host forbids its import. */
  objection?: string;
}
