/** A `LinkError`'s `facts`: what its message says in words, as data for the tools. */
export interface Facts {
  descriptor?: '__deps__' | '__link__';
  /** The keys that lead from the descriptor down to the entry at fault, such as `['default', '1']`. */
  path?: readonly string[];
  /** The descriptor is a static property of the class or function. */
  isStatic?: boolean;
  /** The export, wrapper or option at fault. */
  key?: string;
  /** The collection whose order is a loop. */
  collection?: string;
  /** For `E_LIFETIME`: the `fromScope` values that a scope must be given to build what is scoped. */
  scopeValues?: readonly string[];
}
