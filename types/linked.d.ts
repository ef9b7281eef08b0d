/** A code that `get` accepts. */
export type Code<C extends string> = C;

/** The value that a code links to. */
export type Linked<C extends string> = any;
