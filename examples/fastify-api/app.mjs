import Fastify from 'fastify';
import latelink from 'latelink/fastify';

export const createApp = (container) =>
  Fastify({ logger: { level: 'warn' } }).register(latelink, {
    container,
    controllers: 'all:App_Controllers',
    prefix: '/api',
  });
