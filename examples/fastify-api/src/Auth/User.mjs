export const __deps__ = { default: { request: 'Http_Request$', tokens: 'App_Auth_Tokens$' } };
export const __link__ = { default: { scoped: true } };

/** Who sent this request, or null. The guard and the controller share one. */
export default ({ request, tokens }) => {
  const name = tokens.userOf(/^Bearer (\S+)$/i.exec(request.headers.authorization ?? '')?.[1]);
  return name ? { name } : null;
};
