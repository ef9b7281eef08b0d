import { http } from 'latelink/fastify';

export default (container) =>
  container
    .addNamespaceRoot('App_', './src', '.ts', { base: import.meta.url })
    .use(http)
    .provide('App_Env$', { value: process.env })
    .provide('App_Job_NoteId$', { fromScope: true })
    .contribute('App_Controllers', 'App_Api_Health$')
    .contribute('App_Controllers', 'App_Api_Notes$');
