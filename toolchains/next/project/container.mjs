import Container from 'latelink';
import configure from './latelink.config.mjs';
import manifest from './manifest.mjs';

export const container = new Container().use(configure).useManifest(manifest);
