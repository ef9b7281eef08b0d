import type { Container } from '../types.js';

/** One entry of `__routes__`. Any other key goes to the framework. */
export interface Route {
  readonly method: string | readonly string[];
  readonly path: string;
  /** The name of the controller's method. */
  readonly handler: string;
  readonly [option: string]: unknown;
}

/** A module's `__routes__`, keyed by export name. */
export type Routes = Readonly<Record<string, readonly Route[]>>;

export interface AdapterOptions {
  container: Container;
  /** Codes, and `all:` names or patterns. Without any, the adapter only gives requests their scopes. */
  controllers?: string | readonly string[];
  /** Whether `currentScope()` gives the request's scope. Default `true`. */
  ambient?: boolean;
  /** How long to wait, in milliseconds, for requests at shutdown, and for work that may never end. Default 5000. */
  grace?: number;
}

/** Provides `Http_Request$`, `Http_Response$`, and the adapter itself as `Latelink_Fastify$` or `Latelink_Express$`. */
export function http(container: Container): void;
