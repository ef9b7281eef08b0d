export const __deps__ = { default: { config: 'App_Config$', fs: 'node:fs/promises' } };

export default async ({ config, fs }) => {
  for (const folder of ['inbox', 'done', 'failed']) await fs.mkdir(config.path(folder), { recursive: true });
  return {
    waiting: async () =>
      (await fs.readdir(config.path('inbox'), { withFileTypes: true }))
        .filter((entry) => entry.isFile())
        .map(({ name }) => name),
    read: (name) => fs.readFile(config.path('inbox', name)),
    // The time keeps a second file of the same name from replacing the first.
    move: (name, folder) => fs.rename(config.path('inbox', name), config.path(folder, `${Date.now()}-${name}`)),
  };
};
