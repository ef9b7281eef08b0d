// Links an application in a fresh process: cold.mjs CONTENDER FOLDER SIZE
const [contender, folder, size] = process.argv.slice(2);

async function link(entry, configure) {
  const container = new (await import(entry)).default();
  container.addNamespaceRoot('App_', folder, '.mjs');
  await configure?.(container);
  return container.get('App_M0$');
}

/** The least that a linker can do: import level by level, read `__deps__`, and construct. It checks and freezes nothing. */
async function bareLoop() {
  const modules = new Map([['App_M0$']]);
  for (let level = [...modules.keys()]; level.length;) {
    const arrived = await Promise.all(level.map((code) => import(`${folder}/${code.slice(4, -1)}.mjs`)));
    level.forEach((code, index) => modules.set(code, arrived[index]));
    level = [...new Set(arrived.flatMap(({ __deps__ }) => Object.values(__deps__.default)))].filter(
      (code) => !modules.has(code),
    );
  }
  const built = new Map();
  function build(code) {
    if (!built.has(code)) {
      const { default: Class, __deps__ } = modules.get(code);
      built.set(
        code,
        new Class(Object.fromEntries(Object.entries(__deps__.default).map(([name, next]) => [name, build(next)]))),
      );
    }
    return built.get(code);
  }
  return build('App_M0$');
}

/** It takes the same files. In its default mode, a constructor's destructuring asks for each dependency by name. */
async function awilix() {
  const { Lifetime, createContainer } = await import('awilix');
  const container = await createContainer().loadModules(['*.mjs'], {
    cwd: folder,
    esModules: true,
    formatName: (name) => name.toLowerCase(),
    resolverOptions: { lifetime: Lifetime.SINGLETON },
  });
  return container.resolve('m0');
}

const contenders = {
  loop: bareLoop,
  awilix,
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
