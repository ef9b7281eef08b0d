/** The constructor options of @teqfw/di 2.11. */
export interface ContainerOptions {
  namespaces?: readonly { prefix: string; target: string | URL; defaultExt?: string }[];
  /** Codes that link to hook functions, under `namespaces`, before the first request. */
  preprocessors?: readonly string[];
  postprocessors?: readonly string[];
  hardener?: string | null;
  logging?: boolean;
  /** Has no effect: `inspect()` always works. */
  introspection?: boolean;
}
