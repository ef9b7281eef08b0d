import Container from 'latelink';
import { createApp } from './app.mjs';
import configure from './latelink.config.mjs';

const app = createApp(new Container().use(configure));
const origin = await app.listen({ host: '127.0.0.1', port: Number(process.env.PORT ?? 3000) });

// Closing Fastify lets the requests in hand finish, then disposes the container.
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => app.close());
console.log(`Listening on ${origin}`);
