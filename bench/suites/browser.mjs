import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createSecureServer } from 'node:http2';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { chromiumPath } from '../../test/support/chromium.mjs';
import { checkout, succeed, writeTree } from '../../test/support/files.mjs';
import { application, chain, linkedFiles, staticFiles, verify } from '../graphs.mjs';
import { ROUNDS, compare, target } from '../harness.mjs';

const LATENCY_MS = 40;
const GRAPHS = { wide: application(200), deep: chain(30) };

// Each loads its library too. With a manifest, the library and the manifest are requested together.
const PAGES = {
  static: "export { default } from './wired/M0.mjs';",
  teqfw: `import Container from '/teqfw.js';
    const container = new Container();
    container.addNamespaceRoot('App_', new URL('./linked', import.meta.url).href, '.mjs');
    export default await container.get('App_M0$');`,
  latelink: `import Container from '/latelink.js';
    export default await new Container().addNamespaceRoot('App_', new URL('./linked', import.meta.url), '.mjs').get('App_M0$');`,
  manifest: `import Container from '/latelink.js';
    import manifest from './manifest.mjs';
    export default await new Container().useManifest(manifest).get('App_M0$');`,
};

const site = writeTree({
  'index.html': '<!doctype html><link rel="icon" href="data:,">',
  'latelink.js': readFileSync(join(checkout, 'dist/esm.js')),
  'teqfw.js': readFileSync(join(checkout, 'node_modules/teqfw-di-2/dist/esm.js')),
});
for (const [name, graph] of Object.entries(GRAPHS)) {
  const cwd = join(site, name);
  writeTree(staticFiles(graph), join(cwd, 'wired'));
  writeTree(linkedFiles(graph), join(cwd, 'linked'));
  writeTree({ 'package.json': { name, latelink: { namespaces: [{ prefix: 'App_', path: './linked' }] } } }, cwd);
  for (const [page, source] of Object.entries(PAGES)) writeTree({ [`${page}.page.mjs`]: source }, cwd);
  await succeed(
    process.execPath,
    [join(checkout, 'src/cli/main.mjs'), 'manifest', 'App_M0$', '--out', 'manifest.mjs'],
    { cwd },
  );
}

// Browsers speak HTTP/2 only over TLS.
const keys = writeTree({});
await succeed(
  'openssl',
  ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-subj', '/CN=localhost', '-keyout', 'key', '-out', 'cert'],
  { cwd: keys },
);
const server = createSecureServer(
  { key: readFileSync(join(keys, 'key')), cert: readFileSync(join(keys, 'cert')) },
  async ({ url }, response) => {
    const [body] = await Promise.all([readFile(join(site, url)).catch(() => undefined), sleep(LATENCY_MS)]);
    response
      .writeHead(body ? 200 : 404, { 'content-type': url.endsWith('.html') ? 'text/html' : 'text/javascript' })
      .end(body);
  },
);
await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
const browser = await chromium.launch({
  executablePath: chromiumPath,
  args: ['--disable-gpu', '--disable-quic', '--ignore-certificate-errors'],
});

// A new context has an empty cache and a renderer process of its own.
const visit = (graph, entry) => async () => {
  const context = await browser.newContext();
  const page = await context.newPage();
  await page.goto(`https://127.0.0.1:${server.address().port}/index.html`);
  const { ms, root } = await page.evaluate(async (url) => {
    const start = performance.now();
    const linked = await import(url);
    return { ms: performance.now() - start, root: linked.default };
  }, `/${graph}/${entry}.page.mjs`);
  await context.close();
  verify(GRAPHS[graph], root);
  return { ms };
};

try {
  const rounds = Math.min(ROUNDS, 5);
  const wide = await compare(
    `200 modules in Chromium ${browser.version()}, HTTP/2, ${LATENCY_MS} ms per response`,
    {
      'static imports': visit('wide', 'static'),
      '@teqfw/di': visit('wide', 'teqfw'),
      latelink: visit('wide', 'latelink'),
      'latelink, manifest': visit('wide', 'manifest'),
    },
    rounds,
  );
  target('times faster than @teqfw/di', wide['@teqfw/di'].ms / wide.latelink.ms, '≥', 7);
  target(
    'with a manifest, time over static imports',
    wide['latelink, manifest'].ms / wide['static imports'].ms,
    '≤',
    1.1,
  );

  const deep = await compare(
    'A chain 30 deep, same set-up',
    { latelink: visit('deep', 'latelink'), 'latelink, manifest': visit('deep', 'manifest') },
    rounds,
  );
  target('times faster with a manifest', deep.latelink.ms / deep['latelink, manifest'].ms, '≥', 4);
} finally {
  await browser.close();
  server.close();
}
