// The example service, with a route that takes its time, on Fastify or (FRAMEWORK=express) on Express.
import { http } from 'latelink/express';
import example from '../../../examples/fastify-api/latelink.config.mjs';

export default (container) => {
  container.use(example).addNamespaceRoot('Proof_', './src', '.mjs', { base: import.meta.url });
  if (process.env.FRAMEWORK === 'express') container.use(http).alias('App_Server', 'Proof_Express_Server');
  else container.contribute('App_Controllers', 'Proof_Fastify_Slow$');
};
