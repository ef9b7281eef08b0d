export const __deps__ = {
  default: {
    config: 'App_Config$',
    folders: 'App_Store_Folders$',
    journal: 'App_Store_Journal$',
    sleep: 'node:timers/promises__setTimeout',
  },
};
export const __link__ = { default: { start: 'watch', stop: 'stop' } };

export default function Inbox({ config, folders, journal, sleep }) {
  const stopping = new AbortController();
  let handle;
  let watching;

  async function poll() {
    for (const name of handle ? await folders.waiting() : []) {
      if (stopping.signal.aborted) return;
      await handle({ name, bytes: await folders.read(name) });
    }
  }

  async function loop() {
    while (!stopping.signal.aborted) {
      await poll().catch((error) => console.error(error.message));
      await sleep(config.pollMs, undefined, stopping).catch(() => {});
    }
  }

  return {
    onFile(listener) {
      handle = listener;
    },
    async watch() {
      await journal.append({ event: 'started' });
      watching = loop();
      console.log(`Watching ${config.path('inbox')}`);
    },
    async stop() {
      stopping.abort();
      await watching;
      await journal.append({ event: 'stopped' });
    },
  };
}
