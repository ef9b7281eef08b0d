import type { FastifyPluginAsync, FastifyReply, FastifyRequest, RegisterOptions } from 'fastify';
import type { Scope } from '../types.js';
import type { AdapterOptions } from './http.js';

export { http, type Route, type Routes } from './http.js';

export interface PluginOptions extends AdapterOptions, RegisterOptions {}

export type MountOptions = Omit<PluginOptions, 'container'>;

/** `Latelink_Fastify$`: the plugin, bound to the container that injects it. It never disposes that container. */
export type Mount = FastifyPluginAsync<MountOptions>;

declare module './linked.js' {
  interface Provided {
    Latelink_Fastify$: Mount;
  }
  interface RequestValues {
    fastify: { Http_Request$: FastifyRequest; Http_Response$: FastifyReply };
  }
}

declare module 'fastify' {
  interface FastifyRequest {
    /** Opened on first use, and disposed when the request is over. */
    readonly scope: Scope;
  }
}

/** Gives each request a scope, adds the controllers' routes, and disposes the container when Fastify closes. */
declare const plugin: FastifyPluginAsync<PluginOptions>;

export default plugin;
