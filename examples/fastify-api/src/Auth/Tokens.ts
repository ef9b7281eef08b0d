export const __deps__ = { default: { env: 'App_Env$' } };

export default class Tokens {
  #users: Map<string, string>;

  constructor({ env }: { env: NodeJS.ProcessEnv }) {
    const pairs = (env.API_TOKENS ?? 'demo:guest').split(',').map((pair) => pair.trim().split(':'));
    if (pairs.some((pair) => pair.length !== 2 || pair.includes('')))
      throw new Error('API_TOKENS must be token:user pairs, separated by commas');
    this.#users = new Map(pairs.map(([token, user]) => [token, user]));
  }

  userOf(token: string) {
    return this.#users.get(token);
  }
}
