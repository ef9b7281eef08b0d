import Container from 'latelink';
import configure from './latelink.config.mjs';
import manifest from './manifest.mjs';
import { report } from './report.mjs';

report(new Container().use(configure).useManifest(manifest)).then((result) => console.log(JSON.stringify(result)));
