import { setTimeout as sleep } from 'node:timers/promises';

export const __deps__ = { default: { user: 'App_Auth_User$', store: 'App_Note_Store$' } };
export const __link__ = { default: { scoped: true } };
export const __routes__ = { default: [{ method: 'POST', path: '/slow-notes', handler: 'create' }] };

export default ({ user, store }) => ({
  /** Writes, and answers after a pause in which the transaction stays open. */
  async create({ body }, reply) {
    const note = await store.add(user.name, body.text);
    console.log(`Holding ${body.text}`);
    await sleep(body.pause);
    reply.code(201);
    return note;
  },
});
