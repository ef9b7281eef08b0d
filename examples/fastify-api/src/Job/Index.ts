import type Transaction from '../Db/Transaction.ts';

export const __deps__ = { default: { noteId: 'App_Job_NoteId$', transaction: 'App_Db_Transaction$' } };
export const __link__ = { default: { scoped: true } };

/** Makes one note searchable. The job leaves the queue in the same transaction, so it is done exactly once. */
export default class Index {
  #noteId: number;
  #transaction: Transaction;

  constructor({ noteId, transaction }: { noteId: number; transaction: Transaction }) {
    this.#noteId = noteId;
    this.#transaction = transaction;
  }

  async run() {
    const claim = 'delete from jobs using notes where note_id = $1 and id = note_id returning text';
    for (const { text } of await this.#transaction.query<{ text: string }>(claim, [this.#noteId])) {
      const words = [...new Set(text.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu))];
      await this.#transaction.query('update notes set words = $2 where id = $1', [this.#noteId, words]);
    }
    await this.#transaction.commit();
  }
}
