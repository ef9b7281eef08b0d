import Fastify, { type FastifyReply, type FastifyRequest } from 'fastify';
import type { Mount } from 'latelink/fastify';
import type Config from './Config.ts';
import type Transaction from './Db/Transaction.ts';

export const __deps__ = { default: { config: 'App_Config$', mount: 'Latelink_Fastify$' } };
export const __link__ = { default: { init: 'prepare', start: 'listen', stop: 'close' } };

/** A success is sent only once it is stored. If the commit fails, the client gets the error instead. */
async function commitOnSuccess(request: FastifyRequest, reply: FastifyReply) {
  if (reply.statusCode >= 400) return;
  const transaction: Transaction = await request.scope.get('App_Db_Transaction$');
  await transaction.commit();
}

export default ({ config, mount }: { config: Config; mount: Mount }) => {
  const app = Fastify({ logger: { level: 'warn' } });
  return {
    async prepare() {
      await app.register(mount, { controllers: 'all:App_Controllers', prefix: '/api', grace: config.grace });
      await app.addHook('onSend', commitOnSuccess).ready();
    },
    async listen() {
      console.log(`Listening on ${await app.listen({ host: config.host, port: config.port })}`);
    },
    close: () => app.close(),
    inject: app.inject.bind(app),
  };
};
