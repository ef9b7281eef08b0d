export const __deps__ = { default: { env: 'App_Env$' } };

export default ({ env }) => {
  const pairs = (env.API_TOKENS ?? 'demo:guest').split(',').map((pair) => pair.trim().split(':'));
  if (pairs.some((pair) => pair.length !== 2 || pair.includes('')))
    throw new Error('API_TOKENS must be token:user pairs, separated by commas');
  const users = new Map(pairs);
  return { userOf: (token) => users.get(token) };
};
