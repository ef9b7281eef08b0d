import Container from 'latelink';
import { StrictMode, createElement as h } from 'react';
import { createRoot } from 'react-dom/client';
import configure from './latelink.config.mjs';
import { ServiceProvider } from './ui/services.mjs';
import { Shop } from './ui/shop.mjs';

const container = new Container().use(configure);
createRoot(document.querySelector('main')).render(h(StrictMode, null, h(ServiceProvider, { container }, h(Shop))));
