// The types that the plugin takes from Fastify. A project that has no Fastify may still type-check this source.
// @ts-ignore
export type { FastifyInstance, FastifyReply, FastifyRequest, RouteOptions } from 'fastify';
