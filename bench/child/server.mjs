// Serves one contender on loopback: server.mjs CONTENDER. It sends its parent the origin, then answers each message with readings.
import { createApp, sessions } from './server-apps.mjs';

const app = await createApp(process.argv[2]);
process.send(await app.listen({ host: '127.0.0.1', port: 0 }));

process.on('message', (question) => {
  const { user, system } = process.cpuUsage();
  if (question === 'heap') for (let pass = 0; pass < 3; pass++) globalThis.gc();
  process.send({ ...sessions, cpu: user + system, heap: process.memoryUsage().heapUsed });
});
process.on('disconnect', () => process.exit());
