import { setTimeout as sleep } from 'node:timers/promises';

export const __deps__ = {
  default: { user: 'App_Auth_User$', store: 'App_Note_Store$', transaction: 'App_Db_Transaction$' },
};
export const __link__ = { default: { scoped: true } };
export const __routes__ = {
  default: ['/notes', '/slow-notes'].map((path) => ({ method: 'POST', path, handler: 'create' })),
};

export default ({ user, store, transaction }) => ({
  async create({ body }, response) {
    const note = await store.add(user.name, body.text);
    if (body.pause) {
      console.log(`Holding ${body.text}`);
      await sleep(body.pause);
    }
    await transaction.commit();
    response.status(201).json(note);
  },
});
