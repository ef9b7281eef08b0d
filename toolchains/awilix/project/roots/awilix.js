// Before the move.
const { join } = require('node:path');
const { InjectionMode, Lifetime, asClass, asFunction, asValue, createContainer, listModules } = require('awilix');

const cwd = join(__dirname, '../src');

module.exports = async () => {
  const container = createContainer({ injectionMode: InjectionMode.CLASSIC });
  container.loadModules(
    [
      ['{lib,repositories,handlers}/*.js', Lifetime.SINGLETON],
      ['{request,services,controllers}/*.js', Lifetime.SCOPED],
    ],
    { cwd, formatName: 'camelCase' },
  );
  const handlers = listModules('handlers/*.js', { cwd })
    .map(({ name }) => name)
    .sort();
  container.register({
    config: asValue(require('../config.js')),
    handlers: asFunction(() => handlers.map((name) => container.resolve(name))).singleton(),
    database: asClass(require('../src/lib/database.js'))
      .singleton()
      .disposer((database) => database.close()),
    unitOfWork: asClass(require('../src/request/unitOfWork.js'))
      .scoped()
      .disposer((work) => work.release()),
  });
  return {
    lib: (name) => container.resolve(name),
    dispose: () => container.dispose(),
    openScope(user) {
      const scope = container.createScope().register({ currentUser: asValue(user) });
      return { controller: (name) => scope.resolve(`${name}Controller`), dispose: () => scope.dispose() };
    },
  };
};
