// Drives WebKitGTK, which has Safari's engine, through WebDriver on a virtual screen.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';
import { findProgram } from './chromium.mjs';
import { writeTree } from './files.mjs';

const xvfbPath = findProgram('Xvfb');
export const webKitPath = xvfbPath && findProgram('WebKitWebDriver');

const PATIENCE_MS = 60_000;

/** Asks again and again, until the answer is truthy. */
async function until(ask, what) {
  for (const end = Date.now() + PATIENCE_MS; !(await ask()); await pause(20))
    if (Date.now() > end) throw new Error(`Never true: ${what}`);
}

/** The driver cannot choose a port by itself. */
async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a program in a process group of its own, and gives a function that ends it with all that it started. */
function startGroup(path, args, options) {
  const child = spawn(path, args, { stdio: 'ignore', detached: true, ...options });
  const end = () => {
    process.off('exit', end);
    if (child.exitCode === null) process.kill(-child.pid);
  };
  process.on('exit', end);
  return { child, end };
}

/**
 * The result has the few methods of Playwright's browser and page that the browser tests use. The driver allows one
 * window, so all contexts share it. Each test has an origin of its own, which keeps them apart.
 */
export async function launchWebKit() {
  const screen = startGroup(xvfbPath, ['-displayfd', '1', '-nolisten', 'tcp'], { stdio: ['ignore', 'pipe', 'ignore'] });
  const [display] = await once(screen.child.stdout, 'data', { signal: AbortSignal.timeout(PATIENCE_MS) });
  const port = await freePort();
  const driver = startGroup(webKitPath, ['--host=127.0.0.1', `--port=${port}`], {
    env: {
      PATH: process.env.PATH,
      HOME: writeTree({}),
      DISPLAY: `:${Number(display)}`,
      // There is neither an accessibility bus nor a graphics card.
      NO_AT_BRIDGE: '1',
      WEBKIT_DISABLE_COMPOSITING_MODE: '1',
    },
  });
  const endAll = () => [driver, screen].forEach(({ end }) => end());

  async function command(method, path, parameters) {
    const request = { method, body: JSON.stringify(parameters), signal: AbortSignal.timeout(PATIENCE_MS) };
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, request);
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error}: ${value.message}`);
    return value;
  }

  try {
    await until(() => command('GET', 'status').catch(() => false), 'WebKitWebDriver listens');
    const { sessionId } = await command('POST', 'session', { capabilities: {} });
    const send = (path, parameters) => command('POST', `session/${sessionId}/${path}`, parameters);
    return {
      newContext: async () => ({ newPage: async () => pageOf(send), close: () => send('url', { url: 'about:blank' }) }),
      close: () => command('DELETE', `session/${sessionId}`).finally(endAll),
    };
  } catch (error) {
    endAll();
    throw error;
  }
}

/** WebDriver tells of no uncaught errors, so a page that crashes shows as one that never gives its result. */
function pageOf(send) {
  async function evaluate(script) {
    const body = `return (async () => JSON.stringify([await (${script})()]))()`;
    return JSON.parse(await send('execute/sync', { script: body, args: [] }))[0];
  }
  return Object.assign(new EventEmitter(), {
    evaluate,
    goto: (url) => send('url', { url }),
    waitForFunction: (script) => until(() => evaluate(script), script),
  });
}
