// Bundlers take `new URL('./src/', import.meta.url)` for an asset, so the base goes through a name.
const here = import.meta.url;
export const root = new URL('./src/', here).href;

export default (container) => container.addNamespaceRoot('App_', root, '.mjs');
