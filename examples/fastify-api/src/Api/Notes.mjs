export const __deps__ = { default: { store: 'App_Note_Store$', user: 'App_Auth_User$' } };
export const __link__ = { default: { scoped: true } };

/** The guard. It runs before the body is read, and before this controller is built. */
async function signedIn(request, reply) {
  const user = await request.scope.get('App_Auth_User$');
  if (!user)
    return reply.code(401).header('www-authenticate', 'Bearer').send({ message: 'A known bearer token is required' });
}

const text = { type: 'string', minLength: 1, maxLength: 500 };
const id = { type: 'integer', minimum: 1 };
const note = { type: 'object', properties: { id, text } };
const body = { type: 'object', required: ['text'], properties: { text } };
const params = { type: 'object', properties: { id } };

export const __routes__ = {
  default: [
    {
      method: 'GET',
      path: '/notes',
      handler: 'list',
      onRequest: signedIn,
      schema: { response: { 200: { type: 'array', items: note } } },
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
  #store;
  #user;

  constructor({ store, user }) {
    this.#store = store;
    this.#user = user;
  }

  async list() {
    return this.#store.ownedBy(this.#user.name);
  }

  async create(request, reply) {
    reply.code(201);
    return this.#store.add(this.#user.name, request.body.text);
  }

  async remove(request, reply) {
    if (this.#store.remove(this.#user.name, request.params.id)) return reply.code(204).send();
    return reply.code(404).send({ message: `You have no note ${request.params.id}` });
  }
}
