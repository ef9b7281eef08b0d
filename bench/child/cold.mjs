// Links an application in a fresh process: cold.mjs CONTENDER FOLDER SIZE
const [contender, folder, size] = process.argv.slice(2);

async function link(entry, configure) {
  const container = new (await import(entry)).default();
  container.addNamespaceRoot('App_', folder, '.mjs');
  await configure?.(container);
  return container.get('App_M0$');
}

const contenders = {
  static: async () => (await import(`${folder}/M0.mjs`)).default,
  teqfw: () => link('teqfw-di-2'),
  // What an installed package serves.
  latelink: () => link('../../dist/node/main.mjs'),
  require: () =>
    link('../../dist/node/main.mjs', async (container) =>
      container.setImporter((await import('../../dist/node/node.mjs')).requireImporter),
    ),
};

const start = performance.now();
const root = await contenders[contender]();
const result = { ms: performance.now() - start, 'peak MB': process.resourceUsage().maxRSS / 1024 };

const { application, verify } = await import('../graphs.mjs');
verify(application(Number(size)), root);
console.log(JSON.stringify(result));
