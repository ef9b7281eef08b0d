// They start in this order and stop in the reverse, so the server ceases to take work first.
export const __deps__ = { default: { worker: 'App_Job_Worker$', server: 'App_Server$' } };

export default (services: { worker: object; server: object }) => services;
