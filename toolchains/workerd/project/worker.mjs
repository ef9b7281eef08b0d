import Container from 'latelink';
import configure from './latelink.config.mjs';
import manifest from './manifest.mjs';
import { report } from './report.mjs';

const container = new Container().use(configure).useManifest(manifest);

export default { fetch: async () => Response.json(await report(container)) };
