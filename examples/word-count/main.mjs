import { fileURLToPath } from 'node:url';
import Container from 'latelink';
import configure from './latelink.config.mjs';

const main = await new Container().use(configure).get('App_Cli_Main$');
await main.run(process.argv[2] ?? fileURLToPath(new URL('./texts/', import.meta.url)));
