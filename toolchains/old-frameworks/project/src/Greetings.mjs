export const __deps__ = { default: { request: 'Http_Request$' } };
export const __link__ = { default: { scoped: true } };
export const __routes__ = {
  default: [
    { method: 'GET', path: '/hello/:name', handler: 'greet' },
    { method: 'GET', path: '/refused', handler: 'refuse' },
  ],
};

export default ({ request }) => ({
  greet: (_, response) => response.send(`hello ${request.params.name}`),
  refuse: () => Promise.reject(Object.assign(new Error('refused'), { statusCode: 403 })),
});
