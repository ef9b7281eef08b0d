// After the move.
const { Container } = require('latelink');

module.exports = async () => {
  const { default: configure } = await import('../latelink.config.mjs');
  const container = new Container().use(configure);
  await container.load('all:App_controllers_*$$');
  return {
    lib: (name) => container.get(`App_lib_${name}$`),
    dispose: () => container.dispose(),
    openScope(user) {
      const scope = container.createScope({ App_currentUser$: user });
      return { controller: (name) => scope.get(`App_controllers_${name}Controller$$`), dispose: () => scope.dispose() };
    },
  };
};
