import assert from 'node:assert/strict';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { browserTest } from '../../support/browser.mjs';
import { checkout, writeTree } from '../../support/files.mjs';
import { marketplace, shop } from './layered.mjs';
import { latelink, needing, project } from '../../support/cli.mjs';

/** Opens the page from disk. The test fails if it logs an error or requests anything. */
async function open(page, t, folder) {
  const out = join(writeTree({}), 'graph.html');
  await latelink(folder, 'graph', '--out', out);
  const noise = [];
  page.on('console', (message) => noise.push(message.text())).on('pageerror', (error) => noise.push(error.message));
  page.on('request', (request) => request.url() === pathToFileURL(out).href || noise.push(request.url()));
  t.after(() => assert.deepEqual(noise, []));
  await page.setViewportSize({ width: 1440, height: 860 });
  await page.goto(pathToFileURL(out).href);
}

const codes = (page, selector) =>
  page.locator(selector).evaluateAll((nodes) => nodes.map(({ dataset }) => dataset.id).sort());
const scaleOf = (page) => page.locator('#scene').evaluate((scene) => scene.getCTM().a);
const node = (page, code) => page.locator(`.node[data-id="${code}"]`);

/** Every box is inside the window, holds its text, and covers no other. */
async function assertLegible(page, leastScale) {
  const faults = await page.locator('.node, .folder').evaluateAll((nodes) => {
    const stage = document.getElementById('stage').getBoundingClientRect();
    const inside = (a, b) => a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom;
    const boxes = nodes.map((one) => one.querySelector('rect').getBoundingClientRect());
    return nodes
      .filter(
        (one, index) =>
          !inside(boxes[index], stage) ||
          one.querySelector('.name').getBoundingClientRect().width > boxes[index].width ||
          boxes
            .slice(0, index)
            .some(
              (other) =>
                Math.min(other.right, boxes[index].right) > Math.max(other.left, boxes[index].left) &&
                Math.min(other.bottom, boxes[index].bottom) > Math.max(other.top, boxes[index].top),
            ),
      )
      .map(({ dataset }) => dataset.id ?? dataset.folder);
  });
  assert.deepEqual(faults, []);
  assert.ok((await scaleOf(page)) >= leastScale, `the scale is ${await scaleOf(page)}`);
}

browserTest('a click lights up what a code needs and who needs it', async (page, t) => {
  await open(page, t, join(checkout, 'examples/job-service'));
  await assertLegible(page, 1);
  const fill = (code) =>
    node(page, code)
      .locator('rect')
      .evaluate((rect) => getComputedStyle(rect).fill);
  assert.notEqual(await fill('App_Inbox$'), await fill('App_Job_Runner$'));

  await node(page, 'App_Store_Journal$').click();
  const related = [
    'App_Config$',
    'App_Env$',
    'App_Inbox$',
    'App_Job_Runner$',
    'App_Store_Journal$',
    'node:fs/promises',
    'node:path__resolve',
  ];
  assert.deepEqual(await codes(page, '.node:not(.dim)'), related);
  assert.deepEqual([await page.locator('.edge.needs').count(), await page.locator('.edge.needed').count()], [4, 2]);
  assert.match(await page.locator('#panel').innerText(), /src\/Store\/Journal.mjs[^]*2 directly, 4 in all/);

  await page.click('#isolate');
  assert.deepEqual(await codes(page, '.node'), related);
  await page.click('#panel [data-id="App_Inbox$"]');
  assert.deepEqual(await codes(page, '.node.selected'), ['App_Inbox$']);
  await page.keyboard.press('Escape');
  assert.deepEqual([await page.locator('.node:not(.dim)').count(), await page.isHidden('#panel')], [15, true]);
  for (const view of ['#folders', '#cards']) {
    await page.click(view);
    await assertLegible(page, 1);
  }
});

browserTest('five hundred modules fit the window, and can be searched, zoomed and dragged', async (page, t) => {
  const name = (index) => `Area${Math.floor(Math.sqrt(index))}_Service${index}`;
  await open(
    page,
    t,
    project(
      Object.fromEntries(
        Array.from({ length: 500 }, (_, index) => {
          const needs = [2 * index + 1, 2 * index + 2]
            .filter((next) => next < 500)
            .map((next) => [`d${next}`, `App_${name(next)}$`]);
          return [`src/${name(index).replace('_', '/')}.mjs`, needing(Object.fromEntries(needs))];
        }),
      ),
    ),
  );
  await assertLegible(page, 0.5);
  await page.click('#cards');
  assert.equal(await page.locator('.node').count(), 500);
  await assertLegible(page, 0.6);

  await page.keyboard.press('/');
  await page.keyboard.type('area20 service43');
  assert.equal(await page.locator('#found').innerText(), '10 found');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Enter');
  assert.equal((await codes(page, '.node.selected.match')).length, 1);
  assert.ok((await scaleOf(page)) >= 0.75);

  await page.click('#fit');
  const fitted = await scaleOf(page);
  await page.click('#zoom-in');
  await page.mouse.move(500, 400);
  await page.mouse.wheel(0, -300);
  await page.waitForFunction((least) => document.getElementById('scene').getCTM().a > least, fitted * 2);
  const before = await page.locator('.node.selected').boundingBox();
  await page.mouse.down();
  await page.mouse.move(600, 450);
  await page.mouse.up();
  const after = await page.locator('.node.selected').boundingBox();
  assert.deepEqual([Math.round(after.x - before.x), Math.round(after.y - before.y)], [100, 50]);
});

