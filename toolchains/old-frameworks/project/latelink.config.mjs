export default (container) => container.addNamespaceRoot('App_', './src', '.mjs', { base: import.meta.url });
