import type Database from './Database.ts';
import type { Connection } from './Database.ts';

export const __deps__ = { default: { database: 'App_Db_Database$' } };
export const __link__ = { default: { scoped: true, dispose: 'rollBack' } };

/** One for each request and each job. It begins with its first query; what is not committed is rolled back. */
export default class Transaction {
  #database: Database;
  #connection: Promise<Connection> | undefined;
  #ending: Promise<void> | undefined;
  #failure: unknown;

  constructor({ database }: { database: Database }) {
    this.#database = database;
  }

  async query<Row>(sql: string, params?: unknown[]) {
    // A handler that outlasts the grace goes on after its scope has closed.
    this.#checkOpen();
    const connection = await (this.#connection ??= this.#database.begin());
    this.#checkOpen();
    try {
      return (await connection.query<Row>(sql, params)).rows;
    } catch (error) {
      throw (this.#failure = error);
    }
  }

  async commit() {
    this.#checkOpen();
    // After a failed query PostgreSQL answers a commit by rolling back, with no error.
    if (this.#failure) throw this.#failure;
    await (this.#ending = this.#end('commit'));
  }

  /** Waits for a commit that is under way, whose caller hears how it ends. */
  async rollBack() {
    await (this.#ending?.catch(() => {}) ?? (this.#ending = this.#end('rollback')));
  }

  async #end(outcome: 'commit' | 'rollback') {
    await (await this.#connection)?.end(outcome);
  }

  #checkOpen() {
    if (this.#ending) throw new Error('The transaction is over');
  }
}
