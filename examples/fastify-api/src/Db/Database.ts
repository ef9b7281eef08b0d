import { PGlite, type Transaction } from '@electric-sql/pglite';
import type Config from '../Config.ts';

export const __deps__ = { default: { config: 'App_Config$' } };
export const __link__ = { default: { init: 'open', dispose: 'close' } };

const SCHEMA = `
  create table if not exists notes (id serial primary key, owner text not null, text text not null, words text[]);
  create table if not exists jobs (note_id integer primary key references notes on delete cascade);
`;

/** One transaction in progress. */
export interface Connection {
  query<Row>(sql: string, params?: unknown[]): Promise<{ rows: Row[] }>;
  end(outcome: 'commit' | 'rollback'): Promise<void>;
}

/** The only module that knows PGlite. With a PostgreSQL server, `begin` would take a client from a pool. */
export default class Database {
  #dataDir: string | undefined;
  #engine!: PGlite;

  constructor({ config }: { config: Config }) {
    this.#dataDir = config.dataDir;
  }

  async open() {
    this.#engine = await PGlite.create(this.#dataDir);
    await this.#engine.exec(SCHEMA);
  }

  async query<Row>(sql: string, params?: unknown[]) {
    return (await this.#engine.query<Row>(sql, params)).rows;
  }

  /** PGlite has one connection, so this waits for the transaction before it. */
  begin() {
    return new Promise<Connection>((resolve, reject) => {
      const ended = this.#engine.transaction(
        (transaction: Transaction) =>
          new Promise<void>((finish) =>
            resolve({
              query: (sql, params) => transaction.query(sql, params),
              async end(outcome) {
                finish(outcome === 'rollback' ? transaction.rollback() : undefined);
                await ended;
              },
            }),
          ),
      );
      ended.catch(reject);
    });
  }

  close() {
    return this.#engine.close();
  }
}