const folder = (page, id) => page.locator(`.folder[data-folder="${id}"]`);
const weight = (page, from, to) => page.locator(`.weight[data-from="${from}"][data-to="${to}"]`);
const named = (page, selector) =>
  page
    .locator(`${selector} .name`)
    .allTextContents()
    .then((names) => names.sort());

browserTest('a large graph opens as layers of folders, with counted arrows and its cycle marked', async (page, t) => {
  const files = shop();
  await open(page, t, project(files));
  await assertLegible(page, 0.8);
  const tops = [];
  for (const name of ['Web', 'Service', 'Store', 'Db']) tops.push((await folder(page, `App_${name}_`).boundingBox()).y);
  assert.ok(
    tops.every((top, index) => !index || top > tops[index - 1]),
    String(tops),
  );
  const written = Object.entries(files).flatMap(
    ([path, text]) => (path.startsWith('src/Web/') && text.match(/App_Service_/g)) || [],
  );
  assert.equal(await weight(page, 'App_Web_', 'App_Service_').locator('text').textContent(), String(written.length));
  assert.deepEqual(await named(page, '.in-cycle'), ['Service', 'Store']);
  assert.equal(await page.locator('.arrow.cycle').count(), 1);

  await weight(page, 'App_Store_', 'App_Service_').click();
  assert.match(await page.locator('#panel').innerText(), /Store → Service[^]*2 links, closing a cycle/);
  await page.locator('#panel li button').first().click();
  assert.equal(await page.locator('#trail button').last().textContent(), 'Store');
  assert.match((await codes(page, '.node.selected')).join(), /^App_Store_/);
  assert.equal(await page.locator('.arrow.needs[data-to="App_Service_"]').count(), 1);
  await page.goBack();
  await folder(page, 'App_Service_').click();
  assert.equal(await page.locator('.node').count(), 26);
  await assertLegible(page, 0.8);
  await page.keyboard.press('Escape');
  assert.equal(await page.locator('.folder').count(), 10);
});

browserTest('of a thousand codes the main arrows are shown, and the rest on request', async (page, t) => {
  await open(page, t, project(marketplace()));
  await assertLegible(page, 0.65);
  const skipping = page.locator('.arrow[data-from="App_Admin_"][data-to="App_Catalog_"]');
  assert.equal(await skipping.count(), 0);
  await folder(page, 'App_Admin_').hover();
  assert.equal(await skipping.count(), 1);
  const [, all] = /of (\d+) arrows/.exec(await page.locator('#tally').innerText());
  await page.click('#every-arrow');
  assert.equal(await page.locator('.arrow:not([data-to="node:"])').count(), Number(all));

  await page.fill('#search', 'pricing_store');
  assert.deepEqual(await named(page, '.folder.match'), ['Pricing']);
  await page.keyboard.press('Escape');
  await page.click('#cycles');
  assert.match(await page.locator('#panel').innerText(), /these 3 links[^]*Billing → Orders/);
  await page.click('#cycles');
  await page.reload();
  assert.deepEqual(await named(page, '.in-cycle'), ['Service', 'Store']);
  assert.equal(await page.locator('#trail button').last().textContent(), 'Stock');
});

browserTest('faults are red, and hostile names stay text', async (page, t) => {
  const hostile = '</script><img src=x onerror=console.log(1)><!-- scripts -->$&';
  await open(
    page,
    t,
    project({
      'src/Main.mjs': needing({
        [hostile]: hostile,
        self: 'lazy:App_Main$',
        loop: 'App_Loop$',
        a: '__proto__',
        b: 'constructor',
        c: '',
      }),
      'src/Loop.mjs': needing({ main: 'App_Main$' }),
    }),
  );
  await page.fill('#search', 'onerror');
  await page.keyboard.press('Enter');
  assert.equal(await page.locator('#panel h2').innerText(), hostile);
  assert.equal(await page.locator('img').count(), 0);
  assert.equal(
    await page.locator('.node.selected rect').evaluate((rect) => getComputedStyle(rect).stroke),
    'rgb(220, 38, 38)',
  );
  assert.equal(await page.locator('.edge.faulty').count(), 6);
  await page.click('#faults');
  assert.match(await page.locator('#panel .problem').innerText(), /^E_/);
  await page.click('#folders');
  assert.equal(await page.locator('.node.selected.error').count(), 1);
  assert.equal(await page.locator('img').count(), 0);
});
