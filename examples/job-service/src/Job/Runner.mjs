export const __deps__ = {
  default: {
    file: 'App_Job_File$',
    handlers: 'all:App_Handlers',
    folders: 'App_Store_Folders$',
    journal: 'App_Store_Journal$',
  },
};
export const __link__ = { default: { scoped: true } };

export default ({ file, handlers, folders, journal }) => ({
  async run() {
    const entry = { event: 'done', file: file.name };
    try {
      for (const handle of handlers) Object.assign(entry, await handle(file));
    } catch (error) {
      Object.assign(entry, { event: 'failed', reason: error.message });
    }
    await journal.append(entry);
    await folders.move(file.name, entry.event);
    console.log(`${file.name}: ${entry.event}`);
  },
});
