import { http } from 'latelink/fastify';

export default (container) =>
  container
    .addNamespaceRoot('App_', new URL('./src/', import.meta.url), '.mjs')
    .use(http)
    .provide('App_Env$', { value: process.env })
    .contribute('App_Controllers', 'App_Api_Health$')
    .contribute('App_Controllers', 'App_Api_Notes$');
