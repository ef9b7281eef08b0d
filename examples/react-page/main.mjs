import Container from 'latelink';
import { StrictMode, createElement as h } from 'react';
import { createRoot } from 'react-dom/client';
import configure, { root } from './latelink.config.mjs';
import { ServiceProvider } from './ui/services.mjs';
import { Shop } from './ui/shop.mjs';

// A bundler cannot follow a computed import(), so it is told which files there are.
const modules = import.meta.glob('./src/**/*.mjs');

function importBundled(url) {
  const load = modules[`./src/${url.slice(root.length)}`];
  if (!load) throw Object.assign(new Error(`${url} is not in the bundle`), { code: 'ERR_MODULE_NOT_FOUND', url });
  return load();
}

const container = new Container().use(configure).setImporter(importBundled);
createRoot(document.querySelector('main')).render(h(StrictMode, null, h(ServiceProvider, { container }, h(Shop))));
