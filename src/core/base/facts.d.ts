/** What a `LinkError` says in words, as data: its `facts`. Its `summary` is the message with no cause, chain or hint. */
export interface Facts {
  descriptor?: '__deps__' | '__link__';
  /** The export, wrapper or option at fault. */
  key?: string;
  /** The collection whose order is a loop. */
  collection?: string;
}
