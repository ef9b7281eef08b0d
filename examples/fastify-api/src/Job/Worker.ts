import { setImmediate as turn, setTimeout as sleep } from 'node:timers/promises';
import type Database from '../Db/Database.ts';
import type Index from './Index.ts';

export const __deps__ = { default: { database: 'App_Db_Database$', withJob: 'inScope:App_Job_Index$' } };
export const __link__ = { default: { start: 'start', stop: 'stop' } };

type WithJob = (values: { App_Job_NoteId$: number }, work: (job: Index) => Promise<void>) => Promise<void>;

const POLL_MS = 100;

export default ({ database, withJob }: { database: Database; withJob: WithJob }) => {
  const stopping = new AbortController();
  let working: Promise<void> | undefined;

  async function runWaitingJobs() {
    for (const { note_id } of await database.query<{ note_id: number }>('select note_id from jobs order by 1')) {
      // PGlite answers without leaving the event loop, so a long queue would keep requests and signals waiting.
      await turn();
      if (stopping.signal.aborted) return;
      // A job that fails is rolled back, and so stays in the queue.
      await withJob({ App_Job_NoteId$: note_id }, (job) => job.run()).catch(console.error);
    }
  }

  async function work() {
    while (!stopping.signal.aborted) {
      await runWaitingJobs().catch(console.error);
      await sleep(POLL_MS, undefined, stopping).catch(() => {});
    }
  }

  return {
    start() {
      working = work();
    },
    /** Takes no more jobs, and finishes the one in hand. */
    async stop() {
      stopping.abort();
      await working;
    },
  };
};
