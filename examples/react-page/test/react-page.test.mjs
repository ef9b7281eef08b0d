import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { build, createServer } from 'vite';
import { browserTest, serve } from '../../../test/support/browser.mjs';
import { writeTree } from '../../../test/support/files.mjs';

const project = { root: fileURLToPath(new URL('../', import.meta.url)), cacheDir: writeTree({}), logLevel: 'silent' };

let building;
function bundle() {
  const outDir = writeTree({});
  return (building ??= build({ ...project, build: { outDir } }).then(() => outDir));
}

const add = (page, tea) => page.getByRole('button', { name: `Add ${tea}` }).click();
const checkOut = (page) => page.getByRole('button', { name: 'Check out' }).click();

async function shop(page, origin) {
  const [problems, printerRequests] = [[], []];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => ['error', 'warning'].includes(message.type()) && problems.push(message.text()));
  page.on('request', (request) => request.url().includes('Printer') && printerRequests.push(request.url()));

  await page.goto(origin);
  for (const tea of ['Assam', 'Sencha', 'Assam']) await add(page, tea);
  await page.getByText('Total €15.20').waitFor();
  assert.equal(printerRequests.length, 0);

  await checkOut(page);
  assert.match(
    await page.getByLabel('Receipt').textContent(),
    /^2 × Assam +€9\.00\n1 × Sencha +€6\.20\n─+\nTotal +€15\.20$/,
  );
  await page.getByText('The cart is empty').waitFor();
  assert.deepEqual([printerRequests.length, problems], [1, []]);
}

browserTest('two components share one cart, and the receipt code is fetched only at checkout', async (page, t) => {
  await shop(page, await serve(t, await bundle()));
});

browserTest("the same holds under Vite's development server, in strict mode", async (page, t) => {
  const server = await (
    await createServer({ ...project, server: { host: '127.0.0.1', port: 0, watch: null } })
  ).listen();
  t.after(() => server.close());
  await shop(page, server.resolvedUrls.local[0]);
});

const without = (name) => ({ onRequest: (path, response) => path.includes(name) && response.writeHead(404).end() });

browserTest('when the lazy feature cannot load, the page says so and keeps the cart', async (page, t) => {
  await page.goto(await serve(t, await bundle(), without('Printer')));
  await add(page, 'Rooibos');
  await checkOut(page);
  assert.match(await page.getByRole('alert').textContent(), /App_Receipt_Printer/);
  await add(page, 'Rooibos');
  assert.equal(await page.getByText('Total').textContent(), 'Total €7.60');
});

browserTest('when a service cannot load, the page shows the error', async (page, t) => {
  await page.goto(await serve(t, await bundle(), without('Catalog')));
  assert.match(await page.getByRole('alert').textContent(), /App_Catalog/);
});
