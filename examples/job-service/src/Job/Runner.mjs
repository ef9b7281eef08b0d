export const __deps__ = {
  default: {
    file: 'App_Job_File$',
    handlers: 'all:App_Handlers',
    folders: 'App_Store_Folders$',
    journal: 'App_Store_Journal$',
  },
};
// Scopes close before singletons, so waiting here keeps the journal open for the job in hand.
export const __link__ = { default: { scoped: true, dispose: 'finish' } };

export default ({ file, handlers, folders, journal }) => {
  let running;

  async function work() {
    const entry = { event: 'done', file: file.name };
    try {
      for (const handle of handlers) Object.assign(entry, await handle(file));
    } catch (error) {
      Object.assign(entry, { event: 'failed', reason: error.message });
    }
    await journal.append(entry);
    await folders.move(file.name, entry.event);
    console.log(`${file.name}: ${entry.event}`);
  }

  return { run: () => (running = work()), finish: () => running };
};
