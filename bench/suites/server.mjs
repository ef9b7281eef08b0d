import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Agent, get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import autocannon from 'autocannon';
import { ROUNDS, compare, target } from '../harness.mjs';

const CONNECTIONS = 100;
const headers = { 'x-caller': 'bench' };

/** Starts a server in a process of its own. */
async function serve(contender) {
  const child = fork(new URL('../child/server.mjs', import.meta.url), [contender], { execArgv: ['--expose-gc'] });
  const exited = once(child, 'exit');
  const answer = async () => (await Promise.race([once(child, 'message'), exited.then(() => assert.fail(`${contender} exited`))]))[0];
  return { origin: await answer(), read: (question = 'counts') => child.send(question) && answer(), stop: () => child.kill() && exited };
}

async function throughput({ origin, read }, seconds) {
  const expectBody = JSON.stringify({ user: { id: 7, name: 'user 7' }, caller: 'bench' });
  const before = await read();
  const { errors, non2xx, mismatches, requests, duration } = await autocannon({ url: `${origin}/users/7`, headers, connections: CONNECTIONS, duration: seconds, expectBody });
  const after = await read();
  assert.deepEqual([errors, non2xx, mismatches], [0, 0, 0]);
  return { 'requests/s': requests.total / duration, 'server CPU µs/request': (after.cpu - before.cpu) / (after.opened - before.opened) };
}

const WIRINGS = {
  latelink: 'latelink',
  'latelink, ambient: false': 'latelink:explicit',
  'by hand': 'by-hand',
  'by hand, with AsyncLocalStorage': 'by-hand:ambient',
  '@fastify/awilix (no ambient scope)': 'awilix',
};

// All stay up and take short turns, since a shared machine's speed drifts within seconds.
// Each wiring gets three processes, since two of the same can differ by a tenth.
const servers = [];
const turns = {};
for (const [name, contender] of Object.entries(WIRINGS)) {
  const copies = await Promise.all([contender, contender, contender].map(serve));
  servers.push(...copies);
  for (const server of copies) await throughput(server, 2);
  let turn = 0;
  turns[name] = () => throughput(copies[turn++ % copies.length], 1);
}
const medians = await compare(`A Fastify route with a scoped controller, ${CONNECTIONS} connections`, turns, ROUNDS * 3);
for (const server of servers) await server.stop();

const rate = (name) => medians[name]['requests/s'];
for (const name of ['latelink', 'latelink, ambient: false']) {
  target(`${name}: rate over by hand`, rate(name) / rate('by hand'), '≥', 0.9);
  target(`${name}: rate over @fastify/awilix`, rate(name) / rate('@fastify/awilix (no ambient scope)'), '≥', 1);
}

/** Of every ten requests one throws, and one is abandoned while its handler runs. */
async function mixedLoad(origin, amount) {
  const agent = new Agent({ keepAlive: true, maxSockets: CONNECTIONS });
  const send = async (path, status) => {
    const [response] = await once(get(origin + path, { agent, headers }), 'response');
    assert.equal(response.statusCode, status);
    if (path === '/wait') response.destroy();
    else await once(response.resume(), 'end');
  };
  let sent = 0;
  await Promise.all(Array.from({ length: CONNECTIONS }, async () => {
    while (sent < amount) await send(...([['/fail', 500], ['/wait', 200]][sent++ % 10] ?? ['/users/7', 200]));
  }));
  agent.destroy();
}

const { origin, read, stop } = await serve('latelink');
const settled = async (amount) => {
  await mixedLoad(origin, amount);
  await sleep(500);
  return read('heap');
};
// The first round pays for compiled code and for Node's pool of HTTP parsers.
const before = await settled(20_000);
const after = await settled(20_000);
const [opened, disposed] = ['opened', 'disposed'].map((count) => after[count] - before[count]);
console.log(`\n### 20,000 requests over ${CONNECTIONS} connections; a tenth throw, a tenth are abandoned\n`);
console.log(`${opened} scopes opened, ${disposed} disposed. Heap: ${before.heap} bytes before, ${after.heap} after.\n`);
assert.equal(opened, 20_000);
target('scopes left open', after.opened - after.disposed, '≤', 0);
target('heap growth, bytes per request', (after.heap - before.heap) / opened, '≤', 16);
await stop();
