import type { FastifyReply, FastifyRequest } from 'fastify';
import type { User } from '../Auth/User.ts';
import type Store from '../Note/Store.ts';

export const __deps__ = { default: { user: 'App_Auth_User$', store: 'App_Note_Store$' } };
export const __link__ = { default: { scoped: true } };

/** The guard. It asks for the user early, so that a stranger is refused before the body is read. */
async function signedIn(request: FastifyRequest) {
  await request.scope.get('App_Auth_User$');
}

// PostgreSQL cannot store a NUL.
const text = { type: 'string', minLength: 1, maxLength: 500, pattern: '^[^\\u0000]*$' };
const id = { type: 'integer', minimum: 1, maximum: 2 ** 31 - 1 };
const note = { type: 'object', properties: { id, text } };
const body = { type: 'object', required: ['text'], properties: { text } };
const params = { type: 'object', properties: { id } };
const querystring = { type: 'object', properties: { word: text } };

export const __routes__ = {
  default: [
    {
      method: 'GET',
      path: '/notes',
      handler: 'list',
      onRequest: signedIn,
      schema: { querystring, response: { 200: { type: 'array', items: note } } },
    },
    {
      method: 'POST',
      path: '/notes',
      handler: 'create',
      onRequest: signedIn,
      schema: { body, response: { 201: note } },
    },
    { method: 'DELETE', path: '/notes/:id', handler: 'remove', onRequest: signedIn, schema: { params } },
  ],
};

export default class Notes {
  #store: Store;
  #user: User;

  constructor({ user, store }: { user: User; store: Store }) {
    this.#store = store;
    this.#user = user;
  }

  async list(request: FastifyRequest<{ Querystring: { word?: string } }>) {
    return this.#store.ownedBy(this.#user.name, request.query.word);
  }

  async create(request: FastifyRequest<{ Body: { text: string } }>, reply: FastifyReply) {
    reply.code(201);
    return this.#store.add(this.#user.name, request.body.text);
  }

  async remove(request: FastifyRequest<{ Params: { id: number } }>, reply: FastifyReply) {
    if (await this.#store.remove(this.#user.name, request.params.id)) return reply.code(204).send();
    return reply.code(404).send({ message: `You have no note ${request.params.id}` });
  }
}
