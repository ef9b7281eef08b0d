import type Transaction from '../Db/Transaction.ts';

export const __deps__ = { default: { transaction: 'App_Db_Transaction$' } };
export const __link__ = { default: { scoped: true } };

export interface Note {
  id: number;
  text: string;
}

export default class Store {
  #transaction: Transaction;

  constructor({ transaction }: { transaction: Transaction }) {
    this.#transaction = transaction;
  }

  async count() {
    const [{ count }] = await this.#transaction.query<{ count: number }>('select count(*)::integer from notes');
    return count;
  }

  /** A note is found by a word once the worker has indexed it. */
  ownedBy(owner: string, word?: string) {
    return this.#transaction.query<Note>(
      'select id, text from notes where owner = $1 and ($2::text is null or $2 = any(words)) order by id',
      [owner, word?.toLowerCase() ?? null],
    );
  }

  /** The note and its job are stored together or not at all. */
  async add(owner: string, text: string) {
    const sql = 'insert into notes (owner, text) values ($1, $2) returning id, text';
    const [note] = await this.#transaction.query<Note>(sql, [owner, text]);
    await this.#transaction.query('insert into jobs values ($1)', [note.id]);
    return note;
  }

  async remove(owner: string, id: number) {
    const sql = 'delete from notes where owner = $1 and id = $2 returning id';
    return (await this.#transaction.query(sql, [owner, id])).length > 0;
  }
}
