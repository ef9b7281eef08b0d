export const __deps__ = { default: { store: 'App_Note_Store$' } };
export const __routes__ = { default: [{ method: 'GET', path: '/health', handler: 'show' }] };

export default ({ store }) => ({
  show: async () => ({ status: 'ok', notes: store.size }),
});
