import { once } from 'node:events';
import { createServer } from 'node:http';
import express from 'express';

export const __deps__ = { default: { config: 'App_Config$', router: 'Latelink_Express$' } };
export const __link__ = { default: { start: 'listen', stop: 'close' } };

export default async ({ config, router }) => {
  const routes = await router({ controllers: 'Proof_Express_Notes$', grace: config.grace });
  // In any other environment Express prints each refusal.
  const server = createServer(express().set('env', 'test').use('/api', express.json(), routes));
  return {
    async listen() {
      await once(server.listen(config.port, config.host), 'listening');
      console.log(`Listening on http://${config.host}:${server.address().port}`);
    },
    close: () => once(server.close(), 'close'),
  };
};
