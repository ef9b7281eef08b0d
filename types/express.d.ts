import type { Request, Response, Router, RouterOptions as ExpressRouterOptions } from 'express';
import type { Scope } from '../types.js';
import type { AdapterOptions } from './http.js';

export { http, type Route, type Routes } from './http.js';

export interface RouterOptions extends AdapterOptions, ExpressRouterOptions {}

export type MountOptions = Omit<RouterOptions, 'container'>;

/** `Latelink_Express$`: the router function, bound to the container that injects it. */
export type Mount = (options?: MountOptions) => Promise<Router>;

declare module './linked.js' {
  interface Provided {
    Latelink_Express$: Mount;
  }
  interface RequestValues {
    express: { Http_Request$: Request; Http_Response$: Response };
  }
}

declare global {
  namespace Express {
    interface Request {
      /** Opened on first use, and disposed when the request is over. */
      readonly scope: Scope;
    }
  }
}

/** Resolves to a router that gives each request a scope and serves the controllers' routes. */
export default function router(options: RouterOptions): Promise<Router>;
