export default (container) => container.addNamespaceRoot('App_', './src', '.ts', { base: import.meta.url });
