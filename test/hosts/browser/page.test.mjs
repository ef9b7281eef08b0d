import assert from 'node:assert/strict';
import { join } from 'node:path';
import { browserTest, serve } from '../../support/browser.mjs';
import { checkout, writeTree } from '../../support/files.mjs';

const APP = {
  'src/Main.mjs':
    "export const __deps__ = { name: 'App_Sub_Name$' }; export default ({ name }) => ({ text: `hello ${name}` });",
  'src/Sub/Name.mjs': "export default async () => 'browser';",
  'src/Needy.mjs': "import './nothing-here.mjs'; export default () => 1;",
  'src/Unmapped.mjs': "import 'unmapped-inside'; export default () => 1;",
  'src/Broken.mjs': 'export default {',
  'src/Thenable.mjs': 'export const then = (resolve) => resolve({});',
  'src/Settings.json': { port: 80 },
  'src/Torn.json': '{',
  'src/Counted.mjs': 'globalThis.runs = (globalThis.runs ?? 0) + 1; export default {};',
  'src/Above.mjs': "export { default } from './Counted.mjs';",
  'src/Throws.mjs': "globalThis.runs = (globalThis.runs ?? 0) + 1; throw new TypeError('no');",
  'vendor/kit.mjs': "export const name = 'kit';",
  'vendor/needy.mjs': "import './nothing-here.mjs';",
  'vendor/chatty.mjs': "throw new TypeError(`Bad specifier 'chatty', see ${location.origin}/help.html`);",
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

const importMap = (imports, more) => (cdn) =>
  `<script type="importmap" nonce="map">${JSON.stringify({ imports: { latelink: `${cdn}/dist/esm.js`, ...imports }, ...more })}</script>`;
const IMPORT_MAP = importMap({ 'app/': '/src/', kit: '/vendor/kit.mjs' });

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
    App_Forbidden$: 'absent',
    'npm:unmapped': 'absent',
    'node:fs': 'absent',
    App_Needy$: 'E_LOAD',
    App_Unmapped$: 'E_LOAD',
    App_Broken$: 'E_LOAD',
    App_Down$: 'E_LOAD',
    App_Login$: 'E_LOAD',
    App_Thenable$: 'E_THENABLE',
  };
  const onRequest = (path, response) => {
    if (path === '/src/Down.mjs') response.writeHead(503).end();
    if (path === '/src/Forbidden.mjs') response.writeHead(403).end();
    if (path === '/src/Login.mjs') response.writeHead(401).end();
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

for (const [build, start] of [
  ['ES module', () => "import Container from 'latelink';"],
  ['UMD', (cdn) => `await import('${cdn}/dist/umd.js'); const { Container } = Latelink;`],
]) {
  browserTest(`the ${build} build asks the server only about files that the graph names`, async (page, t) => {
    const head = importMap({
      needy: '/vendor/needy.mjs',
      chatty: '/vendor/chatty.mjs',
      undeployed: '/vendor/undeployed.mjs',
      'parts/': '/nowhere/',
      'parts/inner/': './vendor/',
      '/src/Moved.mjs': '/vendor/needy.mjs',
    });
    const expected = {
      'npm:needy': 'E_LOAD',
      'npm:chatty': 'E_LOAD',
      'npm:undeployed': 'absent',
      'npm:parts/inner/needy.mjs': 'E_LOAD',
      App_Moved: 'E_LOAD',
    };
    const script = (cdn) => `${start(cdn)}
      const outcomes = {};
      for (const code of ${JSON.stringify(Object.keys(expected))})
        outcomes[code] = await new Container().addNamespaceRoot('App_', '/src', '.mjs').get('optional:' + code).then((it) => it ?? 'absent', (error) => error.code);
      report(outcomes);`;
    const asked = new Set();
    assert.deepEqual(await visit(page, t, { head, script, onRequest: (path) => asked.add(path) }), expected);
    assert.deepEqual(
      [...asked].filter((path) => !['/', '/main.mjs', '/favicon.ico'].includes(path)).sort(),
      ['chatty', 'needy', 'nothing-here', 'undeployed'].map((name) => `/vendor/${name}.mjs`),
    );
  });

  browserTest(`the ${build} build links JSON as the data that import() gives`, async (page, t) => {
    const script = (cdn) => `${start(cdn)}
      const get = (code) => new Container().addNamespaceRoot('App_', 'app', '.json').get(code).catch((error) => error.code);
      const { default: imported } = await import('/src/Settings.json', { with: { type: 'json' } });
      report([imported, await get('App_Settings__default') === imported, await get('App_Gone'), await get('optional:App_Torn')]);`;
    assert.deepEqual(await visit(page, t, { head: IMPORT_MAP, script }), [{ port: 80 }, true, 'E_NOT_FOUND', 'E_LOAD']);
  });
}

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
  await page.waitForFunction(() => document.querySelector('pre').textContent.includes('20 words'));
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
  const shown = await page.evaluate(() => {
    const field = Object.assign(document.querySelector('[aria-label=Text]'), { value: '<b>tide</b> tide' });
    field.dispatchEvent(new Event('input', { bubbles: true }));
    return document.querySelector('pre').textContent;
  });
  assert.match(shown, /^4 words\nb +█+ 2\ntide +█+ 2$/);
});

