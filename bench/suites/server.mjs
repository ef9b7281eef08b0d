import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Agent, get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { ROUNDS, report, target } from '../harness.mjs';
import { openLoad } from '../load.mjs';

const CONNECTIONS = 100;
const headers = { 'x-caller': 'bench' };

/** Starts a server in a process of its own. */
async function serve(contender, logging = 'silent') {
  const child = fork(new URL('../child/server.mjs', import.meta.url), [contender, logging], {
    execArgv: ['--expose-gc'],
  });
  const exited = once(child, 'exit');
  const answer = async () =>
    (await Promise.race([once(child, 'message'), exited.then(() => assert.fail(`${contender} exited`))]))[0];
  return { origin: await answer(), read: () => child.send('read') && answer(), stop: () => child.kill() && exited };
}

const WIRINGS = {
  'by hand': 'by-hand',
  'by hand, with AsyncLocalStorage': 'by-hand:ambient',
  latelink: 'latelink',
  'latelink, ambient: false': 'latelink:explicit',
  '@fastify/awilix (no ambient scope)': 'awilix',
};

/** Four processes for each wiring, since two of the same can differ by a twentieth. */
async function serveAll(logging) {
  const expectBody = JSON.stringify({ user: { id: 7, name: 'user 7' }, caller: 'bench' });
  const servers = [];
  for (let copy = 0; copy < 4; copy++) {
    for (const [name, contender] of Object.entries(WIRINGS)) {
      const { origin, stop } = await serve(contender, logging);
      const load = await openLoad(`${origin}/users/7`, { connections: CONNECTIONS, headers, expectBody });
      await load.burst(1200);
      servers.push({ name, load, stop });
    }
  }
  return servers;
}

const shuffled = (items) =>
  items
    .map((item) => [Math.random(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);

/** Requests per second, by wiring. The turns are short, since a shared machine's speed drifts within a second. */
async function measureRound(servers) {
  const totals = new Map(Object.keys(WIRINGS).map((name) => [name, { requests: 0, ms: 0 }]));
  for (let pass = 0; pass < 10; pass++) {
    // Shuffled, since a server's collector may still be at work in the next one's turn.
    for (const { name, load } of shuffled(servers)) {
      const { requests, ms } = await load.burst(50);
      totals.get(name).requests += requests;
      totals.get(name).ms += ms;
    }
  }
  return Object.fromEntries([...totals].map(([name, { requests, ms }]) => [name, (requests / ms) * 1000]));
}

for (const logging of ['silent', 'logged']) {
  const servers = await serveAll(logging);
  const rounds = [];
  while (rounds.length < ROUNDS) rounds.push(await measureRound(servers));
  for (const { load, stop } of servers) {
    load.close();
    await stop();
  }

  const medians = report(
    `A Fastify route with a scoped controller, ${logging}, ${CONNECTIONS} connections`,
    Object.fromEntries(
      Object.keys(WIRINGS).map((name) => [
        name,
        rounds.map((rates) => ({ 'requests/s': rates[name], 'over by hand': rates[name] / rates['by hand'] })),
      ]),
    ),
  );
  const share = (name) => medians[name]['over by hand'];
  for (const name of ['latelink', 'latelink, ambient: false']) {
    target(`${name}: rate over @fastify/awilix`, share(name) / share('@fastify/awilix (no ambient scope)'), '≥', 1.2);
  }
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
  await Promise.all(
    Array.from({ length: CONNECTIONS }, async () => {
      while (sent < amount)
        await send(
          ...([
            ['/fail', 500],
            ['/wait', 200],
          ][sent++ % 10] ?? ['/users/7', 200]),
        );
    }),
  );
  agent.destroy();
}

const { origin, read, stop } = await serve('latelink');
const settled = async (amount) => {
  await mixedLoad(origin, amount);
  await sleep(500);
  return read();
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
