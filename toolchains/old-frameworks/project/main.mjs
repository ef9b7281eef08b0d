import { once } from 'node:events';
import express from 'express';
import Fastify from 'fastify';
import Container from 'latelink';
import router from 'latelink/express';
import plugin from 'latelink/fastify';
import configure from './latelink.config.mjs';

const options = () => ({ container: new Container().use(configure), controllers: ['App_Greetings$'] });

const server = express()
  .set('env', 'test')
  .use(await router(options()))
  .listen(0, '127.0.0.1');
await once(server, 'listening');
const fastify = Fastify().register(plugin, options());
const origins = [`http://127.0.0.1:${server.address().port}`, await fastify.listen({ port: 0, host: '127.0.0.1' })];

const answers = [];
for (const origin of origins)
  answers.push([await (await fetch(`${origin}/hello/Ann`)).text(), (await fetch(`${origin}/refused`)).status]);
console.log(JSON.stringify(answers));
server.close();
await fastify.close();
