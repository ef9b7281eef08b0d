// During the move: latelink has taken over lib/ and what it needs, and awilix still builds all that a request uses.
const { join } = require('node:path');
const { InjectionMode, Lifetime, asClass, asValue, createContainer, listModules } = require('awilix');
const { Container } = require('latelink');

const cwd = join(__dirname, '../src');

module.exports = async () => {
  const { default: configure } = await import('../latelink.config.mjs');
  const container = new Container().use(configure);
  const old = createContainer({ injectionMode: InjectionMode.CLASSIC });
  old.loadModules([['{request,services,controllers}/*.js', Lifetime.SCOPED]], { cwd, formatName: 'camelCase' });
  old.register({
    config: asValue(await container.get('App_config$')),
    unitOfWork: asClass(require('../src/request/unitOfWork.js'))
      .scoped()
      .disposer((work) => work.release()),
  });
  for (const folder of ['lib', 'repositories']) {
    for (const { name } of listModules(`${folder}/*.js`, { cwd }))
      old.register(name, asValue(await container.get(`App_${folder}_${name}$`)));
  }
  return {
    lib: (name) => old.resolve(name),
    dispose: () => old.dispose().then(() => container.dispose()),
    openScope(user) {
      const scope = old.createScope().register({ currentUser: asValue(user) });
      return { controller: (name) => scope.resolve(`${name}Controller`), dispose: () => scope.dispose() };
    },
  };
};
