import assert from 'node:assert/strict';
import { join } from 'node:path';
import { browserTest, serve } from '../support/browser.mjs';
import { checkout, writeTree } from '../support/files.mjs';

const APP = {
  'src/Main.mjs':
    "export const __deps__ = { name: 'App_Sub_Name$' }; export default ({ name }) => ({ text: `hello ${name}` });",
  'src/Sub/Name.mjs': "export default async () => 'browser';",
  'src/Needy.mjs': "import './nothing-here.mjs'; export default () => 1;",
  'src/Unmapped.mjs': "import 'unmapped-inside'; export default () => 1;",
  'src/Broken.mjs': 'export default {',
  'src/Thenable.mjs': 'export const then = (resolve) => resolve({});',
  'vendor/kit.mjs': "export const name = 'kit';",
};

/** Opens a page whose script may `report(value)`, with the library on another origin and a policy that forbids eval. */
async function visit(page, t, { head = () => '', script, path = '', onRequest }) {
  const cdn = await serve(t, checkout);
  const html = `<!doctype html>${head(cdn)}<script type="module" src="/main.mjs"></script>`;
  const main = `${script(cdn)}\nfunction report(value) { globalThis.result = { value }; }`;
  const origin = await serve(t, writeTree({ ...APP, [join(path, 'index.html')]: html, 'main.mjs': main }), {
    headers: { 'content-security-policy': `script-src 'self' 'nonce-map' ${cdn}` },
    onRequest,
  });
  const crashed = new Promise((_, reject) => page.on('pageerror', reject));
  await page.goto(`${origin}/${path}`);
  await Promise.race([crashed, page.waitForFunction(() => globalThis.result)]);
  return page.evaluate(() => globalThis.result.value);
}

const IMPORT_MAP = (cdn) =>
  `<script type="importmap" nonce="map">${JSON.stringify({ imports: { latelink: `${cdn}/dist/esm.js`, 'app/': '/src/', kit: '/vendor/kit.mjs' } })}</script>`;

for (const entry of ['dist/esm.js', 'src/index.mjs']) {
  browserTest(
    `${entry}, served from another origin, links a ./ root from the page, where eval is forbidden`,
    async (page, t) => {
      const script = (cdn) => `import Container from '${cdn}/${entry}';
      const { text } = await new Container().addNamespaceRoot('App_', './src', '.mjs').get('App_Main$');
      try { eval('1'); } catch (error) { report([text, error.name]); }`;
      assert.deepEqual(await visit(page, t, { script }), ['hello browser', 'EvalError']);
    },
  );
}

browserTest('the UMD bundle defines both globals, and a ./ root follows the base URL', async (page, t) => {
  const result = await visit(page, t, {
    path: 'deep/page/',
    head: (cdn) => `<base href="/"><script src="${cdn}/dist/umd.js"></script>`,
    script:
      () => `const { text } = await new TeqFw_Di_Container().addNamespaceRoot('App_', './src/', '.mjs').get('App_Main$');
      report([text, Object.keys(Latelink).sort(), Latelink.Container === TeqFw_Di_Container]);`,
  });
  assert.deepEqual(result, ['hello browser', ['Container', 'LinkError', 'default', 'parse'], true]);
});

browserTest('an import map serves the library, a bare root and an npm: code', async (page, t) => {
  const script = () => `import Container from 'latelink';
    const app = new Container().addNamespaceRoot('App_', 'app', '.mjs');
    report([(await app.get('App_Main$')).text, await app.get('npm:kit__name')]);`;
  assert.deepEqual(await visit(page, t, { head: IMPORT_MAP, script }), ['hello browser', 'kit']);
});

browserTest('an absent module is told from a broken one, under a URL root and a mapped one', async (page, t) => {
  const expected = {
    App_Gone$: 'absent',
    App_Fallback$: 'absent',
    'npm:unmapped': 'absent',
    'node:fs': 'absent',
    App_Needy$: 'E_LOAD',
    App_Unmapped$: 'E_LOAD',
    App_Broken$: 'E_LOAD',
    App_Down$: 'E_LOAD',
    App_Thenable$: 'E_THENABLE',
  };
  const onRequest = (path, response) => {
    if (path === '/src/Down.mjs') response.writeHead(503).end();
    if (path === '/src/Fallback.mjs') response.writeHead(200, { 'content-type': 'text/html' }).end('<!doctype html>');
  };
  const script = () => `import Container from 'latelink';
    const outcomes = async (root) => Object.fromEntries(await Promise.all(${JSON.stringify(Object.keys(expected))}.map(async (code) => {
      const app = new Container().addNamespaceRoot('App_', root, '.mjs').provide('Test_Main$', { factory: ({ it }) => it ?? 'absent', deps: { it: 'optional:' + code } });
      return [code, await app.get('Test_Main$').catch((error) => error.code)];
    })));
    report([await outcomes('/src'), await outcomes('app')]);`;
  assert.deepEqual(await visit(page, t, { head: IMPORT_MAP, script, onRequest }), [expected, expected]);
});

browserTest('latelink/testing and scopes work over the bundle in a browser', async (page, t) => {
  const script = (cdn) => `import Container from '${cdn}/dist/esm.js';
    import { link } from '${cdn}/src/testing.mjs';
    const { subject, container } = await link(new Container().addNamespaceRoot('App_', './src', '.mjs'), 'App_Main$', { App_Sub_Name$: 'mock' });
    let scope;
    { await using opened = container.createScope(); scope = opened; }
    report([subject.text, scope.state]);`;
  assert.deepEqual(await visit(page, t, { script }), ['hello mock', 'disposed']);
});

browserTest('the word-count example links in the page and follows what is typed', async (page, t) => {
  await page.goto(`${await serve(t, checkout)}/examples/word-count/`);
  await page.getByText('20 words').waitFor();
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
  await page.getByLabel('Text').fill('<b>tide</b> tide');
  assert.match(await page.locator('pre').textContent(), /^4 words\nb +█+ 2\ntide +█+ 2$/);
});
