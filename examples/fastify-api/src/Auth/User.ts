import type { FastifyRequest } from 'fastify';
import type Tokens from './Tokens.ts';

export const __deps__ = { default: { request: 'Http_Request$', tokens: 'App_Auth_Tokens$' } };
export const __link__ = { default: { scoped: true } };

export interface User {
  name: string;
}

/** Who sent this request. Whatever needs a user refuses a stranger with 401, by depending on this. */
export default ({ request, tokens }: { request: FastifyRequest; tokens: Tokens }): User => {
  const name = tokens.userOf(/^Bearer (\S+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? '');
  if (name) return { name };
  const refusal = { statusCode: 401, headers: { 'www-authenticate': 'Bearer' } };
  throw Object.assign(new Error('A known bearer token is required'), refusal);
};
