import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { after, test } from 'node:test';
import { chromium } from 'playwright-core';
import { chromiumPath } from './chromium.mjs';

const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
};

/** Each gives the path of its program, if that is installed, and the way to start it. */
const ENGINES = {
  chromium: async () => ({
    path: chromiumPath,
    launch: () => chromium.launch({ executablePath: chromiumPath, args: ['--disable-gpu', '--disable-quic'] }),
    remedy: 'install Chromium or set CHROMIUM_PATH',
  }),
  async firefox() {
    const { firefoxPath, launchFirefox } = await import('./firefox.mjs');
    return { path: firefoxPath, launch: launchFirefox, remedy: 'install Firefox or set FIREFOX_PATH' };
  },
  async webkit() {
    const { webKitPath, launchWebKit } = await import('./webkit.mjs');
    return { path: webKitPath, launch: launchWebKit, remedy: "install Debian's webkit2gtk-driver and xvfb" };
  },
};

export const engineName = process.env.LATELINK_BROWSER ?? 'chromium';
const engine = await ENGINES[engineName]();

let browser;
after(async () => (await browser)?.close());

/** A test that is given a fresh page. Without the browser it is skipped, loudly; under CI=true it fails. */
export function browserTest(name, body) {
  test(name, async (t) => {
    if (!engine.path) {
      const message = `NO BROWSER: ${engine.remedy}`;
      if (process.env.CI === 'true') throw new Error(message);
      console.error(`!!! SKIPPED "${name}". ${message}`);
      return t.skip(message);
    }
    browser ??= engine.launch();
    const context = await (await browser).newContext();
    t.after(() => context.close());
    await body(await context.newPage(), t);
  });
}

/**
 * Serves a folder on loopback until the test ends, and gives the origin.
 * `onRequest(path, response)` may delay an answer, or end the response itself.
 */
export async function serve(t, folder, { headers, onRequest } = {}) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://localhost');
    await onRequest?.(pathname, response);
    if (response.writableEnded || response.destroyed) return;
    const path = join(folder, decodeURIComponent(pathname), pathname.endsWith('/') ? 'index.html' : '');
    const body = await readFile(path).catch(() => undefined);
    response.writeHead(body ? 200 : 404, {
      'content-type': `${TYPES[extname(path)] ?? 'text/plain'}; charset=utf-8`,
      'access-control-allow-origin': '*',
      ...headers,
    });
    response.end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  t.after(() => {
    server.close();
    server.closeAllConnections();
  });
  return `http://127.0.0.1:${server.address().port}`;
}
