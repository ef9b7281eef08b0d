// One stop: starts the service, puts it under load on loopback, signals it, and tells what each request got.
import { Agent, request } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { checkout, launch } from '../../test/support/files.mjs';

const NODE = process.env.LATELINK_NODE_CURRENT ?? join(checkout, '.ci/runtimes/node_modules/.bin/node');
const CLIENTS = 8;
const MOST_REQUESTS = 2000;
const SHORT_GRACE = 300;

/** Numbers in [0, 1) that depend on the seed alone. */
function randomFrom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** Gives the status of a whole response, or else the code of what broke the connection. */
const post = (url, agent, token, body) =>
  new Promise((resolve) => {
    const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
    const broken = (error) => resolve(error.code);
    request(url, { method: 'POST', agent, headers }, (response) =>
      response
        .on('error', broken)
        .on('end', () => resolve(response.statusCode))
        .resume(),
    )
      .on('error', broken)
      .end(JSON.stringify(body));
  });

/** With `outlast`, one handler has written and is still asleep when the grace ends. */
export async function stopUnderLoad({ framework, outlast, seed, dataDir }) {
  const random = randomFrom(seed);
  const [signalAt, delay, signal] = [
    10 + Math.floor(random() * 150),
    random() * 5,
    random() < 0.5 ? 'SIGTERM' : 'SIGINT',
  ];
  const env = { FRAMEWORK: framework, DATA_DIR: dataDir, PORT: '0', GRACE_MS: outlast ? `${SHORT_GRACE}` : undefined };
  const { child, printed, finished } = launch(NODE, [join(checkout, 'src/cli/main.mjs'), 'run', 'App_Main$'], {
    cwd: new URL('./service/', import.meta.url),
    env,
  });
  let output = '';
  child.stdout.on('data', (text) => (output += text));
  await printed('\n');
  const [origin] = /http:\S+/.exec(output);

  const agent = new Agent({ keepAlive: true });
  const requests = [];
  async function send(token, pause) {
    const sent = { text: `${seed}-${requests.length}`, pause };
    requests.push(sent);
    sent.outcome = await post(`${origin}/api/${pause ? 'slow-notes' : 'notes'}`, agent, token, sent);
    return sent;
  }

  let stuck;
  let inFlight;
  let signalledAt;
  async function stop() {
    if (outlast) {
      const text = `${seed}-${requests.length}`;
      stuck = send('demo', 60_000);
      await printed(`Holding ${text}\n`);
    }
    await sleep(delay);
    inFlight = requests.filter(({ outcome }) => !outcome).length;
    signalledAt = performance.now();
    child.kill(signal);
  }

  let stopping;
  async function client() {
    while (requests.length < MOST_REQUESTS) {
      if (requests.length >= signalAt) stopping ??= stop();
      const kind = random();
      const { outcome } = await send(kind < 0.1 ? 'stranger' : 'demo', kind > 0.7 ? 1 + Math.floor(random() * 10) : 0);
      // The port is free from here on, and no longer ours to call.
      if (typeof outcome === 'string') return;
    }
  }
  const clients = Promise.all(Array.from({ length: CLIENTS }, client));
  const { status, stderr } = await finished;
  const duration = performance.now() - signalledAt;
  await clients;
  agent.destroy();
  for (const sent of requests) sent.written = output.includes(`Holding ${sent.text}\n`);
  return { status, stderr, requests, inFlight, duration, stuck: await stuck };
}
