import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';
import WebSocket from 'ws';
import { findProgram } from './chromium.mjs';
import { writeTree } from './files.mjs';

export const firefoxPath = process.env.FIREFOX_PATH ?? findProgram('firefox-esr', 'firefox');

const PATIENCE_MS = 60_000;

/** Firefox calls home at every start. All that is not for loopback is sent to a proxy that hangs up. */
const offline = (port) => ({
  'network.proxy.type': 1,
  ...Object.fromEntries(
    ['http', 'ssl'].flatMap((scheme) => [
      [`network.proxy.${scheme}`, '127.0.0.1'],
      [`network.proxy.${scheme}_port`, port],
    ]),
  ),
  'network.proxy.allow_bypass': false,
  'network.proxy.failover_direct': false,
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
});

/**
 * Playwright drives only its own build of Firefox, so a stock one is driven through WebDriver BiDi.
 * The result has the few methods of Playwright's browser and page that the tests of `test/browser` use.
 */
export async function launchFirefox() {
  const proxy = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  await once(proxy.unref(), 'listening');
  const preferences = Object.entries(offline(proxy.address().port)).map(
    (pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});`,
  );
  const profile = writeTree({ 'user.js': preferences.join('\n') });
  const child = spawn(firefoxPath, ['--headless', '--no-remote', '--profile', profile, '--remote-debugging-port=0'], {
    stdio: ['ignore', 'ignore', 'pipe'],
    env: { ...process.env, HOME: profile },
  });
  process.once('exit', () => child.kill());
  const { send, events } = await connect(await addressOf(child));
  await send('session.new', { capabilities: {} });
  await send('session.subscribe', { events: ['log.entryAdded'] });
  return {
    async newContext() {
      const { userContext } = await send('browser.createUserContext');
      return {
        newPage: async () =>
          pageOf(send, events, (await send('browsingContext.create', { type: 'tab', userContext })).context),
        close: () => send('browser.removeUserContext', { userContext }),
      };
    },
    close: () => Promise.all([once(child, 'exit'), send('browser.close')]),
  };
}

const addressOf = (child) =>
  new Promise((resolve, reject) => {
    let printed = '';
    child.stderr.on('data', (text) => {
      const address = /listening on (ws:\S+)\s/.exec((printed += text))?.[1];
      if (address) resolve(address);
    });
    child.on('error', reject).on('exit', () => reject(new Error(`Firefox ended:\n${printed}`)));
  });

async function connect(address) {
  const socket = new WebSocket(`${address}/session`);
  await once(socket, 'open');
  const events = new EventEmitter().setMaxListeners(0);
  socket.on('message', (text) => {
    const message = JSON.parse(text);
    events.emit(message.method ?? `answer ${message.id}`, message);
  });
  let sent = 0;
  async function send(method, params = {}) {
    socket.send(JSON.stringify({ id: ++sent, method, params }));
    const [answer] = await once(events, `answer ${sent}`, { signal: AbortSignal.timeout(PATIENCE_MS) });
    if (answer.error) throw new Error(`${method}: ${answer.message}`);
    return answer.result;
  }
  return { send, events };
}

function pageOf(send, events, context) {
  const page = new EventEmitter();
  events.on('log.entryAdded', ({ params: { type, source, text } }) => {
    // Firefox logs a blocked request under the same type as an uncaught error.
    const isUncaught = type === 'javascript' && /^\w*Error\b/.test(text);
    if (isUncaught && source.context === context) page.emit('pageerror', new Error(text));
  });
  async function evaluate(script) {
    const expression = `Promise.resolve((${script})()).then((value) => JSON.stringify({ value }))`;
    const outcome = await send('script.evaluate', { expression, target: { context }, awaitPromise: true });
    if (outcome.exceptionDetails) throw new Error(outcome.exceptionDetails.text);
    return JSON.parse(outcome.result.value).value;
  }
  return Object.assign(page, {
    evaluate,
    goto: (url) => send('browsingContext.navigate', { context, url, wait: 'complete' }),
    async waitForFunction(script) {
      for (const end = Date.now() + PATIENCE_MS; !(await evaluate(script)); await pause(20))
        if (Date.now() > end) throw new Error(`Never true: ${script}`);
    },
  });
}
