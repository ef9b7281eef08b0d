import assert from 'node:assert/strict';
import { join } from 'node:path';
import { browserTest, engineName, serve } from '../../support/browser.mjs';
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
  'src/Refuses.mjs':
    "if (!globalThis.key) throw new globalThis.Fault('no key'); export default function () { return 'built'; }",
  'src/Fetches.mjs': "await fetch('/hang-up'); export default function () { return 'built'; }",
  'src/Awaits.mjs':
    'let rate = 0; rate = await new Promise((go) => setTimeout(go, 100, 7)); export default function () { return rate; }',
  'vendor/kit.mjs': "export const name = 'kit';",
  'vendor/needy.mjs': "import './nothing-here.mjs';",
  'vendor/chatty.mjs': "throw new TypeError(`Bad specifier 'chatty', see ${location.origin}/help.html`);",
};

/** Opens a page whose script may `report(value)`, with the library on another origin and a policy that forbids eval. */
async function visit(page, t, { head = () => '', script, path = '', onRequest, onCdnRequest }) {
  const cdn = await serve(t, checkout, { onRequest: onCdnRequest });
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

// Safari cannot parse `await using`.
browserTest('latelink/testing and scopes work over the bundle in a browser', async (page, t) => {
  const script = (cdn) => `import Container from '${cdn}/dist/esm.js';
    import { link } from '${cdn}/src/testing.mjs';
    const { subject, container } = await link(new Container().addNamespaceRoot('App_', './src', '.mjs'), 'App_Main$', { App_Sub_Name$: 'mock' });
    let scope;
    ${engineName === 'webkit' ? 'await (scope = container.createScope()).dispose();' : '{ await using opened = container.createScope(); scope = opened; }'}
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

/** The source of a manifest that lists one module of the application. */
const listing = (name) => `{ version: 1, modules: { App_${name}: () => import('/src/${name}.mjs') },
  graph: { App_${name}$: { module: 'App_${name}', needs: [] } } }`;

for (const [fault, name, setUp] of [
  ['an Error', 'Refuses', 'globalThis.Fault = Error;'],
  ['a TypeError', 'Refuses', 'globalThis.Fault = TypeError;'],
  ['a failed fetch()', 'Fetches', ''],
]) {
  for (const listed of [false, true]) {
    browserTest(
      `a module that threw ${fault} is never linked, ${listed ? 'with' : 'without'} a manifest`,
      async (page, t) => {
        const script = recovering(
          '/src',
          `${setUp}
        const manifest = ${listing(name)};
        const [first, second] = [app, create()].map((each) => (${listed} ? each.useManifest(manifest) : each));
        report([await attempt(first, 'App_${name}$'), await once(second, 'App_${name}$')]);`,
        );
        const onRequest = failing('/hang-up', Infinity, true);
        assert.deepEqual(await visit(page, t, { head: IMPORT_MAP, script, onRequest }), ['E_LOAD', 'E_LOAD']);
      },
    );
  }
}

for (const listed of [false, true]) {
  browserTest(
    `two containers both wait for a top-level await, ${listed ? 'with' : 'without'} a manifest`,
    async (page, t) => {
      const script = recovering(
        '/src',
        `const manifest = ${listing('Awaits')};
      report(await Promise.all([app, create()].map((each) => once(${listed} ? each.useManifest(manifest) : each, 'App_Awaits$'))));`,
      );
      assert.deepEqual(await visit(page, t, { head: IMPORT_MAP, script }), [7, 7]);
    },
  );
}

browserTest('a module that throws once its server is back runs only once', async (page, t) => {
  const script = recovering('/src', "report([await attempt(app, 'App_Throws'), globalThis.runs]);");
  const onRequest = failing('/src/Throws.mjs', 1);
  assert.deepEqual(await visit(page, t, { head: IMPORT_MAP, script, onRequest }), ['E_LOAD', 1]);
});

browserTest('a failed load names its cause', async (page, t) => {
  const answers = {
    '/NoCors.mjs': [200, { 'content-type': 'text/javascript' }],
    '/src/Binary.mjs': [200, { 'content-type': 'application/octet-stream' }],
    '/src/Untyped.mjs': [200],
    '/src/Page.mjs': [200, { 'content-type': 'text/html' }],
    '/src/Down.mjs': [503],
  };
  const answer = (path, response) => answers[path] && response.writeHead(...answers[path]).end('export default 1;');
  const expected = {
    Cdn_NoCors: /^E_LOAD .*no CORS header/,
    App_Binary: /^E_LOAD .*content type 'application\/octet-stream'/,
    App_Untyped: /^E_LOAD .*content type 'none'/,
    App_Page: /^E_NOT_FOUND .*HTML page/,
    App_Down: /^E_LOAD .*answers 503/,
    App_Needy: /^E_LOAD .*files that it imports/,
    App_Throws: /^E_LOAD undefined$/,
    'node:url': /^E_NOT_FOUND Only Node .*provide\(\).*import map/,
    'npm:unmapped': /^E_NOT_FOUND No import map/,
  };
  const script = (cdn) => `import Container from 'latelink';
    const app = new Container().enableRecovery().addNamespaceRoot('App_', '/src', '.mjs').addNamespaceRoot('Cdn_', '${cdn}', '.mjs');
    report(await Promise.all(${JSON.stringify(Object.keys(expected))}.map((code) => app.get(code).catch((error) => error.code + ' ' + error.hint))));`;
  const outcomes = await visit(page, t, { head: IMPORT_MAP, script, onRequest: answer, onCdnRequest: answer });
  Object.values(expected).forEach((pattern, index) => assert.match(outcomes[index], pattern));
});

browserTest('JSON links where the bundle was copied without json.js', async (page, t) => {
  const script = () => `import Container from 'latelink';
    const get = (code) => new Container().addNamespaceRoot('App_', 'app', '.json').get(code).catch((error) => error.code);
    report([await get('App_Settings__default'), await get('App_Gone'), await get('optional:App_Torn')]);`;
  const onCdnRequest = (path, response) => path === '/dist/json.js' && response.writeHead(404).end();
  assert.deepEqual(await visit(page, t, { head: IMPORT_MAP, script, onCdnRequest }), [
    { port: 80 },
    'E_NOT_FOUND',
    'E_LOAD',
  ]);
});

browserTest('a bare root beside a base is what the import map says, or else a folder there', async (page, t) => {
  const script = () => `import Container from 'latelink';
    const get = (root) => new Container().addNamespaceRoot('App_', root, '.mjs', { base: import.meta.url }).get('App_Sub_Name$');
    report([await get('app'), await get('src')]);`;
  assert.deepEqual(await visit(page, t, { head: IMPORT_MAP, script }), ['browser', 'browser']);
});
