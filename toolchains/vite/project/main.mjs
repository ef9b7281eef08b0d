import Container from 'latelink';
import ms from 'ms';
import configure from './latelink.config.mjs';
import { report } from './report.mjs';

const container = new Container().use(configure);
// This entry is still being evaluated while chunks load that share a package with it.
if ((await container.get('npm:ms__default')) !== ms) throw new Error('There are two instances of a package');
console.log(JSON.stringify(await report(container)));
