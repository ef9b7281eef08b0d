import type Store from '../Note/Store.ts';

export const __deps__ = { default: { store: 'App_Note_Store$' } };
export const __link__ = { default: { scoped: true } };
export const __routes__ = { default: [{ method: 'GET', path: '/health', handler: 'show' }] };

export default ({ store }: { store: Store }) => ({
  show: async () => ({ status: 'ok', notes: await store.count() }),
});