/** Fails the first `times` requests for a file, with a 503 or else by hanging up. */
const failing = (file, times, hangUp) => (path, response) => {
  if (path === file && times-- > 0) hangUp ? response.destroy() : response.writeHead(503).end();
};

/** A page's script in which `attempt(app, code)` asks until it gets an answer, and gives the last outcome. */
const recovering = (root, body) => () => `import Container from 'latelink';
  const create = () => new Container().enableRecovery().addNamespaceRoot('App_', '${root}', '.mjs');
  const once = (app, code) => app.get(code).catch((error) => error.code);
  async function attempt(app, code) {
    let outcome = 'E_LOAD';
    for (let tries = 0; tries < 8 && outcome === 'E_LOAD'; tries++) outcome = await once(app, code);
    return outcome;
  }
  const app = create();
  ${body}`;

for (const root of ['/src', 'app']) {
  browserTest(`with recovery, a 503 under the root '${root}' costs one request, not the page`, async (page, t) => {
    const script = recovering(root, "report([await once(app, 'App_Main$'), await once(app, 'App_Main$')]);");
    const onRequest = failing('/src/Sub/Name.mjs', 1);
    assert.deepEqual(await visit(page, t, { head: IMPORT_MAP, script, onRequest }), [
      'E_LOAD',
      { text: 'hello browser' },
    ]);
  });
}

for (const [outage, times, hangUp] of [
  ['three 503s', 3],
  ['four 503s', 4],
  ['dropped connections', 9, true],
]) {
  browserTest(`after ${outage} a module runs once, for every container and static import`, async (page, t) => {
    const script = recovering(
      '/src',
      `const first = await attempt(app, 'App_Counted__default');
      const same = first === await attempt(create(), 'App_Counted__default');
      await import('/src/Above.mjs').catch(() => {});
      report([first, same, globalThis.runs]);`,
    );
    const onRequest = failing('/src/Counted.mjs', times, hangUp);
    assert.deepEqual(await visit(page, t, { head: IMPORT_MAP, script, onRequest }), [{}, true, 1]);
  });
}

browserTest('a module that was fetched and threw is not run again', async (page, t) => {
  const script = recovering('/src', "report([await attempt(app, 'App_Throws'), globalThis.runs]);");
  assert.deepEqual(await visit(page, t, { head: IMPORT_MAP, script }), ['E_LOAD', 1]);
});

browserTest("recovery does not get round the import map's integrity", async (page, t) => {
  const head = importMap({}, { integrity: { '/src/Counted.mjs': `sha256-${'A'.repeat(43)}=` } });
  const script = recovering('/src', "report([await attempt(app, 'App_Counted__default'), 'runs' in globalThis]);");
  assert.deepEqual(await visit(page, t, { head, script }), ['E_LOAD', false]);
});
