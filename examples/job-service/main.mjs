import Container from 'latelink';
import { run } from 'latelink/node';
import configure from './latelink.config.mjs';

const container = new Container().use(configure);

// Loading first turns a wiring mistake into a failed boot instead of a failed job.
await container.load('App_Job_Runner$');
const inbox = await run(container, 'App_Inbox$');

// Here the entry point opens the scopes. A module would do the same with an `inScope:` link.
inbox.onFile(async (file) => {
  const scope = container.createScope({ App_Job_File$: file }, { name: file.name });
  try {
    await (await scope.get('App_Job_Runner$')).run();
  } finally {
    await scope.dispose();
  }
});
