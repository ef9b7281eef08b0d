// What `require('latelink')` reaches in a loader that does not say it can require ES modules, such as Jest's CommonJS
// mode. It is exported under `node-addons`, which such loaders set and bundlers and type checkers do not.
try {
  module.exports = require('#main');
} catch (cause) {
  const { code, name } = /** @type {NodeJS.ErrnoException} */ (cause);
  if (code !== 'ERR_REQUIRE_ESM' && name !== 'SyntaxError') throw cause;
  throw new Error(
    'latelink is an ES module that links with import(), and this loader takes only CommonJS. ' +
      'Run Jest in its ES-module mode: NODE_OPTIONS=--experimental-vm-modules, with tests that are ES modules. ' +
      'Elsewhere, import latelink, or use Node 20.19, 22.12 or later.',
    { cause },
  );
}
