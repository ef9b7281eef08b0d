export const __deps__ = { default: { env: 'App_Env$' } };

export default class Config {
  readonly host: string;
  readonly port: number;
  readonly dataDir: string | undefined;
  readonly grace: number;

  constructor({ env }: { env: NodeJS.ProcessEnv }) {
    const whole = (name: string, fallback: string) => {
      const text = env[name] ?? fallback;
      if (!/^\d+$/.test(text)) throw new Error(`${name} must be a whole number, not '${text}'`);
      return Number(text);
    };
    this.host = env.HOST ?? '127.0.0.1';
    this.port = whole('PORT', '3000');
    this.dataDir = env.DATA_DIR;
    this.grace = whole('GRACE_MS', '5000');
  }
}
