import Container from 'latelink';
import configure from './latelink.config.mjs';
import { report } from './report.mjs';

console.log(JSON.stringify(await report(new Container().use(configure))));
