// Serves one contender on loopback: server.mjs CONTENDER silent|logged. It sends its parent the origin, then answers each message with readings.
import { createApp, sessions } from './server-apps.mjs';

const app = await createApp(process.argv[2], process.argv[3] === 'logged');
process.send(await app.listen({ host: '127.0.0.1', port: 0 }));

process.on('message', () => {
  for (let pass = 0; pass < 3; pass++) globalThis.gc();
  process.send({ ...sessions, heap: process.memoryUsage().heapUsed });
});
process.on('disconnect', () => process.exit());
